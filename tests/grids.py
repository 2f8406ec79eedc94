"""Small geoid grids in NOAA's GTX format, with values that a test can work out."""

import struct

import numpy as np


def sloping_geoid(south, west, height):
    """Two degrees square. The geoid rises 1 m for each degree north of its south edge."""
    values = np.repeat(height + np.arange(3), 3).astype(">f4")
    return struct.pack(">4d2i", south, west, 1, 1, 3, 3) + values.tobytes()


def install(monkeypatch, folder, **grids):
    monkeypatch.setenv("SURVEYCALC_DATA", str(folder))
    (folder / "grids").mkdir(parents=True, exist_ok=True)
    for name, content in grids.items():
        (folder / "grids" / f"{name}.gtx").write_bytes(content)

"""Small grids with values that a test can work out. Geoids are in NOAA's GTX format."""

import struct

import numpy as np
import rasterio
from rasterio.transform import Affine


def sloping_geoid(south, west, height):
    """Two degrees square. The geoid rises 1 m for each degree north of its south edge."""
    values = np.repeat(height + np.arange(3), 3).astype(">f4")
    return struct.pack(">4d2i", south, west, 1, 1, 3, 3) + values.tobytes()


def install(monkeypatch, folder, **grids):
    monkeypatch.setenv("SURVEYCALC_DATA", str(folder))
    (folder / "grids").mkdir(parents=True, exist_ok=True)
    for name, content in grids.items():
        (folder / "grids" / f"{name}.gtx").write_bytes(content)


def shifts(south, west, north_seconds, east_seconds):
    """A GeoTIFF of one horizontal shift, two degrees square."""
    with rasterio.MemoryFile() as file:
        corner = Affine(1, 0, west - 0.5, 0, -1, south + 2.5)
        with file.open(
            driver="GTiff", width=3, height=3, count=2, dtype="float32", crs="EPSG:4267", transform=corner
        ) as grid:
            grid.write(np.stack([np.full((3, 3), north_seconds), np.full((3, 3), east_seconds)]))
            grid.update_tags(TYPE="HORIZONTAL_OFFSET")
            grid.descriptions, grid.units = ["latitude_offset", "longitude_offset"], ["arc-second"] * 2
        return file.read()

"""Time of `design` on North Dakota's zones, and memory on a very large terrain model. Needs SURVEYCALC_SAMPLES."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.published import sample
from tests.terrain import box, counties_of, table

LARGE = """
import numpy as np, rasterio, sys
from rasterio.transform import Affine
shape = dict(width=10_000, height=10_000, count=1, dtype="float32", tiled=sys.argv[2] == "tiled", compress="deflate")
with rasterio.open(sys.argv[1], "w", crs="EPSG:4269", transform=Affine(1e-4, 0, -101, 0, -1e-4, 47.3), **shape) as out:
    waves = np.sin(np.arange(10_000) / 300)
    out.write((550 + 60 * np.outer(waves, waves)).round(1).astype("float32"), 1)
"""


def timed(*words):
    """Output, seconds and peak megabytes of one command."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "surveycalc", *map(str, words)]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    text = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, words
    return text, time.perf_counter() - start, usage.ru_maxrss / 1024


def main(folder):
    (folder / "grids").symlink_to(sample("grids"))
    os.environ["SURVEYCALC_DATA"] = str(folder)
    area, designed = folder / "area.geojson", folder / "design.wkt"
    ground = ["--dem", sample("terrain/north-dakota-30s.tif"), "--area", area]
    print("zone, seconds, designed RMS, official RMS, mean less Table 6, share less Table 6")
    for row in table("statistics")[:-1]:
        area.write_text(counties_of(row["code"]))
        text, seconds, _ = timed("design", *ground)
        designed.write_text(text)
        ours, official = (
            json.loads(timed("distortion", "--zone", z, *ground)[0]) for z in (designed, row["code"])
        )
        gaps = [official[key] - float(row[key]) for key in ("mean_ppm", "percent_within_20")]
        print(
            row["name"],
            *(f"{x:.2f}" for x in (seconds, ours["rms_ppm"], official["rms_ppm"], *gaps)),
            sep=", ",
        )
    area.write_text(box(-101, 46.3, -100, 47.3))
    for layout in ("tiled", "strips"):
        subprocess.run([sys.executable, "-c", LARGE, folder / "large.tif", layout], check=True)
        _, seconds, megabytes = timed("design", "--dem", folder / "large.tif", "--area", area)
        print(f"100 million cells, {layout}: {seconds:.1f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

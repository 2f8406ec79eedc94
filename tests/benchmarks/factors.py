"""`surveycalc factors` beside `proj -S`, as whole processes: python -m tests.benchmarks.factors

It needs Debian's proj-bin. Both programs read points as text, and write positions and factors as text.
The peer always reads longitude and latitude, as its -S fails on grid input.
"""

import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROJECTIONS = {
    "3200": "+proj=lcc +lat_0=33.75 +lon_0=-79 +lat_1=36.1666666666667 +lat_2=34.3333333333333 +x_0=609601.22",
    "1202": "+proj=tmerc +lat_0=36.6666666666667 +lon_0=-90.1666666666667 +k=0.999941176470588 +x_0=700000",
}
# In a process of its own, as a child's peak memory starts from its parent's.
MAKE = """
import sys, numpy as np, polars as pl
from surveycalc.geodesy.catalog import find_zone
count, zone, folder = int(sys.argv[1]), find_zone(sys.argv[2]), sys.argv[3]
box = zone.extent
y, x, height = np.random.default_rng(1).uniform((box.south, box.west, 100), (box.north, box.east, 400), (count, 3)).T
north, east = zone.projection.to_grid(y, x)
y, x, north, east, height, name = y.round(9), x.round(9), north.round(3), east.round(3), height.round(3), np.arange(count)
pl.DataFrame({"name": name, "latitude": y, "longitude": x, "elevation": height}).write_csv(f"{folder}/geographic.csv")
pl.DataFrame({"name": name, "northing": north, "easting": east, "elevation": height}).write_csv(f"{folder}/grid.csv")
pl.DataFrame({"x": x, "y": y}).write_csv(f"{folder}/points.txt", separator=" ", include_header=False)
"""
CASES = [
    (1_000_000, "3200", "geographic"),
    (1_000_000, "3200", "grid"),
    (1_000_000, "1202", "geographic"),
    (1_000_000, "1202", "grid"),
    (100, "3200", "grid"),
    (500_000, "3200", "grid"),
    (2_000_000, "3200", "grid"),
]


def measure(words, output):
    """Seconds, and peak memory in MB."""
    with output.open("wb") as stream:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(words, stdout=stream, stderr=subprocess.DEVNULL).pid, 0)
    assert status == 0, words
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def main(folder):
    compileall.compile_dir(Path(__file__).parents[2] / "surveycalc", quiet=1)  # as pip does on installing
    for count, zone, form in CASES:
        subprocess.run([sys.executable, "-c", MAKE, str(count), zone, folder], check=True)
        ours = [
            sys.executable,
            "-m",
            "surveycalc",
            "factors",
            folder / f"{form}.csv",
            "--zone",
            zone,
            "--unit",
            "m",
        ]
        ours += ["--geoid-height-m", "-33"]
        peer = ["proj", "-S", "-f", "%.4f", *PROJECTIONS[zone].split(), "+ellps=GRS80", folder / "points.txt"]
        runs = [
            (*measure(ours, folder / "ours.csv"), measure(peer, folder / "peer.txt")[0]) for _ in range(5)
        ]
        seconds, memory, theirs = (statistics.median(column) for column in zip(*runs, strict=True))
        print(
            f"{count:>9,} {form} points, zone {zone}: {seconds:.2f} s, {memory:.0f} MB; "
            f"proj {theirs:.2f} s; {theirs / seconds:.1f} times as fast"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

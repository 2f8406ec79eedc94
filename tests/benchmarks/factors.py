"""`surveycalc factors` beside `proj -S`, as whole processes: python -m tests.benchmarks.factors

It needs Debian's proj-bin. Both programs read grid coordinates as text, and write positions and factors as text.
"""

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
count, folder = int(sys.argv[1]), sys.argv[2]
north, east, height = np.random.default_rng(1).uniform((200e3, 650e3, 100), (280e3, 750e3, 400), (count, 3)).T
table = pl.DataFrame({"name": np.arange(count), "northing": north, "easting": east, "elevation": height})
table.write_csv(f"{folder}/points.csv", float_precision=3)
table.select("easting", "northing").write_csv(f"{folder}/points.txt", float_precision=3, separator=" ", include_header=False)
"""


def measure(words, output):
    """Seconds, and peak memory in MB."""
    with output.open("wb") as stream:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(words, stdout=stream).pid, 0)
    assert status == 0, words
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def main(folder):
    for count, zone in [
        (100, "3200"),
        (250_000, "3200"),
        (1_000_000, "3200"),
        (1_000_000, "1202"),
        (2_000_000, "3200"),
    ]:
        subprocess.run([sys.executable, "-c", MAKE, str(count), folder], check=True)
        ours = [
            sys.executable,
            "-m",
            "surveycalc",
            "factors",
            folder / "points.csv",
            "--zone",
            zone,
            "--unit",
            "m",
            "--geoid-height-m",
            "-33",
        ]
        peer = [
            "proj",
            "-I",
            "-S",
            "-f",
            "%.10f",
            *PROJECTIONS[zone].split(),
            "+ellps=GRS80",
            folder / "points.txt",
        ]
        runs = [
            (*measure(ours, folder / "ours.csv"), measure(peer, folder / "peer.txt")[0]) for _ in range(5)
        ]
        seconds, memory, theirs = (statistics.median(column) for column in zip(*runs, strict=True))
        print(
            f"{count:>9,} points, zone {zone}: {seconds:.2f} s, {memory:.0f} MB; "
            f"proj {theirs:.2f} s; {theirs / seconds:.1f} times as fast"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

"""`surveycalc station`, 100,000 points against 100 elements, as a whole process: python -m tests.benchmarks.stationing"""

import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np

from surveycalc.alignment.notation import format_station
from surveycalc.alignment.typed import read_typed
from tests.benchmarks.factors import measure

BEND = "LINE 600\nSPIRAL {0} L 150 R INF TO 900\nCURVE {0} R 900 L 700\nSPIRAL {0} L 150 R 900 TO INF\n"
ROAD = "START 10+00 N 800000 E 1900000\nBEARING N 40 E\n" + "".join(
    BEND.format(("RT", "LT")[turn % 2]) for turn in range(25)
)


def main(folder):
    road, random = read_typed(ROAD, "L", "usft"), np.random.default_rng(1)
    distance, offset = random.uniform(0, road.length, 100_000), random.uniform(-300, 300, 100_000)
    rows = {
        "Coordinates": (f"{point.real:.4f},{point.imag:.4f}" for point in road.points_at(distance, offset)),
        "Stations": (
            f"{format_station(1000 + along, False)},{across:.3f}"
            for along, across in zip(distance, offset, strict=True)
        ),
    }
    (folder / "L.txt").write_text(ROAD)
    for given, lines in rows.items():
        (folder / "in.csv").write_text("".join(f"P{index},{line}\n" for index, line in enumerate(lines)))
        words = [
            sys.executable,
            "-m",
            "surveycalc",
            "station",
            folder / "in.csv",
            "--alignment",
            folder / "L.txt",
        ]
        seconds = statistics.median(measure(words, folder / "out.csv")[0] for _ in range(3))
        answers = np.loadtxt(folder / "out.csv", delimiter=",", skiprows=1, usecols=(1, 2))
        print(
            f"{given} in: {seconds:.2f} s; largest miss {np.abs(answers - np.c_[1000 + distance, offset]).max():.4f} ft"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

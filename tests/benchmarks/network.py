"""`surveycalc adjust` on linked traverses, beside gama-local if it is on the path: python -m tests.benchmarks.network"""

import re
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.factors import measure
from tests.published import rows

LEGS = 50


def write_network(count, folder):
    """Parallel traverses of 50 stations, each with control pairs at its ends and a tie to the last every tenth station."""
    random, dat, xml = np.random.default_rng(1), [".UNITS Meters"], []
    spot = {
        f"S{i}": complex(i // LEGS * 300, i % LEGS * 200) + complex(*random.uniform(-40, 40, 2))
        for i in range(count)
    }
    for index, (name, point) in enumerate(spot.items()):
        fixed = index % LEGS in (0, 1, LEGS - 2, LEGS - 1)
        dat += [
            f"C {name} {point.real:.5f} {point.imag:.5f} ! !"
        ] * fixed  # only the peer is given approximate coordinates
        xml.append(
            f'<point id="{name}" x="{point.real:.5f}" y="{point.imag:.5f}" {"fix" if fixed else "adj"}="xy"/>'
        )
    for index in (index for index in range(count) if 0 < index % LEGS < LEGS - 1):
        at, back = f"S{index}", f"S{index - 1}"
        for to in [f"S{index + 1}"] + [f"S{index - LEGS}"] * (index > LEGS and index % 10 == 5):
            length = abs(spot[to] - spot[at]) + random.normal(0, 0.003)
            seconds = round(
                np.degrees(np.angle((spot[to] - spot[at]) / (spot[back] - spot[at]))) % 360 * 3600
                + random.normal(0, 3)
            )
            angle = f"{seconds // 3600}-{seconds // 60 % 60:02d}-{seconds % 60:02d}"
            dat.append(f"M {at}-{back}-{to} {angle} {length:.4f} 3 0.003")
            xml.append(f'<obs from="{at}"><angle bs="{back}" fs="{to}" val="{angle}" stdev="3"/>')
            xml.append(f'<distance to="{to}" val="{length:.4f}" stdev="3"/></obs>')
    (folder / "net.dat").write_text("\n".join(dat))
    head = '<?xml version="1.0"?><gama-local><network><parameters sigma-apr="1"/><points-observations>'
    (folder / "net.xml").write_text(head + "\n".join(xml) + "</points-observations></network></gama-local>")


def main(folder):
    for count in (500, 5000, 20_000):
        write_network(count, folder)
        runs = [
            measure([sys.executable, "-m", "surveycalc", "adjust", folder / "net.dat"], folder / "ours.csv")
            for _ in range(5)
        ]
        seconds, memory = map(statistics.median, zip(*runs, strict=True))
        print(f"{count:>6,} stations: {seconds:.2f} s, {memory:.0f} MB", flush=True)
        if count == 5000 and shutil.which("gama-local"):
            words = [
                "gama-local",
                folder / "net.xml",
                "--algorithm",
                "envelope",
                "--cov-band",
                "0",
                "--xml",
                folder / "gama.xml",
            ]
            theirs, their_memory = measure(words, folder / "gama.txt")
            adjusted = (
                (folder / "gama.xml").read_text().partition("<adjusted>")[2].partition("</adjusted>")[0]
            )
            peer = {
                name: complex(float(x), float(y))
                for name, x, y in re.findall(r"<id>(\w+)</id>\s*<x>(.+?)</x>\s*<y>(.+?)</y>", adjusted)
            }
            ours = {
                row["name"]: complex(float(row["northing"]), float(row["easting"]))
                for row in rows(folder / "ours.csv")
            }
            gap = max(abs(point - ours[name]) for name, point in peer.items())
            print(
                f"  Gama: {theirs:.1f} s, {their_memory:.0f} MB; {theirs / seconds:.0f} times as fast;",
                f"agree to {gap * 1000:.2f} mm",
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

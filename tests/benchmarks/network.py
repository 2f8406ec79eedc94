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
HEAD = '<?xml version="1.0"?><gama-local><network><parameters sigma-apr="1"/><points-observations>'


def dms(radians, random):
    seconds = round(np.degrees(radians) * 3600 + random.normal(0, 3)) % 1_296_000
    return f"{seconds // 3600}-{seconds // 60 % 60:02d}-{seconds % 60:02d}"


def write_network(count, style, folder):
    """Parallel traverses of 50 stations, each with control pairs at its ends and a tie to the last every tenth station.

    `angles` has an angle and a distance forward. `sets` has a direction and a distance to each station in sight.
    """
    random, dat, xml = np.random.default_rng(1), [".UNITS Meters"], []
    spot = [
        complex(i // LEGS * 300, i % LEGS * 200) + complex(*random.uniform(-40, 40, 2)) for i in range(count)
    ]
    for at, point in enumerate(spot):
        fixed = at % LEGS in (0, 1, LEGS - 2, LEGS - 1)
        # Only the peer is given approximate coordinates.
        dat += [f"C S{at} {point.real:.5f} {point.imag:.5f} ! !"] * fixed
        xml.append(
            f'<point id="S{at}" x="{point.real:.5f}" y="{point.imag:.5f}" {"fix" if fixed else "adj"}="xy"/>'
        )
    for at in (at for at in range(count) if 0 < at % LEGS < LEGS - 1):
        sets, back = style == "sets", at - 1
        dat += [f"DB S{at}"] * sets
        xml.append(f'<obs from="S{at}">')
        for to in [back] * sets + [at + 1] + [at - LEGS] * (at > LEGS and at % 10 == 5):
            length = abs(spot[to] - spot[at]) + random.normal(0, 0.003)
            angle = dms(np.angle((spot[to] - spot[at]) / (spot[back] - spot[at])), random)
            dat.append(f"{f'DM S{to}' if sets else f'M S{at}-S{back}-S{to}'} {angle} {length:.4f} 3 0.003")
            sight = f'direction to="S{to}"' if sets else f'angle bs="S{back}" fs="S{to}"'
            xml.append(
                f'<{sight} val="{angle}" stdev="3"/><distance to="S{to}" val="{length:.4f}" stdev="3"/>'
            )
        dat += ["DE"] * sets
        xml.append("</obs>")
    (folder / "net.dat").write_text("\n".join(dat))
    (folder / "net.xml").write_text(HEAD + "\n".join(xml) + "</points-observations></network></gama-local>")


def beside_gama(seconds, folder):
    options = ["--algorithm", "envelope", "--cov-band", "0", "--xml", folder / "gama.xml"]
    theirs, memory = measure(["gama-local", folder / "net.xml", *options], folder / "gama.txt")
    adjusted = (folder / "gama.xml").read_text().partition("<adjusted>")[2].partition("</adjusted>")[0]
    ours = {
        row["name"]: complex(float(row["northing"]), float(row["easting"]))
        for row in rows(folder / "ours.csv")
    }
    gap = max(
        abs(complex(float(x), float(y)) - ours[name])
        for name, x, y in re.findall(r"<id>(\w+)</id>\s*<x>(.+?)</x>\s*<y>(.+?)</y>", adjusted)
    )
    print(
        f"  Gama: {theirs:.1f} s, {memory:.0f} MB; {theirs / seconds:.0f} times as fast; agree to {gap * 1000:.2f} mm"
    )


def main(folder):
    for style in ("sets", "angles"):
        for count in (500, 5000, 20_000):
            write_network(count, style, folder)
            words = [sys.executable, "-m", "surveycalc", "adjust", folder / "net.dat"]
            runs = [measure(words, folder / "ours.csv") for _ in range(5)]
            seconds, memory = map(statistics.median, zip(*runs, strict=True))
            print(f"{count:>6,} stations, {style}: {seconds:.2f} s, {memory:.0f} MB", flush=True)
            if count == 5000 and shutil.which("gama-local"):
                beside_gama(seconds, folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

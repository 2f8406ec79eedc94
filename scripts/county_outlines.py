"""Writes surveycalc/geodesy/counties/outlines.npz from the Census Bureau's outlines in npm's us-atlas.

    npm pack us-atlas@3.0.1
    python scripts/county_outlines.py us-atlas-3.0.1.tgz

The result is committed, so that installing surveycalc needs no npm.
"""

import json
import sys
import tarfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

FOLDER = Path(__file__).parent.parent / "surveycalc/geodesy/counties"


def ring_points(indexes: list[int], arcs: list[NDArray[np.int64]]) -> NDArray[np.int64]:
    """A TopoJSON ring lists its arcs. A negative index is an arc in reverse, and neighbors share an end."""
    parts = [arcs[index] if index >= 0 else arcs[~index][::-1] for index in indexes]
    return np.concatenate([parts[0], *(part[1:] for part in parts[1:])])


def main(package: str) -> None:
    with tarfile.open(package) as archive:
        outlines = archive.extractfile("package/counties-10m.json")
        notice = archive.extractfile("package/LICENSE")
        assert outlines
        assert notice
        topology = json.load(outlines)
        (FOLDER / "us-atlas-license.txt").write_bytes(notice.read())
    arcs = [np.cumsum(steps, axis=0) for steps in topology["arcs"]]
    rings = []
    owners = []
    holes = []
    for shape in (
        *topology["objects"]["counties"]["geometries"],
        *topology["objects"]["states"]["geometries"],
    ):
        polygons = [shape["arcs"]] if shape["type"] == "Polygon" else shape["arcs"]
        for polygon in polygons:
            for number, indexes in enumerate(polygon):
                rings.append(ring_points(indexes, arcs))
                owners.append(shape["id"])
                holes.append(number > 0)
    degrees = np.concatenate(rings) * topology["transform"]["scale"] + topology["transform"]["translate"]
    np.savez_compressed(
        FOLDER / "outlines.npz",
        longitude=degrees[:, 0].astype(np.float32),
        latitude=degrees[:, 1].astype(np.float32),
        ring_starts=np.cumsum([0, *map(len, rings)]),
        ring_fips=np.array(owners),
        ring_is_hole=np.array(holes),
    )


if __name__ == "__main__":
    main(sys.argv[1])

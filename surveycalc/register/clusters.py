"""Marks that are too many to draw, counted by square cells of the map."""

from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.units import Floats
from surveycalc.register.view import View

CELL_PIXELS = 64


@dataclass(frozen=True)
class Cluster:
    """A numbered circle, in the page's pixels."""

    count: int
    x: float
    y: float
    radius: int


def clustered(view: View, x: Floats, y: Floats) -> tuple[list[Cluster], list[int]]:
    """A circle for each cell with several marks, and the indexes of the marks that have a cell to themselves.

    A circle is as near the mean place of its marks as it can be inside its cell, so no two touch. The cells are
    fixed to the earth, so that a pan moves no mark from one to another.
    """
    left, top = (-(edge % CELL_PIXELS) for edge in view.corner)
    columns = view.width // CELL_PIXELS + 2
    cells = ((y - top) // CELL_PIXELS * columns + (x - left) // CELL_PIXELS).astype(int)
    counts = np.bincount(cells)
    x_sums = np.bincount(cells, x)
    y_sums = np.bincount(cells, y)
    clusters = []
    for cell in np.flatnonzero(counts > 1).tolist():
        count = int(counts[cell])
        radius = max(6 + 3 * len(f"{count:,}"), 12)
        row, column = divmod(cell, columns)
        start = np.array([left + column * CELL_PIXELS, top + row * CELL_PIXELS])
        mean = np.array([x_sums[cell], y_sums[cell]]) / count
        center = np.clip(mean, start + radius + 1, start + CELL_PIXELS - radius - 1)
        clusters.append(Cluster(count, float(center[0]), float(center[1]), radius))
    return clusters, np.flatnonzero(counts[cells] == 1).tolist()

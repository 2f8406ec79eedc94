"""The station and offset of points."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from surveycalc.alignment.model import TOLERANCE, Alignment, Nodes
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.units import Floats

RIVAL = 1.5
"""Another perpendicular is a second answer when its offset is within this many times the nearest."""
_CELLS = 2_000_000


@dataclass(frozen=True)
class Located:
    """Distance along the alignment and offset to the right; NaN for a point off either end."""

    distance: Floats
    offset: Floats
    remarks: dict[int, str]


def locate(alignment: Alignment, points: Complexes) -> Located:
    distance = np.empty(len(points))
    offset = np.empty(len(points))
    remarks = {}
    step = max(_CELLS // len(alignment.nodes.point), 1)
    for start in range(0, len(points), step):
        part = slice(start, start + step)
        distance[part], offset[part], said = _locate_block(alignment, points[part])
        remarks.update({start + index: words for index, words in said.items()})
    return Located(distance, offset, remarks)


def _candidates(nodes: Nodes, points: Complexes) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Each (point, node) where the point is ahead of the node but not of the next: there it comes nearest.

    Node −1 stands for all that is before the beginning. Every point has at least one.
    """
    tangent = np.exp(1j * nodes.azimuth)
    center = nodes.point[0]
    ahead = np.c_[(points - center).real, (points - center).imag] @ np.array([tangent.real, tangent.imag])
    ahead -= ((nodes.point - center) * tangent.conjugate()).real
    edge = np.ones((len(points), 1), bool)
    row, node = np.nonzero(np.hstack([edge, ahead >= -1e-7]) & np.hstack([ahead <= 1e-7, edge]))
    node -= 1
    # Drop those that cannot be the nearest or its rival, before the costly part.
    reach = np.append(np.diff(nodes.distance), 0)[node] + TOLERANCE
    apart = np.abs(points[row] - nodes.point[np.maximum(node, 0)])
    nearest = np.minimum.reduceat(apart + reach, np.searchsorted(row, np.arange(len(points))))
    kept = apart - reach <= RIVAL**2 * nearest[row]
    return row[kept], node[kept]


def _feet(nodes: Nodes, points: Complexes, node: NDArray[np.intp]) -> tuple[Floats, Complexes]:
    """The nearest place in each piece, and the point as seen from there: ahead + i·right."""
    span = np.where(node >= 0, (np.append(np.diff(nodes.distance), 0) * nodes.starts_piece)[node], 0)
    node = np.maximum(node, 0)
    along = span / 2
    seen = np.zeros(len(points), complex)
    open_rows = np.arange(len(points))
    for _ in range(40):  # Newton; most rows settle in three passes
        at = node[open_rows]
        now = along[open_rows]
        foot, tangent = nodes.after(at, now)
        view = (points[open_rows] - foot) * tangent.conjugate()
        seen[open_rows] = view
        slope = np.maximum(1 - (nodes.curvature[at] + nodes.rate[at] * now) * view.imag, 1e-4)
        along[open_rows] = np.clip(now + view.real / slope, 0, span[open_rows])
        open_rows = open_rows[np.abs(along[open_rows] - now) > 1e-7]
        if not len(open_rows):
            break
    return nodes.distance[node] + along, seen


def _locate_block(alignment: Alignment, points: Complexes) -> tuple[Floats, Floats, dict[int, str]]:
    row, node = _candidates(alignment.nodes, points)
    distance, seen = _feet(alignment.nodes, points[row], node)
    apart = np.abs(seen)
    square = np.abs(seen.real) <= TOLERANCE
    # An end or an angle point answers only where it is much nearer than any perpendicular.
    order = np.lexsort((distance, np.round(np.where(square, apart, RIVAL * apart), 6), row))
    best = order[np.searchsorted(row[order], np.arange(len(points)))]
    rival = (
        square
        & (apart <= RIVAL * apart[best][row] + TOLERANCE)
        & (np.abs(distance - distance[best][row]) > 4 * TOLERANCE)
    )
    remarks = {}
    for other in order[rival[order]][::-1].tolist():
        side = f"{abs(seen[other].imag):.3f} {'LT' if seen[other].imag < 0 else 'RT'}"
        remarks[int(row[other])] = f"Two answers: also {alignment.label_at(distance[other])}, {side}"
    along = distance[best]
    offset = seen[best].imag
    for index in np.flatnonzero(~square[best]).tolist():
        view = seen[best[index]]
        if node[best[index]] in (-1, len(alignment.nodes.point) - 1):
            remarks[index] = f"Off the {'beginning' if view.real < 0 else 'end'} by {abs(view.real):.3f}"
            along[index] = np.nan
            offset[index] = np.nan
        else:
            remarks[index] = "No perpendicular: measured to the angle point or gap"
            offset[index] = np.copysign(abs(view), view.imag)
    return along, offset, remarks

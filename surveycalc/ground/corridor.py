"""The shape of a control network. A point is northing + i·easting, in meters."""

from collections.abc import Sequence

import numpy as np

from surveycalc.geodesy.units import Floats


def chainage(points: Sequence[complex]) -> Floats:
    """Each point's distance along the network's long axis, from the end that is listed first."""
    centered = np.array(points) - np.mean(points)
    along: Floats = (centered * np.exp(-0.5j * np.angle(np.sum(centered**2)))).real
    if np.argmin(along) > np.argmax(along):
        along = -along
    return along - float(along.min())


def neighbors(points: Sequence[complex]) -> list[tuple[int, int]]:
    """Each point with its two nearest, and the shortest lines that join those clusters into one network."""
    count = len(points)
    at = np.array(points, complex)
    north = at.real.copy()
    east = at.imag.copy()
    pairs: set[tuple[int, int]] = set()
    reach = np.full(count, np.inf)
    reached_from = np.zeros(count, int)
    waiting = np.ones(count, bool)
    current = 0
    for _ in range(count if count > 1 else 0):  # Prim's spanning tree
        squares = (north - north[current]) ** 2 + (east - east[current]) ** 2
        squares[current] = np.inf
        waiting[current] = False
        reach[current] = np.inf
        pairs.update((current, int(other)) for other in np.argpartition(squares, 1)[:2])
        closer = waiting & (squares < reach)
        reach[closer] = squares[closer]
        reached_from[closer] = current
        if waiting.any():
            current = int(np.argmin(reach))
            pairs.add((current, int(reached_from[current])))
    return sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]})


def hull(points: Sequence[complex]) -> list[complex]:
    """The corners of the convex hull, in order (Andrew's monotone chain)."""
    ordered = sorted(set(points), key=lambda point: (point.real, point.imag))
    corners: list[complex] = []
    for side in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in side:
            while len(chain) > 1 and _turn(chain[-2], chain[-1], point) <= 0:
                chain.pop()
            chain.append(point)
        corners += chain[:-1]
    return corners or ordered


def depth_inside(corners: Sequence[complex], point: complex) -> float:
    """How far a point is within a hull's sides; negative when it is outside."""
    sides = zip(corners, [*corners[1:], corners[0]], strict=True)
    return min(_turn(start, end, point) / abs(end - start) for start, end in sides)


def span(points: Sequence[complex]) -> float:
    """The greatest distance between two of the points."""
    corners = np.array(hull(points))
    return max(float(np.abs(corners - corner).max()) for corner in corners)


def _turn(start: complex, end: complex, point: complex) -> float:
    return ((end - start).conjugate() * (point - start)).imag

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
    """The corners of the convex hull. Points on one line have two."""
    import shapely  # slow to load, and most commands need no hull

    outline = shapely.convex_hull(shapely.multipoints([(point.real, point.imag) for point in points]))
    return list(dict.fromkeys(complex(*pair) for pair in shapely.get_coordinates(outline)))


def depth_inside(points: Sequence[complex], point: complex) -> float:
    """How far a point lies within the convex hull of the others; negative when it is outside."""
    import shapely

    ring = shapely.Polygon([(corner.real, corner.imag) for corner in hull(points)])
    place = shapely.Point(point.real, point.imag)
    distance = ring.exterior.distance(place)
    return distance if ring.covers(place) else -distance


def span(points: Sequence[complex]) -> float:
    """The greatest distance between two of the points."""
    corners = np.array(hull(points))
    return max(float(np.abs(corners - corner).max()) for corner in corners)

"""Distances from a place to many marks."""

import math
from collections.abc import Sequence

import numpy as np

from surveycalc.geodesy.distances import geodesic_m
from surveycalc.geodesy.ellipsoid import GRS80
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.units import Floats

Place = tuple[float, float]
_SHORTEST_DEGREE_M = 110_500


def _on_ellipsoid(latitude: Floats, longitude: Floats) -> Floats:
    across = GRS80.parallel_radius(latitude)
    turn = np.radians(longitude)
    up = across * np.tan(np.radians(latitude)) * (1 - GRS80.eccentricity**2)
    return np.column_stack([across * np.cos(turn), across * np.sin(turn), up])


def chords_m(marks: tuple[Floats, Floats], latitude: Floats, longitude: Floats, within_m: float) -> Floats:
    """From each position straight to the nearest of the marks; infinity where none is within the distance."""
    from scipy.spatial import KDTree

    if not len(marks[0]):
        return np.full(len(latitude), np.inf)
    tree = KDTree(_on_ellipsoid(*marks), balanced_tree=False, compact_nodes=False)
    return np.asarray(tree.query(_on_ellipsoid(latitude, longitude), distance_upper_bound=within_m)[0])


def nearest(
    places: Sequence[Place], latitude: Floats, longitude: Floats, count: int
) -> list[tuple[int, float]]:
    """The index and geodesic distance of the positions nearest to any of the places, nearest first."""
    from scipy.spatial import KDTree

    chords, which = KDTree(_on_ellipsoid(*np.array(places).T)).query(_on_ellipsoid(latitude, longitude))
    rough = np.argsort(chords, kind="stable")[: count + 20].tolist()
    found = [
        (index, geodesic_m(places[which[index]], (latitude[index], longitude[index]))) for index in rough
    ]
    return sorted(found, key=lambda pair: pair[1])[:count]


def box_round(places: Sequence[Place], distance_m: float) -> Extent:
    """A box that holds everything within the distance. Across the 180th meridian it takes every longitude."""
    south, west = np.min(places, axis=0).tolist()
    north, east = np.max(places, axis=0).tolist()
    south = south - distance_m / _SHORTEST_DEGREE_M
    north = north + distance_m / _SHORTEST_DEGREE_M
    wide = distance_m / _SHORTEST_DEGREE_M / max(math.cos(math.radians(min(max(north, -south), 90))), 1e-9)
    if west - wide < -180 or east + wide > 180:
        return Extent(south, north, -180, 180)
    return Extent(south, north, west - wide, east + wide)

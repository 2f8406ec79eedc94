"""A round false origin that keeps a design's coordinates positive and unlike any other system's."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import count

import numpy as np

from surveycalc.geodesy.definition import Definition
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.nearby import REACH_M, low_distortion_zones
from surveycalc.geodesy.spcs83 import state_plane_zones
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Projection

APART_M = 10_000
"""NGS's least difference between a new zone's coordinates and those of the systems before it."""
_STEP = 50_000


def _ranges_m(projection: Projection, box: Extent) -> Floats:
    """The lowest and highest northing, then easting."""
    up, across = np.mgrid[0:1:9j, 0:1:9j].reshape(2, -1)
    grid = np.array(
        projection.to_grid(box.south + up * (box.north - box.south), box.west + across * box.width)
    )
    return np.column_stack([grid.min(axis=1), grid.max(axis=1)])


def _others(box: Extent) -> Iterator[Projection]:
    yield from (
        entry.zone.projection
        for entry in state_plane_zones().values()
        if entry.zone.extent.gap_m(box) <= REACH_M
    )
    yield from (zone.projection for zone in low_distortion_zones(box, Unit.METER))
    for number in range(math.floor(box.west / 6), math.floor(box.east / 6) + 1):  # UTM
        northing = 0 if box.north > 0 else 10_000_000
        yield Definition(
            kind="transverse",
            latitude_minutes=0,
            longitude_minutes=360 * number + 180,
            scale=Decimal("0.9996"),
            unit=Unit.METER,
            false_northing=northing,
            false_easting=500_000,
        ).projection


def _gap(one: Floats, other: Floats) -> float:
    """How far two sets of ranges are apart, on the axis where that is farthest."""
    return float(np.max(np.maximum(one[..., 0] - other[..., 1], other[..., 0] - one[..., 1])))


def _enough_to_make_positive(lowest: float) -> int:
    return max(math.ceil(-lowest / _STEP), 0) * _STEP


def with_false_origin(definition: Definition, box: Extent) -> Definition:
    """Eastings are moved east until they are clear of the northings, and the pair of every other system's.

    Numbers are compared as they print, with the others in meters and in feet, since a file seldom names its unit.
    """
    unit = definition.unit
    own = unit.from_meters(_ranges_m(definition.projection, box))
    apart = unit.from_meters(float(APART_M))
    others = [each.from_meters(_ranges_m(other, box)) for other in _others(box) for each in Unit]
    northing = _enough_to_make_positive(own[0, 0])
    for easting in count(_enough_to_make_positive(own[1, 0]), _STEP):
        moved = own + np.c_[[northing, easting]]
        if moved[1, 0] - moved[0, 1] >= apart and all(_gap(moved, other) >= apart for other in others):
            break
    return replace(definition, false_northing=northing, false_easting=easting)

"""Designing a low-distortion projection whose parameters can be published."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Decimal
from functools import cache

import numpy as np

from surveycalc.distortion.false_origin import with_false_origin
from surveycalc.distortion.statistics import best_scale
from surveycalc.distortion.surface import Surface
from surveycalc.geodesy.crs_text import zone_text
from surveycalc.geodesy.definition import Definition
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.proj import zone_from_crs
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Zone

_FARTHEST_AXIS_MINUTES = 180
"""Sloping ground is met by an axis to one side, 64 km for each 1% of slope. Farther off, convergence grows too large."""
_MARGIN_DEGREES = 0.25
"""The zone's extent reaches this far beyond the area."""
_MILLIONTH = Decimal("0.000001")


@dataclass(frozen=True)
class Design:
    definition: Definition
    zone: Zone


def design(surface: Surface, name: str, unit: Unit, datum: str, least: str = "rms") -> Design:
    """The transverse Mercator or one-parallel Lambert with the least "rms" or "worst" distortion."""
    box = surface.extent
    extent = Extent(
        south=round(box.south - _MARGIN_DEGREES, 2),
        north=round(box.north + _MARGIN_DEGREES, 2),
        west=round(box.west - _MARGIN_DEGREES, 2),
        east=round(box.east + _MARGIN_DEGREES, 2),
    )
    meridian = 3 * round(20 * (box.west + box.east) / 2)
    south = 15 * math.floor(4 * extent.south)
    searches = [
        _search(
            surface, least, box.west, box.east, lambda axis: Definition("transverse", south, axis, Decimal(1))
        )
    ]
    if max(box.south, -box.north) * 60 > _FARTHEST_AXIS_MINUTES + 60:  # at the equator there is no cone
        searches.append(
            _search(
                surface,
                least,
                box.south,
                box.north,
                lambda axis: Definition("lambert", axis, meridian, Decimal(1)),
            )
        )
    _, best = min(searches, key=lambda pair: pair[0])
    definition = with_false_origin(replace(best, unit=unit), extent)
    return Design(
        definition, zone_from_crs(zone_text(definition.zone("design", name, extent, datum), "wkt2"))
    )


def _search(
    surface: Surface, least: str, low: float, high: float, on_axis: Callable[[int], Definition]
) -> tuple[float, Definition]:
    """Distortion is nearly linear in the axis's place, so its RMS and its worst are convex in it: bisect on the slope."""

    def cost(combined: Floats) -> float:
        if least == "worst":
            return float(np.abs(combined - 1).max())
        return math.sqrt(np.average((combined - 1) ** 2, weights=surface.area_m2))

    @cache
    def trial(axis: int) -> tuple[float, list[tuple[float, Definition]]]:
        """The cost at the ideal scale, and at the six-decimal scales on either side of it."""
        combined = surface.combined(on_axis(axis).projection)
        ideal = best_scale(surface, combined, least)
        below = Decimal(ideal).quantize(_MILLIONTH, ROUND_FLOOR)
        return cost(combined * ideal), [
            (cost(combined * float(scale)), replace(on_axis(axis), scale=scale))
            for scale in (below, below + _MILLIONTH)
        ]

    axes = range(
        math.floor(low * 60) - _FARTHEST_AXIS_MINUTES, math.ceil(high * 60) + _FARTHEST_AXIS_MINUTES + 1
    )
    best = axes[bisect_left(axes[:-1], True, key=lambda axis: trial(axis)[0] <= trial(axis + 1)[0])]
    rounded = [pair for axis in range(best - 3, best + 4) for pair in trial(axis)[1]]
    return min(rounded, key=lambda pair: pair[0])

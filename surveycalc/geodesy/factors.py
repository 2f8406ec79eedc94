"""Elevation factor, distortion, and what makes a factor or a height believable."""

import math
from collections.abc import Callable

from surveycalc.errors import InputError
from surveycalc.geodesy.lengths import geoid_length
from surveycalc.geodesy.spcs83 import geoid_range_m
from surveycalc.geodesy.units import Amount, Unit

FACTOR_RANGE = (0.998, 1.002)
HEIGHT_RANGE_M = (-1000.0, 9000.0)
GEOID_RANGE_M = (-400.0, 400.0)
"""Wide enough for feet taken as meters, which `geoid_fault` then explains."""


def elevation_factor(radius_m: Amount, ellipsoid_height_m: Amount) -> Amount:
    """R/(R + h): a ground distance times this is a distance on the ellipsoid."""
    return radius_m / (radius_m + ellipsoid_height_m)


def ppm(factor: Amount) -> Amount:
    return (factor - 1) * 1e6


def require_factor(factor: float) -> None:
    if not FACTOR_RANGE[0] <= factor <= FACTOR_RANGE[1]:
        raise InputError(f"{factor:.10g} is beyond 0.998–1.002. Check for a dropped or doubled digit.")


def require_height(
    meters: float, unit: Unit = Unit.METER, limits: tuple[float, float] = HEIGHT_RANGE_M
) -> None:
    """`unit` is the one that the height was given in, and so the message's."""
    if not limits[0] <= meters <= limits[1]:
        low, high = (math.trunc(unit.from_meters(limit)) for limit in limits)
        raise InputError(
            f"{unit.from_meters(meters):.10g} {unit} is outside {low} to {high} {unit}. "
            "Check the unit and the column; leave an unknown height empty."
        )


def geoid_fault(height_m: float, latitude: float, longitude: float, unit: Unit = Unit.METER) -> str:
    """Why a geoid height cannot be right at a place, or nothing when it can."""
    low, high = geoid_range_m(latitude, longitude)
    if low <= height_m <= high:
        return ""
    cause = geoid_mistake(height_m, lambda cured: low <= cured <= high)
    given = geoid_length(height_m, height_m, unit, 3)
    return f"A geoid height of {given} is outside the {geoid_length(low, high, unit, 0)} found here{cause}."


def geoid_mistake(height_m: float, is_possible: Callable[[float], bool]) -> str:
    """The slip that would explain an impossible geoid height, as the end of a sentence."""
    foot = float(Unit.US_FOOT.meters)
    causes = {
        "its sign looks wrong": -height_m,
        "it looks like feet taken as meters": height_m * foot,
        "it looks like meters taken as feet": height_m / foot,
        "its sign and its unit look wrong": -height_m * foot,
    }
    return next((f": {words}" for words, cured in causes.items() if is_possible(cured)), "")

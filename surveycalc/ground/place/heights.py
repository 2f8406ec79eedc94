"""Elevations and geoid heights against the county's.

3,876 NGS marks in three states lie from 26 m below their county's range to 129 m above it, as the terrain model
behind the ranges has a height only every half mile. The allowances are wider than that.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.counties.outlines import OUTLINE_ERROR_M, counties_near, distance_outside_m
from surveycalc.geodesy.counties.table import County, titles
from surveycalc.geodesy.lengths import geoid_length
from surveycalc.geodesy.units import Amount, Unit
from surveycalc.ground.control import Control
from surveycalc.ground.place.misreading import NEAR_M
from surveycalc.ground.place.position import positions
from surveycalc.ground.place.wording import ASK_COUNTY, height, height_range
from surveycalc.working import Check

BELOW_M = 40.0
ABOVE_M = 200.0
GEOID_ALLOWANCE_M = 1.0
_LEAST_MISS_M = 15.0


@dataclass(frozen=True)
class Heights:
    """The range of the ground and of the geoid in some counties."""

    counties: list[County]
    ground_m: tuple[float, float]
    geoid_m: tuple[float, float]

    def allows_elevation(self, meters: float) -> bool:
        low, high = self.ground_m
        return low - BELOW_M <= meters <= high + ABOVE_M

    def allows_geoid(self, meters: float) -> bool:
        low, high = self.geoid_m
        return low - GEOID_ALLOWANCE_M <= meters <= high + GEOID_ALLOWANCE_M

    def geoid_words(self, unit: Unit) -> str:
        return f"{geoid_length(*self.geoid_m, unit, 1)} in {titles(self.counties)}"


def heights_of(counties: Sequence[County]) -> Heights | None:
    grounds = [county.ground_m for county in counties if county.ground_m]
    geoids = [county.geoid_m for county in counties if county.geoid_m]
    if not grounds:
        return None
    return Heights(
        list(counties),
        ground_m=(min(low for low, _ in grounds), max(high for _, high in grounds)),
        geoid_m=(min(low for low, _ in geoids), max(high for _, high in geoids)),
    )


def heights_around(control: Sequence[Control], counties: Sequence[County]) -> Heights | None:
    """Of the named counties, and of a neighbor that has some of the control. With none named, of where it lands."""
    if not control:
        return heights_of(counties)
    latitude, longitude = positions(control)
    if counties:
        distances = distance_outside_m(counties, latitude, longitude)
        over_the_line = distances > 0
        if not over_the_line.any() or distances.min() > NEAR_M:
            return heights_of(counties)
        latitude = latitude[over_the_line]
        longitude = longitude[over_the_line]
    near = counties_near(latitude, longitude, OUTLINE_ERROR_M)
    nearest_first = sorted(near, key=lambda county: near[county].min())
    return heights_of(list(dict.fromkeys([*counties, *nearest_first])))


def in_other_unit(meters: Amount, unit: Unit) -> Amount:
    """The height, had its digits been feet where `unit` is the meter, or meters where it is a foot."""
    foot = float(Unit.US_FOOT.meters)
    return meters * foot if unit is Unit.METER else meters / foot


def other_unit_words(unit: Unit) -> str:
    return "as feet" if unit is Unit.METER else "as meters"


def _elevations(control: Sequence[Control], known: Heights) -> dict[str, float]:
    """Where a station has only an ellipsoid height, the county's geoid height is near enough."""
    elevations = {}
    for station in control:
        if station.elevation_m is not None:
            elevations[station.name] = station.elevation_m
        elif station.ellipsoid_height_m is not None:
            elevations[station.name] = station.ellipsoid_height_m - float(np.mean(known.geoid_m))
    return elevations


def _fit_only_in_other_unit(elevations_m: Sequence[float], known: Heights, unit: Unit) -> bool:
    """In a low county the allowances are wider than the ground, and would hide the wrong unit.

    One mark may stand on a tower or in a pit, but a whole project is not at half the lowest ground or at one and a
    half times the highest.
    """
    low, high = known.ground_m
    all_under = max(elevations_m) < min(low / 2, low - _LEAST_MISS_M)
    all_over = min(elevations_m) > max(high * 1.5, high + _LEAST_MISS_M)
    fit_otherwise = low <= float(np.median([in_other_unit(each, unit) for each in elevations_m])) <= high
    return len(elevations_m) > 1 and (all_under or all_over) and fit_otherwise


def elevations_in_range(
    control: Sequence[Control], counties: Sequence[County], known: Heights | None, unit: Unit
) -> Check:
    """Without a named county nothing can pass, but elevations that do not fit where they land still warn."""
    title = "Elevations within the county's range"
    no_county = Check(title, "unchecked", "No county is named.", ASK_COUNTY)
    if not known:
        finding = "The counties' heights are known in the lower 48 states only."
        return Check(title, "unchecked", finding, "Compare them with a map.") if counties else no_county
    elevations = _elevations(control, known)
    if not elevations:
        return Check(title, "unchecked", "No station has a height.", "Add the heights.")
    strays = {name: meters for name, meters in elevations.items() if not known.allows_elevation(meters)}
    if not (strays or counties):
        return no_county
    county = f"The ground of {titles(known.counties)} is at {height_range(*known.ground_m, unit)}"
    ground = f"{county}; up to {height(BELOW_M, unit)} lower or {height(ABOVE_M, unit)} higher passes."
    given = f"The elevations are {height_range(min(elevations.values()), max(elevations.values()), unit)}."
    all_fit_otherwise = all(known.allows_elevation(in_other_unit(each, unit)) for each in elevations.values())
    check_unit = f"The elevations would fit {other_unit_words(unit)}. Check their unit: it may not be the coordinates'."
    if not strays and _fit_only_in_other_unit(list(elevations.values()), known, unit):
        return Check(title, "warning", f"{given} {county}.", check_unit)
    if not strays:
        caution = f" They would also fit {other_unit_words(unit)}, so their unit is not proven."
        return Check(title, "pass", f"{given} {ground}{caution if all_fit_otherwise else ''}")

    cost = "100 m of height is 16 ppm" if unit is Unit.METER else "100 feet of height is 4.8 ppm"
    remedy = f"Check them against their source. Each {cost}."
    if all_fit_otherwise:
        remedy = check_unit
    elif all(known.allows_elevation(in_other_unit(each, unit)) for each in strays.values()):
        remedy = f"That would fit {other_unit_words(unit)}. Check the unit against the source."
    every_station = len(strays) == len(elevations)
    if not every_station:
        stray_range = height_range(min(strays.values()), max(strays.values()), unit)
        given = f"{listed(list(strays), 3)} {'is' if len(strays) == 1 else 'are'} at {stray_range}."
    is_certain = counties and (every_station or all_fit_otherwise)
    return Check(title, "fail" if is_certain else "warning", f"{given} {ground}", remedy)

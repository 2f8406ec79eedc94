"""Whether the geoid heights in use are the county's."""

from collections.abc import Sequence
from typing import TypedDict

from surveycalc.geodesy.counties.table import find_counties
from surveycalc.geodesy.factors import geoid_fault, geoid_mistake
from surveycalc.geodesy.lengths import geoid_length, length, signed_length
from surveycalc.geodesy.spcs83 import geoid_range_m
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control, Geoid
from surveycalc.ground.inputs import Settings
from surveycalc.ground.place.heights import GEOID_ALLOWANCE_M, Heights, heights_around
from surveycalc.working import Check

_TITLE = "Geoid heights have the right sign and unit"
_REMEDY = "Correct it: h = H + N, and N is negative in the lower 48 states."
_MOST_MISCLOSURE_M = 1.5


def geoid_heights(
    control: Sequence[Control], county: Heights | None, agency: Geoid | None, unit: Unit
) -> Check:
    """`agency` is the method's one value for a whole state, which is not expected to be the county's."""
    known = [(s.geoid.height_m, s) for s in control if s.geoid and s.ellipsoid_height_m is not None]
    if not known:
        return Check(_TITLE, "unchecked", "No geoid height is in use.")
    low, lowest = min(known, key=lambda pair: pair[0])
    high, highest = max(known, key=lambda pair: pair[0])
    for height, station in ((low, lowest), (high, highest)):
        if fault := geoid_fault(height, station.latitude, station.longitude, unit):
            expected = f" It is {county.geoid_words(unit)}." if county else ""
            return Check(_TITLE, "fail", f"{station.name}: {fault}{expected}", _REMEDY)
    for height, station in known:
        gap = (station.ellipsoid_height_m or 0) - (station.elevation_m or 0) - height
        if abs(gap) > _MOST_MISCLOSURE_M:
            finding = f"{station.name}: h differs from H + N by {signed_length(gap, unit, 2)}."
            return Check(_TITLE, "fail", finding, _REMEDY)
    spread = geoid_length(low, high, unit, 3)
    if not county:
        usual = geoid_length(*geoid_range_m(lowest.latitude, lowest.longitude), unit, 0)
        return Check(_TITLE, "pass", f"{spread}, within the {usual} found here.")

    allowance = length(GEOID_ALLOWANCE_M, unit, 0 if unit is Unit.METER else 1)
    expected = f"The geoid is at {county.geoid_words(unit)}; up to {allowance} beyond that passes."
    strays = [(height, station) for height, station in known if not county.allows_geoid(height)]
    for height, station in strays:
        if station.geoid != agency:
            given = geoid_length(height, height, unit, 3)
            finding = (
                f"{station.name} has a geoid height of {given}{geoid_mistake(height, county.allows_geoid)}."
            )
            cost = "meter is 0.16 ppm" if unit is Unit.METER else "foot is 0.05 ppm"
            remedy = f"Check it against its source. Each {cost}."
            return Check(_TITLE, "warning", f"{finding} {expected}", remedy)
    if strays and agency:
        miss = min(abs(agency.height_m - end) for end in county.geoid_m)
        prescribed = geoid_length(agency.height_m, agency.height_m, unit, 1)
        finding = (
            f"{prescribed} is {agency.source}, which the method prescribes. The geoid is at "
            f"{county.geoid_words(unit)}: {length(miss, unit, 1)} away at least, or {miss * 0.157:.1f} ppm."
        )
        return Check(
            _TITLE, "unchecked", finding, "For a closer factor, give the project its own geoid height."
        )
    return Check(_TITLE, "pass", f"{spread}. {expected}")


class MissingGeoid(TypedDict):
    """How many stations have an elevation but no geoid height, and a sentence on the value to expect."""

    stations: int
    expected: str


def missing_geoid(settings: Settings, control: Sequence[Control]) -> MissingGeoid | None:
    lacking = [station for station in control if station.elevation_m is not None and not station.combined]
    if not lacking:
        return None
    county = heights_around(lacking, find_counties(settings.counties))
    # In meters alone, since the field beside this sentence takes meters.
    expected = f"The geoid is at {county.geoid_words(Unit.METER)}." if county else ""
    return MissingGeoid(stations=len(lacking), expected=expected)

"""Whether the geoid heights in use are the county's."""

from collections.abc import Sequence
from typing import TypedDict

from surveycalc.geodesy.counties.table import find_counties
from surveycalc.geodesy.factors import geoid_fault, geoid_mistake
from surveycalc.geodesy.spcs83 import geoid_range_m
from surveycalc.ground.control import Control, Geoid
from surveycalc.ground.inputs import Settings
from surveycalc.ground.place.heights import GEOID_ALLOWANCE_M, Heights, heights_around
from surveycalc.working import Check

_TITLE = "Geoid heights have the right sign and unit"
_REMEDY = "Correct it: h = H + N, and N is negative in the lower 48 states."
_MOST_MISCLOSURE_M = 1.5


def geoid_heights(control: Sequence[Control], county: Heights | None, agency: Geoid | None) -> Check:
    """`agency` is the method's one value for a whole state, which is not expected to be the county's."""
    known = [(s.geoid.height_m, s) for s in control if s.geoid and s.ellipsoid_height_m is not None]
    if not known:
        return Check(_TITLE, "unchecked", "No geoid height is in use.")
    low, lowest = min(known, key=lambda pair: pair[0])
    high, highest = max(known, key=lambda pair: pair[0])
    for height, station in ((low, lowest), (high, highest)):
        if fault := geoid_fault(height, station.latitude, station.longitude):
            expected = f" It is {county.geoid_words}." if county else ""
            return Check(_TITLE, "fail", f"{station.name}: {fault}{expected}", _REMEDY)
    for height, station in known:
        gap = (station.ellipsoid_height_m or 0) - (station.elevation_m or 0) - height
        if abs(gap) > _MOST_MISCLOSURE_M:
            return Check(_TITLE, "fail", f"{station.name}: h differs from H + N by {gap:+.2f} m.", _REMEDY)
    spread = f"{low:.3f} m" if high - low < 0.0005 else f"{low:.3f} to {high:.3f} m"
    if not county:
        least, most = geoid_range_m(lowest.latitude, lowest.longitude)
        return Check(_TITLE, "pass", f"{spread}, within the {least:.0f} to {most:.0f} m found here.")

    expected = f"The geoid is at {county.geoid_words}; up to {GEOID_ALLOWANCE_M:.0f} m beyond that passes."
    strays = [(height, station) for height, station in known if not county.allows_geoid(height)]
    for height, station in strays:
        if station.geoid != agency:
            finding = f"{station.name} has a geoid height of {height:.3f} m{geoid_mistake(height, county.allows_geoid)}."
            remedy = "Check it against its source. Each meter is 0.16 ppm."
            return Check(_TITLE, "warning", f"{finding} {expected}", remedy)
    if strays and agency:
        miss = min(abs(agency.height_m - end) for end in county.geoid_m)
        finding = (
            f"{agency.height_m:.1f} m is {agency.source}, which the method prescribes. The geoid is at "
            f"{county.geoid_words}: {miss:.1f} m away at least, or {miss * 0.157:.1f} ppm."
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
    expected = f"The geoid is at {county.geoid_words}." if county else ""
    return MissingGeoid(stations=len(lacking), expected=expected)

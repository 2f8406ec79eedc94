"""How a sentence writes a length. Lengths are computed in meters, and a job in feet reads them in feet."""

from surveycalc.geodesy.numbers import fixed, rounded
from surveycalc.geodesy.units import MILE_M, Unit


def length(meters: float, unit: Unit, places: int = 0) -> str:
    return f"{rounded(unit.from_meters(meters), places):,f} {unit}"


def signed_length(meters: float, unit: Unit, places: int) -> str:
    return f"{rounded(unit.from_meters(meters), places):+,f} {unit}"


def far(meters: float, unit: Unit) -> str:
    """A distance between places: kilometers in a metric project, and miles in any other."""
    return f"{meters / 1000:,.1f} km" if unit is Unit.METER else f"{meters / MILE_M:,.1f} miles"


def agency_length(meters: float, unit: Unit, agency: str, places: int) -> str:
    """A figure that an agency sets in meters: "3.28 usft (NCDOT's 1 m)"."""
    own = f"{meters:,.10g} m"
    return own if unit is Unit.METER else f"{length(meters, unit, places)} ({agency}'s {own})"


def geoid_length(low_m: float, high_m: float, unit: Unit, places: int) -> str:
    """A geoid height, or a range of them. They are published in meters, so feet go beside those."""

    def written(wanted: Unit) -> str:
        low, high = (fixed(wanted.from_meters(end), places) for end in (low_m, high_m))
        return f"{high} {wanted}" if low == high else f"{low} to {high} {wanted}"

    return written(unit) if unit is Unit.METER else f"{written(Unit.METER)} ({written(unit)})"

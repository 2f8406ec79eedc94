"""The digits that a station's values have in each unit: those entered, those published, or no more than they earn."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.numbers import decimals, padded, rounded
from surveycalc.geodesy.units import Length, Unit, parse_length
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Station
from surveycalc.ground.provenance import LESSER_QUALITIES
from surveycalc.ground.system import GroundSystem

FROM_ELLIPSOID = "h − N"


def converted(length: Length, unit: Unit, least_places: int = 0) -> Decimal:
    """In another unit, with the fewest decimals from which the digits come back: 262 m is 860 ft."""
    if length.unit is unit:
        return length.digits
    places = decimals(length.digits) + (unit is Unit.METER)
    return rounded(length.unit.to(unit, float(length.digits)), min(max(places, least_places), 4))


def _stated(station: Station, field: str, unit: Unit, least_places: int = 0) -> Decimal:
    length = parse_length(getattr(station, field), Unit(station.unit))
    if length.unit is not unit and (text := station.provenance.get(f"{field}_in_feet")):
        published = parse_length(text, unit)
        # The source rounds each figure separately. Any farther apart, they are not one value.
        allowed_m = (_last_digit_m(length) + _last_digit_m(published)) * 0.51
        if published.unit is unit and abs(published.meters - length.meters) <= allowed_m:
            return published.digits
    return converted(length, unit, least_places)


def _last_digit_m(length: Length) -> float:
    return length.unit.to_meters(10.0 ** -decimals(length.digits))


def stated_grid(station: Station, unit: Unit) -> tuple[Decimal, Decimal]:
    """A converted coordinate keeps three decimals, since rounding it further would move the station."""
    return _stated(station, "northing", unit, 3), _stated(station, "easting", unit, 3)


def on_stated_digits(stations: Sequence[Station], zone_code: str, unit: Unit) -> list[Station]:
    """The stations with their grid coordinates as they print in `unit`, so that what prints is what is used."""
    return [_on_stated_digits(station, zone_code, unit) for station in stations]


def _on_stated_digits(station: Station, zone_code: str, unit: Unit) -> Station:
    is_in_unit = station.unit == unit and station.northing[-1:].isdigit() and station.easting[-1:].isdigit()
    if station.northing and not is_in_unit:
        with suppress(InputError):  # placing the station reports it, with every other fault
            if find_zone(station.zone).code == zone_code:
                northing, easting = stated_grid(station, unit)
                return replace(station, northing=f"{northing:f} {unit}", easting=f"{easting:f} {unit}")
    return station


def stated_elevation(station: Control, unit: Unit) -> tuple[Decimal, str] | None:
    """The elevation for print, and the word that goes with it unless it is leveled or of unknown quality."""
    typed = station.typed
    if typed.elevation:
        quality = typed.provenance.get("elevation_quality", "")
        return _stated(typed, "elevation", unit), quality if quality in LESSER_QUALITIES else ""
    # One geoid height for a state or a project serves for a factor, but can put an elevation out by meters.
    if station.elevation_m is None or not station.has_own_geoid:
        return None
    places = min(decimals(_stated(typed, "ellipsoid_height", unit)), 2)
    return rounded(unit.from_meters(station.elevation_m), places), FROM_ELLIPSOID


def origin_digits(system: GroundSystem, control: Sequence[Control]) -> tuple[str, str]:
    """The origin in use, written as its station is. A stored system does not keep its trailing zeros."""
    origin = system.origin
    pair = origin.northing, origin.easting
    for station in control:
        if station.name == origin.name and (grid := station.grid(system.grid_unit)) == pair:
            return f"{grid[0]:f}", f"{grid[1]:f}"
    return padded(pair[0], 3), padded(pair[1], 3)


def without_zeros(value: Decimal) -> str:
    """For a working: 262.0000 would claim four decimals that the value may not have."""
    return f"{value.normalize():f}"

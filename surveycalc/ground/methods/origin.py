"""The origin, offset and ground unit, for methods that leave them to the user."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from surveycalc.errors import InputError, at
from surveycalc.geodesy.lengths import far
from surveycalc.geodesy.numbers import is_number, parse_number
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import MILE_M, UNIT_CHOICES, Unit, parse_length
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control, named
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.method import Setting
from surveycalc.ground.system import Factor, GroundSystem, Offset, Origin
from surveycalc.working import Check, verdict

_FAR_ORIGIN_M = 25 * MILE_M


def _origin_from_flag(text: str) -> dict[str, str]:
    """A station's name, or a northing and an easting with a comma between."""
    parts = [part.strip() for part in text.split(",")]
    if len(parts) == 1 or not all(is_number(part) for part in parts):
        return {"origin": "station", "origin_station": text}
    if len(parts) > 2:
        raise InputError(
            "--origin: Give a station's name, or a northing and an easting with one comma, such as 0,0."
        )
    northing, easting = parts
    if parse_number(northing) == parse_number(easting) == 0:
        return {"origin": "zero"}
    return {"origin": "point", "origin_northing": northing, "origin_easting": easting}


ORIGIN_STATION = Setting("origin_station", no_station="None")
PLACING_SETTINGS = {
    "Origin": [
        Setting(
            "origin",
            "scaled about",
            choices={"zero": "Grid 0, 0", "station": "A station", "point": "Typed grid coordinates"},
            flag="--origin",
            flag_help="the point to scale about: a station's name, or N,E such as 0,0",
            flag_is_required=True,
            from_flag=_origin_from_flag,
        ),
        ORIGIN_STATION,
        Setting("origin_northing"),
        Setting("origin_easting"),
    ],
    "Offset and unit": [
        Setting("offset_northing", "added to northings", given_with="offset_unit"),
        Setting("offset_easting", "added to eastings", given_with="offset_unit"),
        Setting("offset_unit", "unit of the offset", choices=UNIT_CHOICES),
        Setting("ground_unit", "ground unit", choices={"": "The grid's unit", **UNIT_CHOICES}),
    ],
}


def placing_lacks(settings: Settings) -> list[str]:
    """What is still needed of the origin and the offset. An origin that would go unused is refused."""
    point = settings.origin_northing, settings.origin_easting
    offset = settings.offset_northing, settings.offset_easting
    unused_station = settings.origin_station and settings.origin != "station"
    unused_point = any(point) and settings.origin != "point"
    if settings.origin and (unused_station or unused_point):
        raise InputError(
            'An origin is entered that "Scaled about" does not use. Change that choice, or clear the origin.'
        )
    lacks = []
    if not settings.origin:
        lacks.append("Say about which point the coordinates are scaled.")
    if settings.origin == "station" and not settings.origin_station:
        lacks.append("Choose the station that is the origin.")
    if settings.origin == "point" and not all(point):
        lacks.append("Enter the origin's northing and easting.")
    if any(offset) and not all(offset):
        lacks.append("Enter the offset for both axes; one of them may be 0.")
    if any(offset) and not settings.offset_unit:
        lacks.append("Choose the unit of the offset.")
    return lacks


def placed_system(settings: Settings, zone: Zone, control: Sequence[Control], factor: Factor) -> GroundSystem:
    """The factor, with the origin, offset and ground unit of the settings."""
    unit = Unit(settings.unit)
    origin = Origin()
    if settings.origin == "station":
        station = named(control, settings.origin_station, "origin")
        origin = Origin(*station.grid(unit), name=station.name)
    elif settings.origin == "point":
        origin = Origin(*_pair("origin", (settings.origin_northing, settings.origin_easting), unit))
    offset = Offset()
    if settings.offset_northing:
        offset_unit = Unit(settings.offset_unit)
        offset = Offset(
            *_pair("offset", (settings.offset_northing, settings.offset_easting), offset_unit), offset_unit
        )
    return GroundSystem(
        zone,
        factor,
        grid_unit=unit,
        ground_unit=Unit(settings.ground_unit or unit),
        origin=origin,
        offset=offset,
        datum=settings.datum,
    )


def _pair(name: str, texts: tuple[str, str], unit: Unit) -> tuple[Decimal, Decimal]:
    northing = at(f"The {name}'s northing", parse_length, texts[0], unit)
    easting = at(f"The {name}'s easting", parse_length, texts[1], unit)
    return northing.written_in(unit), easting.written_in(unit)


def origin_fault(system: GroundSystem) -> str:
    """Why a typed origin looks wrong. It is not refused, as some offices scale about a zone's false origin."""
    origin = system.origin
    if not (origin.northing or origin.easting):
        return ""
    northing = np.array([float(origin.northing)])
    easting = np.array([float(origin.easting)])
    try:
        return place_grid(system.zone, northing, easting, system.grid_unit, lambda _: "The origin").warning
    except InputError as error:
        return " ".join(error.problems)


def origin_checks(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[Check]:
    """Only a typed origin can be mistyped. A station is checked as control."""
    system = derivation.system
    if system.origin.name or not system.origin_m:
        return []
    if fault := origin_fault(system):
        return [Check("Origin within the zone", "fail", fault, "Check the origin against its source.")]
    title = "The origin is near the control"
    if not control:
        return [Check(title, "unchecked", "There is no station.", "Add a control station.")]
    gap = min(abs(station.point - system.origin_m) for station in control)
    unit = system.grid_unit
    finding = f"It is {far(gap, unit)} from the nearest station; up to {far(_FAR_ORIGIN_M, unit)} passes."
    return [verdict(title, gap <= _FAR_ORIGIN_M, finding, "Check the origin against its source.", "warning")]

"""A ground system whose factor, origin and offset are given: a county's surface factor, or an older project's."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from surveycalc.errors import InputError, at
from surveycalc.geodesy.factors import require_factor
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import UNIT_CHOICES, Unit, parse_length
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control, named
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Incomplete, Settings
from surveycalc.ground.methods.method import Method, Setting
from surveycalc.ground.note import ground_system_note
from surveycalc.ground.plausibility import factor_doubt
from surveycalc.ground.system import Direction, Factor, GroundSystem, Offset, Origin
from surveycalc.working import Check, Step

FACTOR = Setting("factor", given_with="factor_direction")
FACTOR_SOURCE = Setting("factor_source", "source of the factor", longest=200)
ORIGIN_STATION = Setting("origin_station", no_station="None")
_SETTINGS = {
    "Factor": [
        FACTOR,
        Setting(
            "factor_direction",
            "the factor takes",
            choices={"ground_to_grid": "Ground to grid", "grid_to_ground": "Grid to ground"},
        ),
        FACTOR_SOURCE,
    ],
    "Origin": [
        Setting(
            "origin",
            "scaled about",
            choices={"zero": "Grid 0, 0", "station": "A station", "point": "Typed grid coordinates"},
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


def derive(settings: Settings, zone: Zone, control: Sequence[Control]) -> Derivation:
    lacks = []
    value = Decimal(1)
    if settings.factor:
        value = at("The factor", parse_number, settings.factor)
        at("The factor", require_factor, float(value))
    else:
        lacks.append("Enter the factor.")
    if not settings.factor_direction:
        lacks.append("Say which way the factor goes: ground to grid, or grid to ground.")
    if lacks := lacks + placing_lacks(settings):
        raise Incomplete(*lacks)
    factor = Factor(value, Direction(settings.factor_direction))
    system = placed_system(settings, zone, control, factor)
    origin = system.origin.name
    source = f"Source: {settings.factor_source}" if settings.factor_source else ""
    return Derivation(
        system=system,
        rule="Given factor",
        steps=[Step(f"Factor, {factor.direction.label}", "as given", "", f"{factor.value:f}", source)],
        basis=[origin] if origin else [],
        roles={"reference": origin} if origin else {},
    )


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


def checks(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[Check]:
    results = []
    if fault := origin_fault(derivation.system):
        results.append(Check("Origin within the zone", "fail", fault, "Check the origin against its source."))
    # With heights, the line check judges the factor far more closely.
    if not any(station.combined for station in control) and (doubt := factor_doubt(derivation.system, None)):
        results.append(
            Check(
                "Factor plausible for the place",
                "fail",
                doubt,
                "Check it and its direction against its source.",
            )
        )
    return results


METHOD = Method(
    label="Custom factor",
    derive=derive,
    checks=checks,
    note=ground_system_note,
    second_factor=None,
    factor_settings=_SETTINGS,
    on_command_line=False,
)

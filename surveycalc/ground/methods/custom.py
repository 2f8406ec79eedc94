"""A ground system whose factor, origin and offset are given: a county's surface factor, or an older project's."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from surveycalc.errors import InputError, at
from surveycalc.geodesy.factors import require_factor
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control, named
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Incomplete, Settings
from surveycalc.ground.plausibility import factor_doubt
from surveycalc.ground.system import Direction, Factor, GroundSystem, Offset, Origin
from surveycalc.working import Check, Step


def derive(settings: Settings, zone: Zone, control: Sequence[Control]) -> Derivation:
    unit = Unit(settings.unit)
    offset = (settings.offset_northing, settings.offset_easting)
    value = at("The factor", parse_number, settings.factor) if settings.factor else None
    if value is not None:
        at("The factor", require_factor, float(value))
    unused = {
        "station": settings.origin_station,
        "point": settings.origin_northing or settings.origin_easting,
    }
    if settings.origin and any(given for kind, given in unused.items() if kind != settings.origin):
        raise InputError(
            'An origin is entered that "Scaled about" does not use. Change that choice, or clear the origin.'
        )
    needs = {
        "Enter the factor.": value is None,
        "Say which way the factor goes: ground to grid, or grid to ground.": not settings.factor_direction,
        "Say about which point the coordinates are scaled.": not settings.origin,
        "Choose the station that is the origin.": settings.origin == "station"
        and not settings.origin_station,
        "Enter the origin's northing and easting.": settings.origin == "point"
        and not (settings.origin_northing and settings.origin_easting),
        "Enter the offset for both axes; one of them may be 0.": any(offset) and not all(offset),
        "Choose the unit of the offset.": any(offset) and not settings.offset_unit,
    }
    if value is None or any(needs.values()):
        raise Incomplete(*(need for need, lacking in needs.items() if lacking))
    factor = Factor(value, Direction(settings.factor_direction))
    origin = Origin()
    if settings.origin == "station":
        station = named(control, settings.origin_station, "origin")
        origin = Origin(*station.grid(unit), name=station.name)
    elif settings.origin == "point":
        origin = Origin(*_pair("origin", (settings.origin_northing, settings.origin_easting), unit))
    shift = Offset()
    if any(offset):
        shift = Offset(*_pair("offset", offset, Unit(settings.offset_unit)), Unit(settings.offset_unit))
    source = f"Source: {settings.factor_source}" if settings.factor_source else ""
    return Derivation(
        system=GroundSystem(
            zone, factor, unit, Unit(settings.ground_unit or unit), origin, shift, settings.datum
        ),
        rule="Given factor",
        steps=[Step(f"Factor, {factor.direction.label}", "as given", "", f"{factor.value:f}", source)],
        basis=[origin.name] if origin.name else [],
        roles={"reference": origin.name} if origin.name else {},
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


def derive_recorded(settings: Settings, zone: Zone, control: Sequence[Control]) -> Derivation:
    """The one kind of system that a Datum Description can state: ground to grid, about a monument, with no offset."""
    fixed_choices = replace(
        settings, origin="station", factor_direction="ground_to_grid", origin_northing="", origin_easting=""
    )
    return derive(
        replace(fixed_choices, offset_northing="", offset_easting="", ground_unit=""), zone, control
    )

"""The datum note that goes on the plans, as lines of text."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from surveycalc.errors import InputError, at
from surveycalc.geodesy.angles import format_bearing, quadrant, sexagesimal
from surveycalc.geodesy.numbers import fixed, padded
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import MILE_M, Unit, parse_length
from surveycalc.ground.control import Control, named
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import Direction, GroundSystem
from surveycalc.working import Step

_FARTHEST_TIE_M = 50 * MILE_M


@dataclass(frozen=True)
class Tie:
    """The line from the Network Reference Station to a station of the alignment, in the ground unit."""

    name: str
    northing: float
    easting: float
    delta_north: float
    delta_east: float
    step: Step


def tie_to_alignment(settings: Settings, system: GroundSystem) -> Tie | None:
    given = settings.tie_station, settings.tie_northing, settings.tie_easting
    if not any(given):
        return None
    if not all(given) or not settings.tie_alignment:
        raise InputError(
            "The tie needs a station on one of the project's alignments, or a station with its northing and easting."
        )
    unit = system.ground_unit
    origin = system.origin
    northing = at("The tie's northing", parse_length, settings.tie_northing, unit).meters
    easting = at("The tie's easting", parse_length, settings.tie_easting, unit).meters
    typed = unit.from_meters(np.array([[northing], [easting]]))
    place_grid(system.zone, typed[0], typed[1], unit, lambda _: "The tie")
    if settings.tie_coordinates == "grid":
        northing, easting = system.to_ground(northing, easting)
    northing = unit.from_meters(northing)
    easting = unit.from_meters(easting)
    north = northing - float(origin.northing)
    east = easting - float(origin.easting)
    distance = abs(complex(north, east))
    name = f"{settings.tie_alignment} STA. {settings.tie_station}"
    if unit.to_meters(distance) > _FARTHEST_TIE_M:
        raise InputError(
            f"The tie is over 50 miles from {origin.name}. Check its coordinates and their order."
        )
    step = Step(
        f"Tie, {origin.name} to {name}",
        "bearing and distance from the localized ΔN and ΔE",
        f"ΔN = {fixed(northing, 4)} − {padded(origin.northing, 3)} = {fixed(north, 4)}; "
        f"ΔE = {fixed(easting, 4)} − {padded(origin.easting, 3)} = {fixed(east, 4)}",
        f"{format_bearing(north, east)}, {_tie_length(distance, unit)} {unit}",
    )
    return Tie(name, northing, easting, north, east, step)


def _tie_length(distance: float, unit: Unit) -> str:
    return fixed(distance, 3 if unit is Unit.METER else 2)


def datum_description(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[str]:
    """NCDOT's Figure 2, word for word. The later form adds the elevation and names the foot."""
    system = derivation.system
    later = settings.note_form == "later"
    origin = system.origin
    unit = system.grid_unit
    tie = tie_to_alignment(settings, system)
    mark = {"m": "m", "usft": "US ft." if later else "ft.", "ift": "INTERNATIONAL ft."}[unit]
    datum = {"NAD 83(2011)": "NAD 83/NA 2011", "": "NAD 83"}.get(settings.datum, settings.datum)
    lines = [
        "DATUM DESCRIPTION",
        "THE LOCALIZED COORDINATE SYSTEM DEVELOPED FOR THIS PROJECT",
        "IS BASED ON THE STATE PLANE COORDINATES ESTABLISHED BY",
        f'{settings.established_by.upper()} FOR MONUMENT "{origin.name}"',
        f"WITH {datum} STATE PLANE GRID COORDINATES OF",
        f"NORTHING: {padded(origin.northing, 3)} {mark} EASTING: {padded(origin.easting, 3)} {mark}",
    ]
    reference = named(control, origin.name, "Network Reference Station").typed
    if later and reference.elevation:
        lines.append(
            f"ELEVATION: {padded(parse_length(reference.elevation, Unit(reference.unit)).written_in(unit), 2)} {mark}"
        )
    lines += [
        "THE AVERAGE COMBINED GRID FACTOR USED ON THIS PROJECT",
        f"GROUND TO GRID IS: {system.factor.value:f}",
    ]
    if tie:
        start, angle, toward = quadrant(tie.delta_north, tie.delta_east)
        degrees, minutes, seconds = sexagesimal(angle, 1)
        distance = _tie_length(abs(complex(tie.delta_north, tie.delta_east)), unit)
        lines += [
            "THE N. C. LAMBERT GRID BEARING AND",
            "LOCALIZED HORIZONTAL DISTANCE FROM",
            f"{origin.name} TO {tie.name} IS",
            f"{start} {degrees} DEG {minutes} MIN {seconds} SEC {toward} {distance} {mark}",
        ]
    vertical = {"NGVD 29": "NGVD 1929"}.get(settings.vertical_datum, settings.vertical_datum.upper())
    return [
        *lines,
        "ALL LINEAR DIMENSIONS ARE LOCALIZED HORIZONTAL DISTANCES",
        f"VERTICAL DATUM USED IS {vertical}",
    ]


def basis_of_coordinates(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[str]:
    """The note that WSDOT's section 6-04.1 asks for: the zone and the reference network."""
    unit = derivation.system.grid_unit
    return [
        "BASIS OF COORDINATES",
        "COORDINATES ARE PROJECT DATUM COORDINATES IN US SURVEY FEET, DERIVED FROM THE",
        f"WASHINGTON COORDINATE SYSTEM OF 1983, {derivation.figures['zone'].upper()} ZONE, {settings.datum}.",
        *(
            [f"STATE PLANE COORDINATES OF THE CONTROL ARE IN {unit.label.upper()}."]
            if unit is not Unit.METER
            else []
        ),
        f"REFERENCE NETWORK: {settings.reference_network.upper()}.",
        f"COMBINED FACTOR, GROUND TO GRID: {derivation.system.factor.value:f}.",
        "TO OBTAIN STATE PLANE COORDINATES IN METERS, MULTIPLY BY 12/39.37, SUBTRACT",
        "100,000 METERS FROM NORTHING AND EASTING, THEN MULTIPLY BY THE COMBINED FACTOR.",
        f"VERTICAL DATUM: {settings.vertical_datum.upper()}. ELEVATIONS ARE NOT SCALED.",
    ]


def ground_system_note(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[str]:
    system = derivation.system
    origin = system.origin
    offset = system.offset
    factor = system.factor

    def pair(northing: Decimal, easting: Decimal, unit: Unit) -> str:
        return f"NORTHING {padded(northing, 3)}, EASTING {padded(easting, 3)} {unit.label.upper()}"

    operator = "/" if factor.direction is Direction.GROUND_TO_GRID else "X"
    return [
        "PROJECT GROUND COORDINATE SYSTEM",
        f"GROUND COORDINATES ARE IN {system.ground_unit.label.upper()}.",
        f"GRID: {system.zone.label.upper()}, IN {system.grid_unit.label.upper()}.",
        f"HORIZONTAL DATUM: {settings.datum.upper()}.",
        f"FACTOR, {factor.direction.label.upper()}: {factor.value:f}.",
        "ORIGIN" + (f', STATION "{origin.name}"' if origin.name else "") + ":",
        f"{pair(origin.northing, origin.easting, system.grid_unit)}.",
        f"OFFSET: {pair(offset.northing, offset.easting, offset.unit) if offset else 'NONE'}.",
        f"GROUND = ORIGIN + (GRID - ORIGIN) {operator} FACTOR + OFFSET.",
        f"VERTICAL DATUM: {settings.vertical_datum.upper()}. ELEVATIONS ARE NOT SCALED.",
    ]

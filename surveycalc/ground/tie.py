"""The tie from the origin of scaling to a station of the alignment."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.errors import InputError, at
from surveycalc.geodesy.angles import format_bearing
from surveycalc.geodesy.lengths import far
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import MILE_M, Unit, parse_length
from surveycalc.ground.control import Control
from surveycalc.ground.corridor import span
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import GroundSystem
from surveycalc.working import Check, Step, verdict

FARTHEST_FROM_CONTROL_M = 50 * MILE_M
"""A tie or an alignment that is farther away belongs to another project."""
_FAR_TIE_M = 5 * MILE_M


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
    if not all(given):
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
    name = f"{settings.tie_alignment} STA. {settings.tie_station}".lstrip()
    if unit.to_meters(distance) > FARTHEST_FROM_CONTROL_M:
        raise InputError(
            f"The tie is over 50 miles from {origin.name}. Check its coordinates and their order."
        )
    step = Step(
        f"Tie, {origin.name} to {name}",
        "bearing and distance from the localized ΔN and ΔE",
        f"ΔN = {fixed(northing, 4)} − {origin.northing:f} = {fixed(north, 4)}; "
        f"ΔE = {fixed(easting, 4)} − {origin.easting:f} = {fixed(east, 4)}",
        f"{format_bearing(north, east)}, {tie_length(distance, unit)} {unit}",
    )
    return Tie(name, northing=northing, easting=easting, delta_north=north, delta_east=east, step=step)


def tie_length(distance: float, unit: Unit) -> str:
    return fixed(distance, 3 if unit is Unit.METER else 2)


def tie_near_control(name: str, point_m: complex, control: Sequence[Control], unit: Unit) -> Check:
    """`point_m` is the tie's station on the grid."""
    points = [station.point for station in control]
    nearest = min(control, key=lambda station: abs(station.point - point_m))
    gap = abs(nearest.point - point_m)
    # One station says nothing of the project's length, and a recorded note gives no other.
    allowed = max(MILE_M, span(points) / 4) if len(points) > 1 else _FAR_TIE_M
    return verdict(
        "The tie is near the control",
        gap <= allowed,
        f"{name} is {far(gap, unit)} from the nearest station, {nearest.name}; up to {far(allowed, unit)} passes.",
        "Check the tie's northing and easting against the plans, digit by digit.",
        "fail" if gap > _FAR_TIE_M else "warning",
    )

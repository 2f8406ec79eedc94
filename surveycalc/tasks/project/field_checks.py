"""Field checks: a ground point taken back to the grid, against what GNSS measured there."""

import math
from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from surveycalc.errors import InputError, at
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.ground.control import Control, named
from surveycalc.ground.inputs import FieldCheck, Settings
from surveycalc.ground.system import GroundSystem
from surveycalc.working import Check, verdict


class FieldCheckRow(TypedDict):
    """`ground` is in the ground unit, and the rest in the grid unit. The differences are computed less measured."""

    name: str
    remark: str
    ground: list[float]
    computed: list[float]
    measured: list[float]
    delta_northing: float
    delta_easting: float
    distance: float
    passed: bool


def usual_tolerance(unit: str) -> str:
    """A new project's: one length, written in its own unit."""
    usual = Settings.field_tolerance
    if unit not in (Unit.US_FOOT, Unit.INTERNATIONAL_FOOT):
        return usual
    return length(parse_length(usual, Unit.METER).meters, Unit(unit), 3)


def tolerance_m(settings: Settings) -> float:
    meters = at("The field tolerance", parse_length, settings.field_tolerance, Unit(settings.unit)).meters
    if meters <= 0:
        raise InputError("The field tolerance must be more than zero.")
    return meters


def compare_in_field(
    check: FieldCheck, settings: Settings, system: GroundSystem, control: Sequence[Control]
) -> FieldCheckRow:
    def meters(field: str, unit: Unit) -> float:
        return at(
            f"{check.name}, {field.replace('_', ' ')}", parse_length, getattr(check, field), unit
        ).meters

    unit = system.grid_unit
    measured = [unit.from_meters(meters(field, unit)) for field in ("grid_northing", "grid_easting")]
    if check.ground_northing or check.ground_easting:
        ground = meters("ground_northing", system.ground_unit), meters("ground_easting", system.ground_unit)
    else:
        station = named(control, check.name, "point of a field check without ground coordinates")
        ground = system.to_ground(station.northing_m, station.easting_m)
    computed = [unit.from_meters(axis) for axis in system.to_grid(*ground)]
    northings, eastings = np.array([computed, measured]).T
    place_grid(
        system.zone, northings, eastings, unit, lambda index: f"{check.name}, {('ground', 'GNSS')[index]}"
    )
    north = computed[0] - measured[0]
    east = computed[1] - measured[1]
    return {
        "name": check.name,
        "remark": check.remark,
        "ground": [system.ground_unit.from_meters(axis) for axis in ground],
        "computed": computed,
        "measured": measured,
        "delta_northing": north,
        "delta_easting": east,
        "distance": math.hypot(north, east),
        "passed": unit.to_meters(math.hypot(north, east)) <= tolerance_m(settings),
    }


def judge_field_checks(
    rows: Sequence[FieldCheckRow], settings: Settings, system: GroundSystem
) -> list[Check]:
    unit = system.grid_unit
    allowed = system.grid_unit.from_meters(tolerance_m(settings))
    title = "Field checks within tolerance"
    if not rows:
        remedy = "Observe a point with GNSS, and enter it under Field checks."
        return [Check(title, "unchecked", "No field check is recorded.", remedy)]
    worst = max(rows, key=lambda row: row["distance"])
    finding = f"The largest miss is {fixed(worst['distance'], 3)} {unit}, at {worst['name']}"
    finding += f"; the tolerance is {fixed(allowed, 3)} {unit}."
    remedy = "Check the point, the receiver's realization and the ground coordinates; then observe it again."
    return [verdict(title, worst["passed"], finding, remedy)]

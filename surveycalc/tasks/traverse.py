"""A traverse on control: from its field notes to its points, its verdict and the figures of its sheet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NotRequired, TypedDict

from surveycalc.errors import InputError, at, quoted
from surveycalc.formats.observations.field_notes import read_field_notes
from surveycalc.geodesy.angles import format_dms
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.lines import format_ratio
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.adjusted_points import PointRow, control_points, point_rows
from surveycalc.traverse.compass import ControlPoint, Line, Reduction, Solution, likely_blunder, ratio, solve
from surveycalc.traverse.network import SECOND
from surveycalc.traverse.standards import Standard, read_standard
from surveycalc.working import Check, CheckRecord, verdict

_TENTHS_A_DEGREE = 36_000
"""Azimuths print to a tenth of a second."""


class TypedTraverse(TypedDict):
    name: str
    unit: str
    surface: str
    """ "ground"; or, on the grid, "mean" for the control's mean scale or "lines" for each line's own."""
    radius: str
    standard: str
    notes: str


@dataclass(frozen=True)
class SolvedTraverse:
    typed: TypedTraverse
    control: Mapping[str, ControlPoint]
    solution: Solution
    check: Check


class LineRow(TypedDict):
    at: str
    to: str
    is_leg: bool
    measured: float | None
    mean_elevation: float | None
    scale: float
    elevation_factor: float
    combined: float
    length: float
    azimuth: str
    vector: list[float]
    start: list[float]
    end: list[float]
    unadjusted: NotRequired[list[float]]
    correction: NotRequired[list[float]]


class EndRow(TypedDict):
    name: str
    point: list[float]
    scale: float


class CheckShotRow(TypedDict):
    at: str
    to: str
    miss: list[float]


class TraverseResults(TypedDict):
    """What the sheet's seven steps print. Lengths are in `unit`, and a pair is a northing and an easting."""

    name: str
    unit: str
    surface: str
    notes: str
    lines: list[LineRow]
    ends: list[EndRow]
    radius: float | None
    geoid_height: float | None
    length: float
    correction: list[float] | None
    angle_correction: float | None
    check_shots: list[CheckShotRow]
    check: CheckRecord
    points: list[PointRow]


def solve_traverse(
    typed: TypedTraverse, control: Sequence[Control], zone: Zone, system: GroundSystem | None
) -> SolvedTraverse:
    """The `system` is needed only on the ground."""
    unit = Unit(typed["unit"])
    if typed["surface"] == "ground":
        points = control_points(control, system)
        reduction = None
    else:
        points = control_points(control)
        radius_m = _earth_radius_m(typed["radius"], unit)
        reduction = Reduction(zone, one_four_one=typed["surface"] == "lines", radius_m=radius_m)
    solution = solve(read_field_notes(typed["notes"], unit), points, reduction)
    check = judge_closure(f"Traverse {typed['name']}", solution, read_standard(typed["standard"]), unit)
    return SolvedTraverse(typed, points, solution, check)


def _earth_radius_m(text: str, unit: Unit) -> float | None:
    if not text:
        return None
    meters = at("The radius", parse_length, text, unit).meters
    if not 6.3e6 < meters < 6.45e6:
        raise InputError(f"{quoted(text)} {unit} is not the earth's radius. Check its unit.")
    return meters


def judge_closure(title: str, solution: Solution, standard: Standard, unit: Unit) -> Check:
    def length(meters: float) -> str:
        return f"{fixed(unit.from_meters(meters), 3)} {unit}"

    before = solution.correction_before
    after = solution.correction
    if before is None or after is None:
        return Check(
            title, "warning", "It is an open traverse, and has no check.", "Close it on a control station."
        )
    ratio_before = ratio(solution.length_m, before)
    ratio_after = ratio(solution.length_m, after)
    finding = f"Misclosure {length(abs(before))}, {format_ratio(ratio_before)}"
    carried = solution.carried
    angles_fail = False
    if carried.misclosure is None:
        finding += ". There is no closing azimuth, so the angles were not balanced."
    else:
        seconds = carried.misclosure / SECOND
        allowed = standard.allowed_seconds(carried.angles)
        angles_fail = abs(seconds) > allowed
        finding += f" before azimuth adjustment; {length(abs(after))}, {format_ratio(ratio_after)} after."
        finding += f" The {carried.angles} angles miss by {seconds:+z.1f}″, and {allowed:.1f}″ is allowed."
    when = "before" if standard.before_adjustment else "after"
    judged = ratio_before if standard.before_adjustment else ratio_after
    finding += f" {standard.name} asks for 1:{standard.ratio:,} {when} adjustment."
    closes = not angles_fail and judged >= standard.ratio
    misses = [
        f" The shot from {start} misses {end} by {length(abs(miss))}."
        for start, end, miss in solution.checks
        if abs(miss) > solution.length_m / standard.ratio
    ]
    finding += "".join(misses)
    if closes and misses:
        return Check(title, "warning", finding, "Check that shot, and the point that it was taken to.")
    suspect, unexplained_m = likely_blunder(solution, angles_fail)
    remedy = f"Check {suspect} first: a blunder there would explain all but {length(unexplained_m)}."
    return verdict(title, closes, finding, remedy)


def _length(meters: float | None, unit: Unit) -> float | None:
    return None if meters is None else unit.from_meters(meters)


def _pair(point: complex, unit: Unit) -> list[float]:
    return [unit.from_meters(point.real), unit.from_meters(point.imag)]


def _line_row(line: Line, start: complex, unit: Unit) -> LineRow:
    # Rounding comes first, so that 359°59′59.96″ prints as 0°.
    tenths = round(math.degrees(line.azimuth) * _TENTHS_A_DEGREE) % (360 * _TENTHS_A_DEGREE)
    return LineRow(
        at=line.shot.at,
        to=line.shot.to,
        is_leg=line.is_leg,
        measured=_length(line.shot.distance_m, unit),
        mean_elevation=_length(line.mean_elevation_m, unit),
        scale=line.scale,
        elevation_factor=line.elevation_factor,
        combined=line.scale * line.elevation_factor,
        length=unit.from_meters(line.length_m),
        azimuth=format_dms(tenths / _TENTHS_A_DEGREE, 1),
        vector=_pair(line.vector, unit),
        start=_pair(start, unit),
        end=_pair(start + line.vector, unit),
    )


def traverse_results(solved: SolvedTraverse, system: GroundSystem) -> TraverseResults:
    typed = solved.typed
    solution = solved.solution
    unit = Unit(typed["unit"])
    known = {name: station.point for name, station in solved.control.items()} | solution.points
    lines = [_line_row(line, known[line.shot.at], unit) for line in solution.lines]
    legs = [row for row in lines if row["is_leg"]]
    for row, unadjusted, adjusted in zip(legs, solution.unadjusted, solution.adjusted, strict=True):
        row["unadjusted"] = _pair(unadjusted, unit)
        row["correction"] = _pair(adjusted - unadjusted, unit)
        row["end"] = _pair(adjusted, unit)
    misclosure = solution.carried.misclosure
    return TraverseResults(
        name=typed["name"],
        unit=unit.value,
        surface=typed["surface"],
        notes=typed["notes"],
        lines=lines,
        ends=[
            EndRow(name=name, point=_pair(solved.control[name].point, unit), scale=solved.control[name].scale)
            for name in solution.ends
        ],
        radius=_length(solution.radius_m, unit),
        geoid_height=_length(solution.geoid_height_m, unit),
        length=unit.from_meters(solution.length_m),
        correction=None if solution.correction is None else _pair(solution.correction, unit),
        angle_correction=None if misclosure is None else -misclosure / SECOND / solution.carried.angles,
        check_shots=[
            CheckShotRow(at=start, to=end, miss=_pair(miss, unit)) for start, end, miss in solution.checks
        ],
        check=solved.check.record(),
        points=point_rows(
            solution.points, solution.elevations_m, system, on_ground=typed["surface"] == "ground"
        ),
    )

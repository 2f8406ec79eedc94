"""A traverse on a project's control: its results as plain data, and its verdict."""

import math
from collections.abc import Sequence
from typing import Any

from surveycalc.geodesy.angles import format_dms
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control
from surveycalc.ground.lines import format_ratio
from surveycalc.ground.system import GroundSystem
from surveycalc.traverse.compass import ControlPoint, Solution, likely_blunder, ratio
from surveycalc.traverse.network import SECOND
from surveycalc.traverse.standards import Standard
from surveycalc.working import Check, verdict


def control_marks(control: Sequence[Control], system: GroundSystem | None = None) -> dict[str, ControlPoint]:
    """On the grid, or on the ground where a system is given. Points that an adjustment added are not control to it."""
    return {
        s.name: ControlPoint(
            complex(*system.to_ground(s.northing_m, s.easting_m)) if system else s.point,
            s.scale,
            s.elevation_m,
            s.geoid.height_m if s.geoid else None,
        )
        for s in control
        if not s.typed.adjusted_by
    }


def judge_closure(title: str, solution: Solution, standard: Standard, unit: Unit) -> Check:
    before = solution.correction_before
    after = solution.correction
    carried = solution.carried
    if before is None or after is None:
        return Check(
            title, "warning", "It is an open traverse, and has no check.", "Close it on a control station."
        )
    ratios = ratio(solution.length_m, before), ratio(solution.length_m, after)
    finding = f"Misclosure {fixed(unit.from_meters(abs(before)), 3)} {unit}, {format_ratio(ratios[0])}"
    angles_fail = False
    if carried.misclosure is None:
        finding += ". There is no closing azimuth, so the angles were not balanced."
    else:
        seconds = carried.misclosure / SECOND
        allowed = standard.allowed_seconds(carried.angles)
        angles_fail = abs(seconds) > allowed
        finding += " before azimuth adjustment;"
        finding += f" {fixed(unit.from_meters(abs(after)), 3)} {unit}, {format_ratio(ratios[1])} after."
        finding += f" The {carried.angles} angles miss by {seconds:+z.1f}″, and {allowed:.1f}″ is allowed."
    when = "before" if standard.before_adjustment else "after"
    finding += f" {standard.name} asks for 1:{standard.ratio:,} {when} adjustment."
    suspect, left = likely_blunder(solution, angles_fail)
    remedy = f"Check {suspect} first: a blunder there would explain all but {fixed(unit.from_meters(left), 3)} {unit}."
    closes = not angles_fail and ratios[not standard.before_adjustment] >= standard.ratio
    misses = [
        f" The shot from {start} misses {end} by {fixed(unit.from_meters(abs(miss)), 3)} {unit}."
        for start, end, miss in solution.checks
        if abs(miss) > solution.length_m / standard.ratio
    ]
    if closes and misses:
        return Check(
            title,
            "warning",
            finding + "".join(misses),
            "Check that shot, and the point that it was taken to.",
        )
    return verdict(title, closes, finding + "".join(misses), remedy)


def traverse_figures(solution: Solution, marks: dict[str, ControlPoint], unit: Unit) -> dict[str, Any]:
    """What the sheet's seven steps print, in `unit`."""

    def length(meters: float | None) -> float | None:
        return None if meters is None else unit.from_meters(meters)

    def pair(point: complex | None) -> list[float] | None:
        return None if point is None else [unit.from_meters(point.real), unit.from_meters(point.imag)]

    known = {name: mark.point for name, mark in marks.items()} | solution.points
    lines = [
        {
            "at": line.shot.at,
            "to": line.shot.to,
            "is_leg": line.is_leg,
            "measured": length(line.shot.distance_m),
            "mean_elevation": length(line.mean_elevation_m),
            "scale": line.scale,
            "elevation_factor": line.elevation_factor,
            "combined": line.scale * line.elevation_factor,
            "length": length(line.length_m),
            "azimuth": format_dms(round(math.degrees(line.azimuth) * 36000) % 12_960_000 / 36000, 1),
            "vector": pair(line.vector),
            "start": pair(known[line.shot.at]),
            "end": pair(known[line.shot.at] + line.vector),
        }
        for line in solution.lines
    ]
    for row, unadjusted, adjusted in zip(
        (row for row in lines if row["is_leg"]), solution.unadjusted, solution.adjusted, strict=True
    ):
        row |= {
            "unadjusted": pair(unadjusted),
            "correction": pair(adjusted - unadjusted),
            "end": pair(adjusted),
        }
    misclosure = solution.carried.misclosure
    return {
        "unit": unit.value,
        "lines": lines,
        "ends": [
            {"name": name, "point": pair(marks[name].point), "scale": marks[name].scale}
            for name in solution.ends
        ],
        "radius": length(solution.radius_m),
        "geoid_height": length(solution.geoid_height_m),
        "length": length(solution.length_m),
        "correction": pair(solution.correction),
        "angle_correction": None if misclosure is None else -misclosure / SECOND / solution.carried.angles,
        "check_shots": [{"at": start, "to": end, "miss": pair(miss)} for start, end, miss in solution.checks],
    }

"""The line check: distances from ground coordinates against true ground distances."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypedDict, cast

from surveycalc.geodesy.angles import format_bearing
from surveycalc.geodesy.factors import ppm
from surveycalc.ground.control import Control, distance_m, named
from surveycalc.ground.corridor import neighbors
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import GroundSystem
from surveycalc.working import Check, verdict

_BEST_RATIO = 10_000_000


@dataclass(frozen=True)
class LineCheck:
    """A line's lengths in the ground unit. The last four are None when an end has no combined factor."""

    start: str
    end: str
    picked: bool
    bearing: str
    grid: float
    localized: float
    line_factor: float | None = None
    ground: float | None = None
    ratio: int | None = None
    passed: bool | None = None


class LineRecord(TypedDict):
    """A `LineCheck` as it is stored."""

    start: str
    end: str
    picked: bool
    bearing: str
    grid: float
    localized: float
    line_factor: float | None
    ground: float | None
    ratio: int | None
    passed: bool | None


def line_record(line: LineCheck) -> LineRecord:
    return cast(LineRecord, vars(line).copy())


def check_line(
    settings: Settings, system: GroundSystem, start: Control, end: Control, picked: bool
) -> LineCheck:
    grid = system.ground_unit.from_meters(distance_m(start, end))
    along = end.point - start.point
    line = LineCheck(
        start=start.name,
        end=end.name,
        picked=picked,
        bearing=format_bearing(along.real, along.imag),
        grid=grid,
        localized=grid / system.factor.combined,
    )
    if not (start.combined and end.combined):
        return line
    factor = (start.combined + end.combined) / 2
    ratio = int(1 / max(abs(factor / system.factor.combined - 1), 1 / _BEST_RATIO))
    return replace(
        line, line_factor=factor, ground=grid / factor, ratio=ratio, passed=ratio >= settings.tolerance_ratio
    )


def check_lines(settings: Settings, system: GroundSystem, control: Sequence[Control]) -> list[LineCheck]:
    """The user's pairs, then the lines between neighbors."""
    picked = [(named(control, a, "line's start"), named(control, b, "line's end")) for a, b in settings.lines]
    taken = {frozenset((a.name, b.name)) for a, b in picked}
    near = [(control[a], control[b]) for a, b in neighbors([station.point for station in control])]
    return [check_line(settings, system, a, b, picked=True) for a, b in picked] + [
        check_line(settings, system, a, b, picked=False)
        for a, b in near
        if frozenset((a.name, b.name)) not in taken
    ]


def format_ratio(ratio: int) -> str:
    """A ratio to three figures, rounded down so that a line that fails never prints as the limit."""
    step = 10 ** max(0, len(str(ratio)) - 3)
    return f"1:{ratio // step * step:,}"


def judge_lines(
    settings: Settings,
    system: GroundSystem,
    control: Sequence[Control],
    lines: Sequence[LineCheck],
    *,
    unscaled: bool,
) -> Check:
    title = f"Lines better than 1:{settings.tolerance_ratio:,}"
    limit = 1e6 / settings.tolerance_ratio
    rated = [(line.ratio, line) for line in lines if line.ratio]
    factors = [(station.combined, station.name) for station in control if station.combined]
    if rated:
        ratio, worst = min(rated, key=lambda pair: pair[0])
        failed = sum(not line.passed for _, line in rated)
        which = f"The worst of {len(rated):,} lines" if len(rated) > 1 else "The one line"
        finding = f"{which}, {worst.start} to {worst.end}, is {format_ratio(ratio)}"
    elif factors:
        error, name = max((abs(factor / system.factor.combined - 1), name) for factor, name in factors)
        ratio = int(1 / max(error, 1 / _BEST_RATIO))
        failed = int(ratio < settings.tolerance_ratio)
        finding = f"No line has heights at both ends. A short line at {name} is {format_ratio(ratio)}"
    else:
        return Check(
            title,
            "unchecked",
            "No station has a height to check the factor with.",
            "Add control with heights.",
        )
    finding += f": {1e6 / ratio:.1f} ppm against a limit of {limit:.1f} ppm."
    remedy = "Try the factor with the least distortion, or divide the project where its height changes most."
    if unscaled:
        remedy = "Compare other systems under Distortion, or divide the project."
    elif failed and all(abs(ppm(factor * system.factor.combined)) < limit for factor, _ in factors):
        remedy = "The factor's reciprocal would pass: check whether it is ground to grid or grid to ground."
    return verdict(title, not failed, finding + (f" {failed:,} lines fail." if failed > 1 else ""), remedy)

"""The compared systems in order, and the one to use, with the reason."""

from collections.abc import Sequence
from dataclasses import dataclass

from surveycalc.geodesy.ellipsoid import GRS80
from surveycalc.geodesy.units import Unit
from surveycalc.ground.place.wording import height
from surveycalc.tasks.distortion.choices import KINDS, Choice
from surveycalc.tasks.distortion.study import GOAL_PERCENT, Ground
from surveycalc.working import Check

_WHY = {
    "present": "nothing has to change",
    "plain": "it needs no factor at all",
    "agency": "it is the agency's own method",
    "published": "other people's software has a published zone",
    "office": "the office has it already",
    "best": "it stays on State Plane with one factor",
    "neighboring": "it is published, though for a neighboring area",
    "designed": "no other system here meets the goal",
}


@dataclass(frozen=True)
class Recommendation:
    choice: Choice | None
    """None where no system can be recommended."""
    sentence: str
    heights: str
    """How far the heights behind it can be trusted."""
    is_provisional: bool
    """Whether it rests on the stations' heights alone."""


def ranked(choices: Sequence[Choice]) -> list[Choice]:
    """Those that meet the goal come first, the easiest to adopt and share leading. The rest follow by how near they come."""

    def place(choice: Choice) -> tuple[bool, float, float]:
        figures = choice.statistics
        if choice.meets_goal:
            return False, KINDS.index(choice.kind), figures.rms_ppm
        return True, -figures.percent_within_tolerance, figures.worst_ppm

    return sorted(choices, key=place)


def _name(choice: Choice) -> str:
    names = {
        "present": "the system in use",
        "plain": "plain State Plane",
        "agency": "the agency's factor",
        "best": "the best single factor",
        "designed": "the designed projection",
    }
    return names.get(choice.kind, choice.title)


def _share(choice: Choice) -> str:
    return "all" if choice.percent_within == 100 else f"{choice.percent_within:g}%"


def _heights(best: Choice, ground: Ground, unit: Unit, has_terrain: bool) -> str:
    if has_terrain:
        return ground.heights
    words = ground.heights
    spare_ppm = best.statistics.tolerance_ppm - best.statistics.worst_ppm
    if spare_ppm > 0:
        radius_m = float(GRS80.gaussian_radius(ground.surface.extent.center[0])[0])
        words += (
            f" Ground up to {height(spare_ppm * 1e-6 * radius_m, unit)} above or below those heights "
            "would still be within the tolerance."
        )
    return words


def recommend(
    choices: Sequence[Choice],
    ground: Ground,
    doubts: Sequence[Check],
    *,
    tolerance_ratio: int,
    unit: Unit,
    has_terrain: bool,
) -> Recommendation:
    best = ranked(choices)[0]
    if failed := [check.title for check in doubts if check.status == "fail"]:
        sentence = f"No system can be recommended while this check fails: {failed[0]}."
        return Recommendation(None, sentence, ground.heights, not has_terrain)
    worst = f"{best.statistics.worst_ppm:.1f} ppm at worst"
    heights = _heights(best, ground, unit, has_terrain)
    if not best.meets_goal:
        sentence = (
            f"No system holds {GOAL_PERCENT}% of the area within 1:{tolerance_ratio:,}, so divide the project or "
            f"accept more distortion: the closest is {_name(best)}, with {_share(best)} ({worst})."
        )
        return Recommendation(None, sentence, heights, not has_terrain)
    sentence = (
        f"{'Keep' if best.kind == 'present' else 'Use'} {_name(best)}: it holds {_share(best)} of the area within "
        f"1:{tolerance_ratio:,} ({worst}), and {_WHY[best.kind]}."
    )
    return Recommendation(best, sentence, heights, not has_terrain)

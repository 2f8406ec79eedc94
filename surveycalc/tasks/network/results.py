"""An adjustment's residuals and relative precisions as rows, and the verdicts on them."""

import math
from collections.abc import Sequence

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.angles import format_dms
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.network.records import PairRow, ResidualRow
from surveycalc.traverse import statistics
from surveycalc.traverse.least_squares import Adjustment
from surveycalc.traverse.network import SECOND, Observation
from surveycalc.working import Check, verdict


def observed_text(observation: Observation, unit: Unit) -> str:
    if observation.kind == "distance":
        return fixed(unit.from_meters(observation.value), 4)
    return format_dms(math.degrees(observation.value) % 360, 1)


def likeliest_blunders(adjustment: Adjustment) -> list[int]:
    """The observations' indexes, the largest standardized residual first."""
    return [int(index) for index in np.argsort(-np.abs(statistics.standardized(adjustment)), kind="stable")]


def residual_rows(
    adjustment: Adjustment, observations: Sequence[Observation], unit: Unit, most: int | None = None
) -> list[ResidualRow]:
    """The residuals, the likeliest blunder first."""
    scores = statistics.standardized(adjustment)
    rows = []
    for index in likeliest_blunders(adjustment)[:most]:
        observation = observations[index] if index < len(observations) else None
        is_angle = observation is not None and observation.kind != "distance"
        rows.append(
            ResidualRow(
                label=adjustment.labels[index],
                source=observation.source if observation else "control",
                observed=observed_text(observation, unit) if observation else "",
                residual=_small_value(adjustment.residuals[index], unit, is_angle),
                sigma=_small_value(adjustment.sigmas[index], unit, is_angle),
                redundancy=round(float(adjustment.redundancies[index]), 3),
                standardized=round(float(scores[index]), 2) or 0.0,  # never minus zero
                suspect=bool(abs(scores[index]) > statistics.BLUNDER),
            )
        )
    return rows


def _small_value(value: float, unit: Unit, is_angle: bool) -> str:
    return f"{fixed(value / SECOND, 1)}″" if is_angle else fixed(value / float(unit.meters), 4)


def pair_rows(
    adjustment: Adjustment, pairs: Sequence[tuple[str, str]], tolerance: tuple[float, float], unit: Unit
) -> list[PairRow]:
    """Relative precision at 95%. `tolerance` is meters and ppm."""
    constant_m, parts_per_million = tolerance
    points = dict(zip(adjustment.names, adjustment.points.tolist(), strict=True))
    semi_majors = statistics.ellipses(adjustment, adjustment.pair_covariances)[:, 0].tolist()
    rows = []
    for (start, end), precision_m in zip(pairs, semi_majors, strict=True):
        distance_m = abs(points[end] - points[start])
        allowed_m = constant_m + parts_per_million * 1e-6 * distance_m
        rows.append(
            PairRow(
                start=start,
                end=end,
                distance=unit.from_meters(distance_m),
                precision=unit.from_meters(precision_m),
                allowed=unit.from_meters(allowed_m),
                passed=precision_m <= allowed_m,
            )
        )
    return rows


def judge_network(
    adjustment: Adjustment, residuals: Sequence[ResidualRow], pairs: Sequence[PairRow]
) -> list[Check]:
    passed, words = statistics.verdict(adjustment)
    remedy = "Look at the largest standardized residuals, then at the weights and the control."
    checks = [
        verdict(
            "Network: chi-square test", passed, words, remedy, "fail" if adjustment.freedom else "warning"
        )
    ]
    if adjustment.freedom:
        worst = residuals[0]
        finding = f"The largest is {worst['standardized']:+.2f}, in {worst['label']} ({worst['source']});"
        finding += f" up to {statistics.BLUNDER} passes."
        checks.append(
            verdict(
                "Network: standardized residuals",
                not worst["suspect"],
                finding,
                "Check it, or switch it off with a reason.",
            )
        )
    if pairs:
        tightest = max(pairs, key=lambda row: row["precision"] / row["allowed"])
        failing = listed([f"{row['start']} to {row['end']}" for row in pairs if not row["passed"]])
        finding = f"{tightest['start']} to {tightest['end']} is {tightest['precision']:.3f} at 95%;"
        finding += f" {tightest['allowed']:.3f} is allowed."
        checks.append(
            verdict("Network: relative precision", not failing, finding, f"Add observations for {failing}.")
        )
    return checks

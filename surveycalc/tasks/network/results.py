"""A least-squares network on a project's control: its observations, its results as plain data, and its verdicts."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.angles import format_dms
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.traverse import statistics
from surveycalc.traverse.compass import Solution
from surveycalc.traverse.least_squares import Adjustment
from surveycalc.traverse.network import FIXED_ANGLE, SECOND, Observation
from surveycalc.working import Check, verdict


def traverse_observations(name: str, solution: Solution) -> list[Observation]:
    """Carried azimuths go in as the angles between them, as those are what was measured."""
    found = list[Observation]()
    azimuths = solution.carried.azimuths
    back = solution.carried.first_backsight
    behind = None
    for setup in solution.setups:
        for shot in setup.shots:
            source = f"{name}, row {shot.row}"
            is_reference = shot.to == back and setup is solution.setups[0] and shot.distance_m is None
            if (
                held := shot.fixed_azimuth
                if shot.fixed_azimuth is not None
                else shot.azimuth
                if is_reference
                else None
            ) is not None:
                found.append(Observation("azimuth", shot.at, shot.to, held, FIXED_ANGLE, source=source))
                behind = held if is_reference else behind
            if shot.angle is not None and shot.to != back:
                found.append(Observation("angle", shot.at, shot.to, shot.angle, back=back, source=source))
            elif shot.azimuth is not None and shot.to != back and behind is not None:
                found.append(
                    Observation(
                        "angle",
                        shot.at,
                        shot.to,
                        (shot.azimuth - behind) % math.tau,
                        back=back,
                        source=source,
                    )
                )
            elif shot.azimuth is not None and shot.to != back:
                found.append(Observation("azimuth", shot.at, shot.to, shot.azimuth, source=source))
            if shot.distance_m is not None:
                found.append(Observation("distance", shot.at, shot.to, shot.distance_m, source=source))
        if setup.leg:
            back = setup.station
            behind = azimuths[setup.leg.row] + math.pi
    return found


def observed_text(observation: Observation, unit: Unit) -> str:
    if observation.kind == "distance":
        return fixed(unit.from_meters(observation.value), 4)
    return format_dms(math.degrees(observation.value) % 360, 1)


def likeliest_blunders(adjustment: Adjustment) -> list[int]:
    """The observations' indexes, the largest standardized residual first."""
    return [int(index) for index in np.argsort(-np.abs(statistics.standardized(adjustment)), kind="stable")]


def residual_rows(
    adjustment: Adjustment, observations: Sequence[Observation], unit: Unit, most: int | None = None
) -> list[dict[str, Any]]:
    """The residuals, the likeliest blunder first."""
    scores = statistics.standardized(adjustment)
    rows = []
    for index in likeliest_blunders(adjustment)[:most]:
        observation = observations[index] if index < len(observations) else None
        angular = observation is not None and observation.kind != "distance"
        size, places, mark = (SECOND, 1, "″") if angular else (float(unit.meters), 4, "")
        rows.append(
            {
                "label": adjustment.labels[index],
                "source": observation.source if observation else "control",
                "observed": observed_text(observation, unit) if observation else "",
                "residual": fixed(adjustment.residuals[index] / size, places) + mark,
                "sigma": fixed(adjustment.sigmas[index] / size, places) + mark,
                "redundancy": round(float(adjustment.redundancies[index]), 3),
                "standardized": round(float(scores[index]), 2) or 0.0,
                "suspect": bool(abs(scores[index]) > statistics.BLUNDER),
            }
        )
    return rows


def pair_rows(
    adjustment: Adjustment, pairs: Sequence[tuple[str, str]], tolerance: tuple[float, float], unit: Unit
) -> list[dict[str, Any]]:
    """Relative precision at 95%. `tolerance` is meters and ppm."""
    at = dict(zip(adjustment.names, adjustment.points.tolist(), strict=True))
    rows = []
    for (start, end), major in zip(
        pairs, statistics.ellipses(adjustment, adjustment.pair_covariances)[:, 0].tolist(), strict=True
    ):
        distance = abs(at[end] - at[start])
        allowed = tolerance[0] + tolerance[1] * 1e-6 * distance
        lengths = {"distance": distance, "precision": major, "allowed": allowed}
        rows.append(
            {"start": start, "end": end, "passed": major <= allowed}
            | {key: unit.from_meters(value) for key, value in lengths.items()}
        )
    return rows


def judge_network(
    adjustment: Adjustment, residuals: Sequence[dict[str, Any]], pairs: Sequence[dict[str, Any]]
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

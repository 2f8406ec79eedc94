"""The statistics of NDDOT's Table 6, with each cell weighted by its area."""

from dataclasses import dataclass

import numpy as np

from surveycalc.distortion.surface import Surface
from surveycalc.geodesy.units import Floats

_FEET_A_MILE = 5280


@dataclass(frozen=True)
class Statistics:
    minimum_ppm: float
    maximum_ppm: float
    range_ppm: float
    mean_ppm: float
    deviation_ppm: float
    rms_ppm: float
    worst_ppm: float
    percent_within_10: float
    percent_within_20: float
    percent_within_30: float
    tolerance_ppm: float
    percent_within_tolerance: float


def statistics(surface: Surface, distortion_ppm: Floats, tolerance_ppm: float = 20) -> Statistics:
    def mean(values: Floats) -> float:
        return float(np.average(values, weights=surface.area_m2))

    def within(limit: float) -> float:
        return 100 * mean((np.abs(distortion_ppm) <= limit).astype(float))

    low = float(distortion_ppm.min())
    high = float(distortion_ppm.max())
    middle = mean(distortion_ppm)
    return Statistics(
        minimum_ppm=low,
        maximum_ppm=high,
        range_ppm=high - low,
        mean_ppm=middle,
        deviation_ppm=mean((distortion_ppm - middle) ** 2) ** 0.5,
        rms_ppm=mean(distortion_ppm**2) ** 0.5,
        worst_ppm=max(high, -low),
        percent_within_10=within(10),
        percent_within_20=within(20),
        percent_within_30=within(30),
        tolerance_ppm=tolerance_ppm,
        percent_within_tolerance=within(tolerance_ppm),
    )


def feet_a_mile(distortion_ppm: float) -> float:
    return distortion_ppm * 1e-6 * _FEET_A_MILE


def one_in(distortion_ppm: float) -> int:
    return int(1e6 / max(abs(distortion_ppm), 0.1))


def best_scale(surface: Surface, combined: Floats, least: str) -> float:
    """The multiplier of the combined factors that leaves the least "rms" or "worst" distortion."""
    if least == "worst":
        return 2 / float(combined.min() + combined.max())
    return float(np.sum(surface.area_m2 * combined) / np.sum(surface.area_m2 * combined**2))

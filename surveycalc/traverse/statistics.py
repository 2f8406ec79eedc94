"""What an adjustment says about its own quality."""

import math

import numpy as np
from scipy.special import chdtri

from surveycalc.geodesy.units import Floats
from surveycalc.traverse.least_squares import Adjustment

BLUNDER = 3.29
"""A standardized residual this large comes by chance once in a thousand."""
_LEAST_REDUNDANCY = 0.001


def chi_square_limits(adjustment: Adjustment) -> tuple[float, float]:
    """Between these the reference variance passes, two-sided at 5%."""
    freedom = adjustment.freedom
    low = float(chdtri(freedom, 0.975)) / freedom
    high = float(chdtri(freedom, 0.025)) / freedom
    return low, high


def standardized(adjustment: Adjustment) -> Floats:
    """v/(σ√r), and 0 for an observation that nothing checks."""
    checked = adjustment.redundancies > _LEAST_REDUNDANCY
    return np.where(
        checked,
        adjustment.residuals / adjustment.sigmas / np.sqrt(np.where(checked, adjustment.redundancies, 1)),
        0,
    )


def ellipses(adjustment: Adjustment, covariances: Floats) -> Floats:
    """95% semi-major and semi-minor axes in meters, and the major's azimuth in degrees.

    They grow with a reference variance over 1. One under 1 does not shrink them, as it may be luck.
    """
    north, east, both = covariances.T * max(adjustment.reference_variance, 1)
    spread = np.hypot((north - east) / 2, both)
    size = -2 * math.log(0.05)
    axes = [np.sqrt(size * np.maximum((north + east) / 2 + sign * spread, 0)) for sign in (1, -1)]
    return np.column_stack([*axes, np.degrees(np.arctan2(2 * both, north - east) / 2) % 180])


def verdict(adjustment: Adjustment) -> tuple[bool, str]:
    """Whether the observations are no worse than their weights say, and the chi-square test in words."""
    if not adjustment.freedom:
        return False, "Nothing is redundant, so nothing is checked. The standard deviations are a priori."
    low, high = chi_square_limits(adjustment)
    variance = adjustment.reference_variance
    if variance > high:
        outcome = "fails: too high"
    elif variance < low:
        outcome = "is under its lower limit: the observations are better than their weights say"
    else:
        outcome = "passes"
    degrees = "degrees" if adjustment.freedom > 1 else "degree"
    words = f"Reference variance {variance:.3f} on {adjustment.freedom:,} {degrees} of freedom."
    return variance <= high, f"{words} The chi-square test ({low:.3f} to {high:.3f}) {outcome}."

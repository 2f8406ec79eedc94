"""The factor and origin of an undocumented ground system, from points known on both grid and ground.

A point is northing + i·easting. Both lists are in one unit.
"""

import math
from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.conformal import Complexes


@dataclass(frozen=True)
class Recovery:
    """second = `scale` × first + `shift`, by least squares. Each sigma is one standard deviation."""

    scale: float
    scale_sigma: float
    shift: complex
    worst: float
    origin: complex | None
    """The point that the scaling leaves in place; None where the scale cannot be told from 1."""
    origin_sigma: float
    rotation_degrees: float
    worst_with_rotation: float


def _sigma(residuals: Complexes, unknowns: int, rounding: float) -> float:
    """One coordinate's scatter. Few points can fit by luck, so it is never less than their rounding."""
    return max(rounding, math.sqrt(float(np.sum(np.abs(residuals) ** 2)) / (2 * len(residuals) - unknowns)))


def recover(first: Complexes, second: Complexes, rounding: float) -> Recovery | None:
    """None unless there are two distinct points. `rounding` is the scatter that the lists' last digits cause."""
    center = complex(first.mean())
    other_center = complex(second.mean())
    arms = first - center
    if (spread := float(np.sum(np.abs(arms) ** 2))) < 1e-6:
        return None
    turned = complex(np.sum(arms.conjugate() * (second - other_center))) / spread
    scale = turned.real
    residuals = second - other_center - turned.real * arms
    sigma = _sigma(residuals, 3, rounding)
    scale_sigma = sigma / math.sqrt(spread)
    origin = None
    origin_sigma = math.inf
    if abs(scale - 1) > 3 * scale_sigma:
        origin = center + (other_center - center) / (1 - scale)
        origin_sigma = math.hypot(abs(origin - center) * scale_sigma, sigma / math.sqrt(len(first))) / abs(
            1 - scale
        )
    return Recovery(
        scale=scale,
        scale_sigma=scale_sigma,
        shift=other_center - scale * center,
        worst=float(np.abs(residuals).max()),
        origin=origin,
        origin_sigma=origin_sigma,
        rotation_degrees=math.degrees(math.atan2(turned.imag, turned.real)),
        worst_with_rotation=float(np.abs(second - other_center - turned * arms).max()),
    )


def scale_about(
    first: Complexes, second: Complexes, origin: complex, rounding: float
) -> tuple[float, float, float]:
    """With the origin taken as known: the scale, its sigma, and the worst residual."""
    arms = first - origin
    others = second - origin
    spread = max(float(np.sum(np.abs(arms) ** 2)), 1e-12)
    scale = float(np.sum(arms.conjugate() * others).real) / spread
    residuals = others - scale * arms
    return scale, _sigma(residuals, 1, rounding) / math.sqrt(spread), float(np.abs(residuals).max())

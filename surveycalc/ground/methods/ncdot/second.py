"""NCDOT's factor again, in binary arithmetic and with its own copy of the agency's radius."""

from collections.abc import Sequence

import numpy as np

from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.method import Recomputed, SecondFactor

_RADIUS_M = 6370944


def second_factor(settings: Settings, derivation: Derivation, basis: Sequence[Recomputed]) -> SecondFactor:
    by_name = {each.station.name: each for each in basis}
    three = [by_name[derivation.roles[role]] for role in ("begin", "middle", "end")]
    if derivation.figures["rule"] == "long":
        factor = np.average([_combined(each) for each in three], weights=[1, 4, 1])
    else:
        stations = [each.station for each in basis]
        heights = np.array(
            [(s.elevation_m, s.geoid.height_m) for s in stations if s.elevation_m is not None and s.geoid]
        )
        height = np.median(heights, axis=0).sum()
        factor = np.mean([_scale(each) for each in three]) / (1 + height / _RADIUS_M)
    # A value that falls on a half may round either way, so one in the last place is allowed.
    return SecondFactor(round(float(factor), 9), tolerance=1.01e-9)


def _scale(each: Recomputed) -> float:
    return float(each.station.published_scale or each.scale)


def _combined(each: Recomputed) -> float:
    if published := each.station.published_combined:
        return float(published)
    return _scale(each) / (1 + (each.station.ellipsoid_height_m or 0) / _RADIUS_M)

"""WSDOT's factor again, in binary arithmetic and with its own copy of the agency's radius."""

from collections.abc import Iterable, Sequence

import numpy as np

from surveycalc.geodesy.proj import by_proj
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.method import Recomputed, SecondFactor

_RADIUS_M = 6372000


def _midpoint(values: Iterable[float | None]) -> float:
    known = [value for value in values if value is not None]
    return (min(known) + max(known)) / 2


def second_factor(settings: Settings, derivation: Derivation, basis: Sequence[Recomputed]) -> SecondFactor:
    stations = [each.station for each in basis]
    if settings.scale_from == "latitude":
        latitude = np.array([_midpoint(each.latitude for each in basis)])
        longitude = np.array([stations[-1].longitude])
        scales, _ = by_proj(derivation.system.zone.crs).stretch(latitude, longitude, 90)
        scale = float(scales[0])
    else:
        scale = float(np.mean([float(each.station.published_scale or each.scale) for each in basis]))
    if derivation.figures["height_from"] == "ellipsoid":
        height = _midpoint(s.ellipsoid_height_m for s in stations)
    else:
        height = _midpoint(s.elevation_m for s in stations) + _midpoint(
            s.geoid.height_m for s in stations if s.geoid
        )
    factor = round(scale, 8) * round(1 / (1 + height / _RADIUS_M), 8)
    # A value that falls on a half may round either way, so one in the last place is allowed.
    return SecondFactor(round(factor, 8), tolerance=1.001e-8)

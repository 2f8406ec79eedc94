"""What other choices of station would do to an NCDOT project."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from surveycalc.errors import InputError
from surveycalc.geodesy.factors import ppm
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.ncdot import factor as ncdot

_TRIED = 5


@dataclass(frozen=True)
class Candidate:
    name: str
    chosen: bool
    factor: str
    worst_ppm: float | None
    largest_shift_m: float


def rank_candidates(settings: Settings, zone: Zone, control: Sequence[Control]) -> dict[str, list[Candidate]]:
    """For each role, the present station and those nearest its ideal place, the best effect first.

    A reference station is judged by the largest difference from grid, the others by the worst distortion.
    """
    present = ncdot.choose_roles(settings, control)
    ideal = ncdot.choose_roles(replace(settings, begin="", end="", reference="", middle=""), control)
    center = (present["begin"].point + present["end"].point) / 2
    factors = [station.combined for station in control if station.combined]
    limits = [min(factors), max(factors)] if factors else []
    outermost = [
        pick(control, key=key)
        for pick in (min, max)
        for key in (lambda s: s.northing_m, lambda s: s.easting_m)
    ]
    held = replace(
        settings, begin=present["begin"].name, end=present["end"].name, reference=present["reference"].name
    )
    ranked = {}
    for role in ncdot.ROLES:
        place = center
        if role in ("begin", "end"):
            place = min(
                (ideal["begin"].point, ideal["end"].point), key=lambda end: abs(end - present[role].point)
            )
        nearest = sorted(control, key=lambda station: abs(station.point - place))[:_TRIED]
        rows = []
        for name in dict.fromkeys(station.name for station in (present[role], *nearest)):
            try:
                system = ncdot.derive(replace(held, **{role: name}), zone, control).system  # type: ignore[arg-type]
            except InputError:  # this station cannot serve: it has no height, or is the other end
                continue
            worst = max((abs(ppm(factor / system.factor.combined)) for factor in limits), default=None)
            shift = max(ncdot.largest_shift_m(system, station) for station in outermost)
            rows.append(Candidate(name, name == present[role].name, f"{system.factor.value:f}", worst, shift))
        by_shift = role == "reference"
        ranked[role] = sorted(rows, key=lambda row: row.largest_shift_m if by_shift else row.worst_ppm or 0)
    return ranked

"""What other choices of station would do to an NCDOT project."""

from collections.abc import Sequence
from dataclasses import replace

from surveycalc.errors import InputError
from surveycalc.geodesy.factors import ppm
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.method import Candidate
from surveycalc.ground.methods.ncdot.checks import largest_shift_m
from surveycalc.ground.methods.ncdot.factor import ROLES, choose_roles, derive

_TRIED = 5


def rank_candidates(settings: Settings, zone: Zone, control: Sequence[Control]) -> dict[str, list[Candidate]]:
    """For each role, the present station and those nearest its ideal place, the best effect first.

    A reference station is judged by the largest difference from grid, the others by the worst distortion.
    """
    present = choose_roles(settings, control)
    suggested = choose_roles(replace(settings, begin="", end="", reference="", middle=""), control)
    ends = suggested["begin"].point, suggested["end"].point
    center = (present["begin"].point + present["end"].point) / 2
    factors = [station.combined for station in control if station.combined]
    extreme_factors = [min(factors), max(factors)] if factors else []
    by_northing = sorted(control, key=lambda station: station.northing_m)
    by_easting = sorted(control, key=lambda station: station.easting_m)
    outermost = by_northing[0], by_northing[-1], by_easting[0], by_easting[-1]
    held = replace(
        settings, begin=present["begin"].name, end=present["end"].name, reference=present["reference"].name
    )
    ranked = {}
    for role in ROLES:
        ideal = center
        if role in ("begin", "end"):
            ideal = min(ends, key=lambda end: abs(end - present[role].point))
        nearest = sorted(control, key=lambda station: abs(station.point - ideal))[:_TRIED]
        rows = []
        for name in dict.fromkeys(station.name for station in (present[role], *nearest)):
            try:
                system = derive(held.with_values({role: name}), zone, control).system
            except InputError:  # this station cannot serve: it has no height, or is the other end
                continue
            distortions = [abs(ppm(factor / system.factor.combined)) for factor in extreme_factors]
            rows.append(
                Candidate(
                    name=name,
                    chosen=name == present[role].name,
                    factor=f"{system.factor.value:f}",
                    worst_ppm=max(distortions, default=None),
                    largest_shift_m=max(largest_shift_m(system, station) for station in outermost),
                )
            )
        if role == "reference":
            ranked[role] = sorted(rows, key=lambda row: row["largest_shift_m"])
        else:
            ranked[role] = sorted(rows, key=lambda row: row["worst_ppm"] or 0)
    return ranked

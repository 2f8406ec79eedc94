"""Why two lists of the same points do not match. A point is northing + i·easting."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.factors import FACTOR_RANGE
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.compare.mistakes import Trial, conversion_trials, swapped, with_slips, zone_trials
from surveycalc.tasks.compare.recovery import Recovery, recover, scale_about

_MOST_MISTAKES = 3


@dataclass(frozen=True)
class Lists:
    """Matched points. The first list is trusted; `second` is in the unit it is supposed to be in."""

    names: Sequence[str]
    first_m: Complexes
    second: Complexes
    unit: Unit
    rounding: float
    tolerance: float
    zone: Zone | None = None
    system: GroundSystem | None = None
    first_is_ground: bool = False
    second_is_ground: bool = False
    stations_m: Mapping[str, complex] = field(default_factory=dict)
    """Other grid points that someone might have scaled about."""


@dataclass(frozen=True)
class Finding:
    words: str
    worst: float
    """The largest distance that is left unexplained, in the second list's unit."""


@dataclass(frozen=True)
class Diagnosis:
    verdict: str
    causes: list[Finding]
    """Every simplest explanation that fits, the closest first."""
    recovered: list[str]
    differences: Complexes
    """The second list less what it should be."""

    @property
    def is_match(self) -> bool:
        return not self.causes and not self.recovered


def diagnose(lists: Lists) -> Diagnosis:
    grid_m, trials = _trials(lists)
    differences = lists.second - next(trials).points / float(lists.unit.meters)
    worst = float(np.abs(differences).max())
    if worst <= lists.tolerance:
        return Diagnosis(
            f"They match within {_length(lists.tolerance, lists)}: the largest difference is {_length(worst, lists)}.",
            [],
            [],
            differences,
        )
    causes = _named_causes(lists)
    recovered = []
    verdict = f"They differ by up to {_length(worst, lists)}. "
    if causes:
        verdict += (
            "One cause fits."
            if len(causes) == 1
            else "These causes fit equally; points farther apart may tell them apart."
        )
    else:
        verdict += f"None of the usual mistakes fits within {_length(lists.tolerance, lists)}."
        if not lists.system:
            verdict += " Without a ground system, a missing, inverted or doubled factor shows only as a fitted factor."
        recovered = [*_shift_or_outlier(lists, differences), *_recovered(lists, grid_m)]
    return Diagnosis(verdict, causes, recovered, differences)


def _length(value: float, lists: Lists) -> str:
    return f"{fixed(value, 4 if value < 1 else 3)} {lists.unit}"


def _trials(lists: Lists) -> tuple[Complexes, Iterator[Trial]]:
    """The first list on the grid, and trials in meters. The first trial has no mistake."""
    system = lists.system
    grid = lists.first_m
    ground = lists.first_m
    if system and lists.first_is_ground:
        northing, easting = system.to_grid(ground.real, ground.imag)
        grid = northing + 1j * easting
    elif system:
        northing, easting = system.to_ground(grid.real, grid.imag)
        ground = northing + 1j * easting

    def trials() -> Iterator[Trial]:
        if system:
            known = {**dict(zip(lists.names, grid.tolist(), strict=True)), **lists.stations_m}
            start = grid if lists.second_is_ground else ground
            yield from conversion_trials(
                system, start, lists.second_is_ground, lists.second * float(lists.unit.meters), known
            )
        else:
            yield Trial((), grid)
        if lists.zone:
            yield from zone_trials(lists.zone, grid)

    return grid, trials()


def _named_causes(lists: Lists) -> list[Finding]:
    fits = []
    for trial in _trials(lists)[1]:
        # One point rules out nearly every trial, at no cost however long the lists are.
        for index, slip in enumerate(with_slips(Trial(trial.mistakes, trial.points[:1]), lists.unit)):
            if (
                len(slip.mistakes) <= _MOST_MISTAKES
                and abs(slip.points[0] - lists.second[0]) <= lists.tolerance
            ):
                whole = list(with_slips(trial, lists.unit))[index]
                if (worst := float(np.abs(whole.points - lists.second).max())) <= lists.tolerance:
                    fits.append((len(slip.mistakes), worst, listed(slip.mistakes)))
    fewest = min((count for count, _, _ in fits), default=0)
    return [
        Finding(f"In the second list, {words}.", worst)
        for count, worst, words in sorted(fits)
        if count == fewest
    ]


def _pair(point: complex, places: int = 3) -> str:
    return f"N {fixed(point.real, places)}, E {fixed(point.imag, places)}"


def _shift_or_outlier(lists: Lists, differences: Complexes) -> Iterator[str]:
    if len(differences) < 2:
        return
    mean = complex(differences.mean())
    apart = np.abs(differences) > lists.tolerance
    if (worst := float(np.abs(differences - mean).max())) <= lists.tolerance:
        words = f"Every point is shifted by {_pair(mean)} {lists.unit} (residual {_length(worst, lists)}): an offset"
        system = lists.system
        if system and system.factor.combined != 1:
            factor = system.factor.combined
            grid_origin = complex(system.origin.northing, system.origin.easting)
            origin = grid_origin * system.grid_unit.to(lists.unit, 1.0)
            kept = 1 - 1 / factor if lists.second_is_ground else 1 - factor
            sigma = lists.rounding / len(differences) ** 0.5 / abs(kept)
            words += f", or another scale origin, near grid {_pair(origin + mean / kept, 0)} ± {sigma:.0f} {lists.unit}"
        yield f"{words}."
    elif apart.sum() <= len(apart) / 2:
        names = [lists.names[index] for index in np.flatnonzero(apart).tolist()]
        yield f"The other points match, so look at {listed(names)} alone."


def _plausible(scale: float) -> bool:
    return FACTOR_RANGE[0] <= scale <= FACTOR_RANGE[1]


def _factors(scale: float, sigma: float) -> str:
    return f"{scale:.10f} ± {sigma:.10f} ({sigma * 1e6:.3f} ppm) from grid to the second list, and {1 / scale:.10f} back"


def _recovered(lists: Lists, grid_m: Complexes) -> Iterator[str]:
    """What the points themselves say of the second list's system."""
    units = dict.fromkeys((lists.unit, Unit.METER, Unit.US_FOOT))
    for swap, unit in product((False, True), units):
        first = grid_m / float(unit.meters)
        second = swapped(lists.second) if swap else lists.second
        fit = recover(first, second, lists.rounding)
        findings = list(_about_known_origins(lists, first, second, unit=unit, fit=fit))
        if fit and _plausible(fit.scale) and fit.worst <= lists.tolerance:
            findings.insert(0, _free_fit(lists, fit, unit))
        if findings:
            slips = []
            if unit is not lists.unit:
                slips.append(f"in {unit.label}")
            if swap:
                slips.append("with northing and easting swapped")
            if slips:
                yield f"The second list fits only {listed(slips)}."
            yield from findings
            return
    fit = recover(grid_m / float(lists.unit.meters), lists.second, lists.rounding)
    if fit is None:
        yield "A factor and an origin can be recovered only from two or more points."
    elif fit.worst_with_rotation <= lists.tolerance < fit.worst and len(lists.names) > 2:
        yield f"The second list is rotated by {fit.rotation_degrees:.6f}° clockwise, which no grid-to-ground factor does."
    else:
        yield f"No factor and origin fit: the best, at a scale of {fit.scale:.6f}, leaves {_length(fit.worst, lists)}."


def _free_fit(lists: Lists, fit: Recovery, unit: Unit) -> str:
    words = f"Fitted to {len(lists.names):,} points, the factor is {_factors(fit.scale, fit.scale_sigma)}"
    words += f"; residual {_length(fit.worst, lists)}."
    if fit.origin is None:
        return f"{words} That cannot be told from 1, so no origin can be found."
    words += f" If no offset was added, the origin is {_pair(fit.origin, 1)} ± {fit.origin_sigma:.1f} {unit}."
    words += f" Equally, it is scaled about 0, 0 with {_pair(fit.shift)} {unit} added."
    return words + (" Two points leave almost no check on this." if len(lists.names) == 2 else "")


def _about_known_origins(
    lists: Lists, first: Complexes, second: Complexes, *, unit: Unit, fit: Recovery | None
) -> Iterator[str]:
    """A known origin fixes the factor far better than a free one."""
    wsdot = unit.from_meters(100_000.0) * (1 + 1j)
    tries = {"about 0, 0": (0j, 0j), "about 0, 0, with 100,000 m added as WSDOT does,": (0j, wsdot)}
    if fit and fit.origin is not None:
        nearest = int(np.argmin(np.abs(first - fit.origin)))
        tries[f"about {lists.names[nearest]}"] = complex(first[nearest]), 0j
    for words, (origin, offset) in tries.items():
        scale, sigma, worst = scale_about(first, second - offset, origin, lists.rounding)
        if _plausible(scale) and worst <= lists.tolerance:
            yield f"Scaling {words} fits, with a factor of {_factors(scale, sigma)}; residual {_length(worst, lists)}."

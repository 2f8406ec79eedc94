"""Least-squares adjustment of a horizontal network."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from surveycalc.errors import InputError, listed
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.units import Floats
from surveycalc.traverse.approximate import approximate
from surveycalc.traverse.cofactors import factorize, selected_inverse, undetermined
from surveycalc.traverse.grid_lines import Grid
from surveycalc.traverse.network import MOST_STATIONS, SECOND, Instrument, Network, Observation

_MOST_PASSES = 20
_SETTLED_M = 1e-5


@dataclass(frozen=True)
class Adjustment:
    """Covariances are a priori. Weighted control follows the observations in the residuals."""

    names: list[str]
    points: Complexes
    covariances: Floats
    """Of each station: σ²(N), σ²(E), and their covariance."""
    labels: list[str]
    residuals: Floats
    sigmas: Floats
    redundancies: Floats
    freedom: int
    pair_covariances: Floats
    """Of each pair's difference."""
    hidden: frozenset[str]
    """Azimuth marks: they have a direction but no position."""

    @property
    def reference_variance(self) -> float:
        return float(np.sum((self.residuals / self.sigmas) ** 2)) / self.freedom if self.freedom else 1.0

    @property
    def deviations(self) -> Floats:
        """Each station's σ(N) and σ(E), scaled by the reference variance."""
        return np.sqrt(self.covariances[:, :2] * self.reference_variance)


def _mark_distances(network: Network) -> list[Observation]:
    """An azimuth mark is seen from one station only. Any distance pins it without touching the rest."""
    seen_from = defaultdict(set)
    aimed = set()
    ruled_out = set(network.given)
    for o in network.observations:
        ruled_out.add(o.at)
        if o.kind == "distance":
            ruled_out.add(o.to)
        elif o.kind == "azimuth":
            aimed.add(o.to)
        seen_from[o.to].add(o.at)
        seen_from[o.back].add(o.at)
    marks = sorted(name for name in aimed - ruled_out if len(seen_from[name]) == 1)
    return [
        Observation(kind="distance", at=next(iter(seen_from[name])), to=name, value=1000, sigma=0.01)
        for name in marks
    ]


class _Equations:
    """The observation equations. Each row has seven slots: N and E of at, to and back, and an orientation."""

    def __init__(
        self, observations: Sequence[Observation], network: Network, names: list[str], grid: Grid | None
    ) -> None:
        index = {name: i for i, name in enumerate(names)}
        groups = dict[str, int]()
        self.at, self.to, self.back = np.array(
            [(index[o.at], index[o.to], index[o.back or o.to]) for o in observations]
        ).T
        self.values = np.array([o.value for o in observations])
        kinds = np.array([o.kind for o in observations])
        self.is_distance = kinds == "distance"
        self.is_angle = kinds == "angle"
        self.is_direction = kinds == "direction"
        self.group = np.array(
            [groups.setdefault(o.group, len(groups)) if o.kind == "direction" else -1 for o in observations]
        )
        givens = [network.given.get(name) for name in names]
        sigmas = [(given.sigma_north, given.sigma_east) if given else (None, None) for given in givens]
        self.control_sigmas = np.array(sigmas, float).ravel()
        self.stated = np.array([o.sigma for o in observations], float)
        free = self.control_sigmas != 0
        self.count = int(free.sum())
        self.orientations = np.zeros(len(groups) + 1)
        self.column = np.where(free, np.cumsum(free) - 1, -1)
        slots = [
            self.column[2 * station + axis] for station in (self.at, self.to, self.back) for axis in (0, 1)
        ]
        self.slots = np.column_stack([*slots, np.where(self.is_direction, self.count + self.group, -1)])
        self.slots[~self.is_angle, 4:6] = -1
        self.weighted = np.flatnonzero(self.control_sigmas > 0)
        control_slots = np.full((len(self.weighted), 7), -1)
        control_slots[:, 0] = self.column[self.weighted]
        self.slots = np.vstack([self.slots, control_slots])
        self.size = self.count + len(groups)
        self.grid = grid
        self.heights = (
            np.array([grid.heights_m.get(name, grid.usual_height_m) for name in names]) if grid else None
        )

    def sigmas(self, points: Complexes, instrument: Instrument) -> Floats:
        ahead = np.abs(points[self.to] - points[self.at])
        behind = np.abs(points[self.back] - points[self.at])
        centering = instrument.centering_m
        angle = instrument.angle_seconds * SECOND
        linear = np.hypot(instrument.distance_m + instrument.ppm * 1e-6 * ahead, centering * math.sqrt(2))
        across = np.abs(points[self.to] - points[self.back]) / (ahead * behind)
        turned = np.sqrt(angle**2 + centering**2 * (ahead**-2 + behind**-2 + across**2))
        pointed = np.sqrt(np.where(self.is_direction, angle**2 / 2, angle**2) + 2 * (centering / ahead) ** 2)
        usual = np.where(self.is_distance, linear, np.where(self.is_angle, turned, pointed))
        return np.concatenate(
            [np.where(np.isnan(self.stated), usual, self.stated), self.control_sigmas[self.weighted]]
        )

    def linearized(self, points: Complexes, start: Complexes, orient: bool) -> tuple[Floats, Floats]:
        """The derivatives in each slot, and computed less observed."""
        at = points[self.at]
        to = points[self.to]
        back = points[self.back]
        ahead = to - at
        behind = back - at
        factor = np.ones(len(at))
        angle = np.angle(ahead) - np.where(self.is_angle, np.angle(behind), 0)
        if self.grid and self.heights is not None:
            factor = self.grid.combined_factors(at, to, (self.heights[self.at] + self.heights[self.to]) / 2)
            # An azimuth is a grid azimuth of the chord already.
            ahead_bend = np.where(self.is_angle | self.is_direction, self.grid.arc_to_chord(at, to), 0)
            behind_bend = np.where(self.is_angle, self.grid.arc_to_chord(at, back), 0)
            angle += ahead_bend - behind_bend
        if orient:
            self.orientations[self.group] = np.where(self.is_direction, angle - self.values, 0)
        angle = (angle - self.orientations[self.group] - self.values + math.pi) % math.tau - math.pi
        forward = np.where(self.is_distance, ahead / np.abs(ahead) / factor, 1j * ahead / np.abs(ahead) ** 2)
        backward = np.where(self.is_angle, -1j * behind / np.abs(behind) ** 2, 0)
        parts = [
            part
            for gradient in (-forward - backward, forward, backward)
            for part in (gradient.real, gradient.imag)
        ]
        derivatives = np.vstack(
            [np.column_stack([*parts, -np.ones(len(at))]), np.ones((len(self.weighted), 7))]
        )
        misfits = np.where(self.is_distance, np.abs(ahead) / factor - self.values, angle)
        control_misfits = (points - start).view(float)[self.weighted]
        return derivatives * (self.slots >= 0), np.concatenate([misfits, control_misfits])

    def matrix(self, derivatives: Floats) -> Any:
        rows, slots = np.nonzero(self.slots >= 0)
        return sparse.csr_array(
            (derivatives[rows, slots], (rows, self.slots[rows, slots])), (len(self.slots), self.size)
        )


def _starting_points(network: Network, observations: Sequence[Observation]) -> tuple[list[str], Complexes]:
    observed = dict.fromkeys(name for o in observations for name in (o.at, o.back, o.to) if name)
    if len(observed) > MOST_STATIONS:
        raise InputError(
            f"{len(observed):,} stations are more than the limit of {MOST_STATIONS:,} an adjustment."
        )
    loose = [
        name
        for name, given in network.given.items()
        if name not in observed and None in (given.sigma_north, given.sigma_east)
    ]
    if loose:
        raise InputError(f"{listed(loose, 10)}: no observation connects this to the network.")
    found = approximate(
        observations, {name: g.point for name, g in network.given.items() if name in observed}
    )
    for o in observations:
        for other in (o.to, o.back):
            if other and abs(found[other] - found[o.at]) < 1e-4:
                raise InputError(f"{o.label}: {o.at} and {other} are at the same place.")
    names = [
        *(name for name in network.given if name in observed),
        *(name for name in observed if name not in network.given),
    ]
    return names, np.array([found[name] for name in names])


def adjust(
    network: Network, instrument: Instrument, grid: Grid | None = None, pairs: Sequence[tuple[str, str]] = ()
) -> Adjustment:
    if not network.observations:
        raise InputError("There is no observation to adjust.")
    marks = _mark_distances(network)
    observations = [*network.observations, *marks]
    names, start = _starting_points(network, observations)
    if unknown := sorted({name for pair in pairs for name in pair} - set(names)):
        raise InputError(f"{listed(unknown)}: not in the network, so no relative precision can be given.")
    equations = _Equations(observations, network, names, grid)
    points = start.copy()
    if not equations.count:
        raise InputError("Every station is fixed, so there is nothing to adjust.")
    free = np.flatnonzero(equations.column >= 0)
    for iteration in range(_MOST_PASSES):
        sigmas = equations.sigmas(points, instrument)  # they depend on the lengths of the sights
        derivatives, misfits = equations.linearized(points, start, orient=iteration == 0)
        if iteration == 0:
            _require_determined(equations, derivatives, names)
        derivatives /= sigmas[:, None]
        design = equations.matrix(derivatives)
        try:
            factor = factorize(design.T @ design)
        except RuntimeError:  # the geometry has collapsed on the way
            raise _convergence_error(observations, misfits / sigmas) from None
        step = factor.solve(design.T @ (-misfits / sigmas))
        if iteration == 0:
            first_misfits = misfits / sigmas
        if not np.abs(step).max() < 1e7:
            raise _convergence_error(observations, first_misfits)
        points.view(float)[free] += step[: equations.count]
        equations.orientations[:-1] += step[equations.count :]
        if np.abs(step[: equations.count]).max() < _SETTLED_M:
            break
    else:
        raise _convergence_error(observations, first_misfits)
    covariances, leverage = _cofactors(equations, factor, derivatives)
    kept = np.r_[: len(network.observations), len(observations) : len(sigmas)]
    control = [
        f"{'Easting' if slot % 2 else 'Northing'} of {names[slot // 2]}" for slot in equations.weighted
    ]
    return Adjustment(
        names=names,
        points=points,
        covariances=covariances,
        labels=[*(o.label for o in network.observations), *control],
        residuals=equations.linearized(points, start, orient=False)[1][kept],
        sigmas=sigmas[kept],
        redundancies=np.clip(1 - leverage, 0, 1)[kept],
        freedom=len(sigmas) - equations.size,
        pair_covariances=np.array(
            [_pair_covariance(equations, factor, *map(names.index, pair)) for pair in pairs]
        ).reshape(-1, 3),
        hidden=frozenset(mark.to for mark in marks),
    )


def _require_determined(equations: _Equations, derivatives: Floats, names: Sequence[str]) -> None:
    columns = undetermined(equations.matrix(derivatives))
    if not len(columns):
        return
    free = np.flatnonzero(equations.column >= 0)
    stations = dict.fromkeys(names[free[column] // 2] for column in columns if column < equations.count)
    raise InputError(
        f"Too little control or too few observations: {listed(list(stations), 10)} can still move."
    )


def _convergence_error(observations: Sequence[Observation], misfits: Floats) -> InputError:
    worst = [
        observations[index].label
        for index in np.argsort(-np.abs(np.nan_to_num(misfits[: len(observations)])))[:3]
    ]
    return InputError(
        f"The adjustment does not converge. Look for a blunder or a bad approximate position near: {listed(worst)}."
    )


def _cofactors(equations: _Equations, factor: Any, derivatives: Floats) -> tuple[Floats, Floats]:
    """Each station's covariance, and each observation's leverage aQaᵀ."""
    one, other = np.triu_indices(7)
    rows, which = np.nonzero((equations.slots[:, one] >= 0) & (equations.slots[:, other] >= 0))
    north = equations.column[0::2]
    east = equations.column[1::2]
    first = np.concatenate([north, east, north])
    second = np.concatenate([north, east, east])
    free = (first >= 0) & (second >= 0)
    entries = selected_inverse(
        factor,
        np.concatenate([equations.slots[rows, one[which]], first[free]]),
        np.concatenate([equations.slots[rows, other[which]], second[free]]),
    )
    terms = (
        entries[: len(rows)]
        * derivatives[rows, one[which]]
        * derivatives[rows, other[which]]
        * np.where(one == other, 1, 2)[which]
    )
    covariances = np.zeros(len(free))
    covariances[free] = entries[len(rows) :]
    return covariances.reshape(3, -1).T, np.bincount(rows, terms, len(derivatives)).astype(float)


def _pair_covariance(equations: _Equations, factor: Any, one: int, other: int) -> list[float]:
    difference = np.zeros((equations.size + 1, 2))  # a fixed coordinate's column, −1, is the spare last row
    for axis in (0, 1):
        difference[equations.column[2 * one + axis], axis] -= 1
        difference[equations.column[2 * other + axis], axis] += 1
    covariance = difference[:-1].T @ factor.solve(difference[:-1])
    return [covariance[0, 0], covariance[1, 1], covariance[0, 1]]

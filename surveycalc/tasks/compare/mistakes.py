"""The usual mistakes between two lists of coordinates, each as what it would do to the first list.

A point is northing + i·easting.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from surveycalc.geodesy.catalog import search_zones
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.system import GroundSystem

_FEET = float(Unit.US_FOOT.meters / Unit.INTERNATIONAL_FOOT.meters)
_POWERS = {
    1: "",
    0: "the factor was not applied",
    -1: "the factor was inverted",
    2: "the factor was applied twice",
}


@dataclass(frozen=True)
class Trial:
    """What the second list would be, in its own unit, after these mistakes."""

    mistakes: tuple[str, ...]
    points: Complexes

    def then(self, mistake: str, points: Complexes) -> "Trial":
        return Trial((*self.mistakes, mistake), points)


def swapped(points: Complexes) -> Complexes:
    exchanged: Complexes = points.imag + 1j * points.real
    return exchanged


def conversion_trials(
    system: GroundSystem,
    start_m: Complexes,
    to_ground: bool,
    second_m: Complexes,
    known_m: Mapping[str, complex],
) -> Iterator[Trial]:
    """Every way to get the conversion right or wrong, in meters. `known_m` are grid points that could be an origin."""
    factor = system.factor.combined
    origin = system.origin_m
    typed = complex(system.offset.northing, system.offset.easting)
    offset = typed * float(system.offset.unit.meters)
    offsets = {"": offset}
    if offset:
        offsets["the offset is missing"] = 0
        offsets |= {
            f"the offset was taken as {unit.label}": typed * float(unit.meters)
            for unit in Unit
            if unit is not system.offset.unit
        }
    origins = {"": origin, **({"it was scaled about 0, 0": 0j} if origin else {})}
    if factor != 1 and known_m:
        grid, ground = (start_m, second_m) if to_ground else (second_m, start_m)
        implied = complex(np.mean(ground - offset - grid / factor)) / (1 - 1 / factor)
        name = min(known_m, key=lambda name: abs(known_m[name] - implied))
        if abs(known_m[name] - origin) > 0.01:
            origins[f"it was scaled about {name}"] = known_m[name]
    for (power, how), (where, about), (what, added) in product(
        _POWERS.items(), origins.items(), offsets.items()
    ):
        points = (
            about + (start_m - about) / factor**power + added
            if to_ground
            else about + (start_m - added - about) * factor**power
        )
        if power or not where:
            yield Trial(tuple(filter(None, (how, where, what))), points)


def zone_trials(zone: Zone, grid_m: Complexes) -> Iterator[Trial]:
    """The same places on the grid of each zone nearby, in meters."""
    with np.errstate(all="ignore"):
        latitude, longitude = zone.projection.to_geographic(grid_m.real, grid_m.imag)
        others = [known for known in search_zones("") if known.code not in (zone.code, zone.state_plane)]
        if (defined := defined_zones().get(zone.code)) and defined.earlier:
            others.append(defined.earlier)
        for other in others:
            if other.extent.degrees_outside(latitude[:1], longitude[:1])[0] < 5:
                northing, easting = other.projection.to_grid(latitude, longitude)
                yield Trial((f"it is on the grid of {other.label}",), northing + 1j * easting)


def with_slips(trial: Trial, unit: Unit) -> Iterator[Trial]:
    """A trial in meters, as it would be written in `unit`: rightly, in another unit, and with the axes swapped."""
    right = Trial(trial.mistakes, trial.points / float(unit.meters))
    units = [
        right,
        *(
            right.then(f"it is in {other.label}", trial.points / float(other.meters))
            for other in Unit
            if other is not unit
        ),
    ]
    # Feet that were converted to or from meters with the other foot.
    if unit is not Unit.US_FOOT:
        units.append(right.then("international feet were taken as US survey feet", right.points * _FEET))
    if unit is not Unit.INTERNATIONAL_FOOT:
        units.append(right.then("US survey feet were taken as international feet", right.points / _FEET))
    for variant in units:
        yield variant
        yield variant.then("northing and easting are swapped", swapped(variant.points))

"""An alignment: its elements, its stationing, and the point at a station and offset."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from surveycalc.alignment.elements import Element, advance
from surveycalc.alignment.notation import format_station
from surveycalc.errors import InputError
from surveycalc.geodesy.angles import format_dms
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.units import Floats

TOLERANCE = 0.0005
"""Half the last printed digit: a station that prints as the end is the end."""
MOST_ELEMENTS = 2000
_LEAST_GAP = 0.001
_LEAST_KINK = math.radians(1 / 3600)


class AlignmentRecord(TypedDict):
    """An alignment as it is stored, without its name."""

    unit: str
    start_station: float
    elements: list[list[float]]
    """Each element's northing, easting, azimuth, length, and curvature at its start and end."""
    equations: list[list[float]]
    """Each equation's distance from the beginning, and its station ahead."""


@dataclass(frozen=True)
class Region:
    """A stretch of unbroken stationing, between equations. `start` and `end` are distances from the beginning."""

    start: float
    end: float
    first_station: float

    @property
    def last_station(self) -> float:
        return self.first_station + self.end - self.start


@dataclass(frozen=True)
class Nodes:
    """The ends of every element's pieces. A joint has two, so that a gap or a kink stays as it was given."""

    distance: Floats
    point: Complexes
    azimuth: Floats
    curvature: Floats
    rate: Floats
    starts_piece: NDArray[np.bool_]

    def after(self, node: NDArray[np.intp], along: Floats) -> tuple[Complexes, Complexes]:
        """The point and the unit tangent at a distance past each node."""
        azimuth = self.azimuth[node]
        curvature = self.curvature[node]
        rate = self.rate[node]
        tangent = np.exp(1j * (azimuth + along * (curvature + along * rate / 2)))
        return self.point[node] + advance(azimuth, curvature, rate, along), tangent


@dataclass(frozen=True)
class Alignment:
    name: str
    unit: str
    """m, usft or ift; "ft" for a foot of unknown kind; or nothing."""
    start_station: float
    elements: tuple[Element, ...]
    equations: tuple[tuple[float, float], ...] = ()
    """Each equation's distance from the beginning, and its station ahead."""

    def __post_init__(self) -> None:
        if not 0 < len(self.elements) <= MOST_ELEMENTS:
            raise InputError(f"An alignment needs from 1 to {MOST_ELEMENTS:,} elements.")
        if any(region.end < region.start - TOLERANCE for region in self.regions):
            raise InputError("A station equation lies off the alignment, or before the one ahead of it.")

    @cached_property
    def joints(self) -> list[float]:
        """The distance to each element's start, and to the end."""
        return [0.0, *np.cumsum([element.length for element in self.elements]).tolist()]

    @property
    def length(self) -> float:
        return self.joints[-1]

    @cached_property
    def regions(self) -> list[Region]:
        breaks = [(0.0, self.start_station), *self.equations, (self.length, 0.0)]
        return [Region(start, end, station) for (start, station), (end, _) in pairwise(breaks)]

    @cached_property
    def nodes(self) -> Nodes:
        parts = []
        for element, start in zip(self.elements, self.joints, strict=False):
            along, point, azimuth, curvature = element.nodes()
            parts.append(
                (
                    start + along,
                    point,
                    azimuth,
                    curvature,
                    np.full(len(along), element.rate),
                    along < along[-1],
                )
            )
        return Nodes(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    def require_unit(self, unit: str) -> None:
        """Stations are lengths in the plans' unit, so an alignment is never converted."""
        units = {self.unit, str(unit)} - {""}
        if len(units) > 1 and ("m" in units or "ft" not in units):
            raise InputError(f"{self.name} is in {self.unit}, but the coordinates are in {unit}.")

    def written(self, station: float) -> str:
        return format_station(station, self.unit == "m")

    def _regions_of(self, station: float) -> list[int]:
        return [
            n
            for n, r in enumerate(self.regions, 1)
            if r.first_station - TOLERANCE <= station <= r.last_station + TOLERANCE
        ]

    def distance_of(self, station: float, region: int = 0) -> float:
        """How far a station is from the beginning. `region` counts from 1, and chooses where stations repeat."""
        found = {
            n: self.regions[n - 1].start + station - self.regions[n - 1].first_station
            for n in self._regions_of(station)
        }
        if region in found:
            return found[region]
        is_one_place = bool(found) and max(found.values()) - min(found.values()) <= 2 * TOLERANCE
        if not region and is_one_place:
            return min(found.values())
        text = self.written(station)
        if found:
            choices = " or ".join(f"{text} R{number}" for number in found)
            raise InputError(
                f"{text} {'is not in that region' if region else 'occurs twice'}. Write {choices}."
            )
        for back, ahead in pairwise(self.regions):
            if back.last_station < station < ahead.first_station:
                equation = (
                    f"{self.written(back.last_station)} back = {self.written(ahead.first_station)} ahead"
                )
                raise InputError(f"{text} does not exist: it is inside the gap of the equation {equation}.")
        span = f"{self.written(self.start_station)} to {self.written(self.regions[-1].last_station)}"
        end = "beginning" if station < self.start_station else "end"
        raise InputError(f"{text} is off the {end} of {self.name}, which runs from {span}.")

    def stations_at(self, distance: Floats) -> tuple[Floats, NDArray[np.intp]]:
        """Each distance's station, and its region where that station occurs twice; otherwise 0."""
        starts, firsts = np.array([(region.start, region.first_station) for region in self.regions]).T
        index = np.maximum(np.searchsorted(starts, distance, "right") - 1, 0)
        station = firsts[index] + distance - starts[index]
        count = sum(
            (r.first_station - TOLERANCE <= station) & (station <= r.last_station + TOLERANCE)
            for r in self.regions
        )
        return station, np.where(np.asarray(count) > 1, index + 1, 0)

    def label_at(self, distance: float) -> str:
        station, region = self.stations_at(np.array([distance]))
        return self.written(float(station[0])) + (f" R{region[0]}" if region[0] else "")

    def points_at(self, distance: Floats, offset: Floats | float = 0) -> Complexes:
        """At an angle point, the offset is square to the element ahead."""
        starts = np.flatnonzero(self.nodes.starts_piece)
        node = starts[np.maximum(np.searchsorted(self.nodes.distance[starts], distance, "right") - 1, 0)]
        point, tangent = self.nodes.after(node, distance - self.nodes.distance[node])
        points: Complexes = point + 1j * tangent * offset
        return points

    def breaks(self) -> list[str]:
        """Each joint where the elements do not meet, or are not tangent."""
        found = []
        for (back, ahead), distance in zip(pairwise(self.elements), self.joints[1:], strict=False):
            gap = abs(ahead.start - back.end)
            if gap >= _LEAST_GAP:
                found.append(f"Gap of {gap:.3f} at {self.label_at(distance)}; stationing does not count it.")
            kink = math.remainder(ahead.azimuth - back.azimuth - back.turn, math.tau)
            if abs(kink) >= _LEAST_KINK:
                angle = format_dms(abs(math.degrees(kink)), 0)
                found.append(
                    f"Kink of {angle} {'right' if kink > 0 else 'left'} at {self.label_at(distance)}."
                )
        return found

    def record(self) -> AlignmentRecord:
        """As plain data, for storage."""
        elements = [
            [e.start.real, e.start.imag, e.azimuth, e.length, e.start_curvature, e.end_curvature]
            for e in self.elements
        ]
        return {
            "unit": self.unit,
            "start_station": self.start_station,
            "elements": elements,
            "equations": [list(pair) for pair in self.equations],
        }

    @classmethod
    def from_record(cls, name: str, record: AlignmentRecord) -> "Alignment":
        elements = tuple(Element(complex(north, east), *rest) for north, east, *rest in record["elements"])
        equations = tuple((distance, ahead) for distance, ahead in record["equations"])
        return cls(
            name=name,
            unit=record["unit"],
            start_station=record["start_station"],
            elements=elements,
            equations=equations,
        )


def equations_from_stations(
    start_station: float, pairs: list[tuple[float, float]]
) -> tuple[tuple[float, float], ...]:
    """From each equation's station back and ahead, in order along the alignment."""
    equations = []
    distance = 0.0
    station = start_station
    for back, ahead in pairs:
        distance = distance + back - station
        station = ahead
        equations.append((distance, ahead))
    return tuple(equations)

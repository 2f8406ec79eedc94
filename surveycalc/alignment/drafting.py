"""What a plan shows of an alignment: its line as arcs, its station ticks and its curve data."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from surveycalc.alignment.elements import Element, advance
from surveycalc.alignment.model import TOLERANCE, Alignment

_MOST_SPIRAL_ARCS = 200


@dataclass(frozen=True)
class Curve:
    """An arc or a spiral. `start` is its distance from the beginning of the alignment."""

    name: str
    element: Element
    start: float

    @property
    def chord(self) -> float:
        return abs(self.element.end - self.element.start)

    @property
    def tangents(self) -> tuple[float, float] | None:
        """From its start to the PI, and from the PI to its end. A half circle or more has no PI."""
        turn = self.element.turn
        if not 1e-9 < abs(turn) < math.pi - 1e-6:
            return None
        at_zero = Element(
            0j, 0, self.element.length, self.element.start_curvature, self.element.end_curvature
        )
        end = at_zero.end
        return end.real - end.imag / math.tan(turn), end.imag / math.sin(turn)

    @property
    def degree(self) -> float:
        """An arc's degree of curve, by the arc definition: the degrees that it turns in 100 feet."""
        return math.degrees(100 * abs(self.element.start_curvature))


def curves(alignment: Alignment) -> list[Curve]:
    """Arcs are C1, C2 and so on, and spirals S1, S2."""
    counts = {"curve": 0, "spiral": 0}
    found = []
    for element, start in zip(alignment.elements, alignment.joints, strict=False):
        if element.kind in counts:
            counts[element.kind] += 1
            found.append(Curve(f"{element.kind[0].upper()}{counts[element.kind]}", element, start))
    return found


def arcs(alignment: Alignment) -> list[tuple[complex, float]]:
    """Each vertex, and the radians that the line turns to the right on its way to the next.

    Tangents and arcs are exact. A spiral is a chain of arcs that stays within TOLERANCE of it.
    """
    vertices: list[tuple[complex, float]] = []
    for element in alignment.elements:
        if vertices and abs(vertices[-1][0] - element.start) < 1e-6:
            vertices.pop()
        vertices += [*_element_arcs(element), (element.end, 0.0)]
    return vertices


def _element_arcs(element: Element) -> list[tuple[complex, float]]:
    if element.kind != "spiral":
        count = math.ceil(abs(element.turn) / (math.pi / 2)) or 1
        turn = element.turn / count
        chord = 2 * math.sin(turn / 2) / element.start_curvature if turn else element.length
        steps = [cmath.rect(chord, element.azimuth + turn * (n + 0.5)) for n in range(count)]
        return [(element.start + sum(steps[:n]), turn) for n in range(count)]
    # An arc through the ends of a piece of length l is at most rate·l³ / 125 from it.
    longest = (100 * TOLERANCE / abs(element.rate)) ** (1 / 3)
    count = max(min(math.ceil(element.length / longest), _MOST_SPIRAL_ARCS), len(element.nodes()[0]))
    along = np.linspace(0, element.length, count + 1)
    curvature = element.start_curvature + element.rate * along
    azimuth = element.azimuth + (element.start_curvature + curvature) / 2 * along
    chords = advance(azimuth[:-1], curvature[:-1], np.array(element.rate), np.diff(along))
    starts = element.start + np.cumsum(chords) - chords
    return list(zip(starts.tolist(), np.diff(azimuth).tolist(), strict=True))


def round_stations(alignment: Alignment, interval: float) -> list[tuple[float, float]]:
    """Each station that is a multiple of the interval, after its distance from the beginning."""
    found = []
    for region in alignment.regions:
        first = math.ceil((region.first_station - TOLERANCE) / interval)
        last = math.floor((region.last_station + TOLERANCE) / interval)
        for count in range(first, last + 1):
            distance = region.start + count * interval - region.first_station
            # At an equation, the place belongs to the region ahead.
            if distance < region.end - TOLERANCE or region is alignment.regions[-1]:
                found.append((max(distance, region.start), count * interval))
    return found


def square_to(alignment: Alignment, distances: list[float]) -> list[tuple[complex, complex]]:
    """The point at each distance, and the unit direction to its right."""
    along = np.array(distances, float)
    points = alignment.points_at(along)
    return list(zip(points.tolist(), (alignment.points_at(along, 1.0) - points).tolist(), strict=True))

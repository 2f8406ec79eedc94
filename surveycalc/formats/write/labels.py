"""Placing names on a plan or map so that none covers another."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

_CELL = 24.0
"""Boxes are filed by the squares of this size that they touch, so that a crowded plan is no slower to search."""
_MOST_CELLS = 400
_LINE_STEP = 3.0


class Box(NamedTuple):
    """A rectangle on the page, in any one unit. Its y may run up or down."""

    min_x: float
    min_y: float
    max_x: float
    max_y: float

    @classmethod
    def around(cls, center: complex, width: float, height: float) -> "Box":
        x, y = center.real, center.imag
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @property
    def width(self) -> float:
        return self.max_x - self.min_x

    @property
    def height(self) -> float:
        return self.max_y - self.min_y

    @property
    def center(self) -> complex:
        return complex(self.min_x + self.max_x, self.min_y + self.max_y) / 2

    def touches(self, other: "Box") -> bool:
        return not (
            self.max_y < other.min_y
            or self.min_y > other.max_y
            or self.max_x < other.min_x
            or self.min_x > other.max_x
        )

    def holds(self, other: "Box") -> bool:
        return (
            self.min_x <= other.min_x
            and self.min_y <= other.min_y
            and other.max_x <= self.max_x
            and other.max_y <= self.max_y
        )


class LabelPlacer:
    """Gives each label the first clear place that it asks for, so place the most important first."""

    def __init__(self, obstacles: Iterable[Box] = ()) -> None:
        self._taken: list[Box] = []
        self._large: list[Box] = []
        self._in_cell: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)
        for box in obstacles:
            self.take(box)

    def place(self, candidates: Iterable[Box]) -> Box | None:
        """Take the first candidate that touches nothing. With None, the label should be left out."""
        for box in candidates:
            if self.is_clear(box):
                self.take(box)
                return box
        return None

    def take(self, box: Box) -> None:
        self._taken.append(box)
        cells = _cells(box)
        if not cells:
            self._large.append(box)
        for cell in cells:
            self._in_cell[cell].append(box)

    def is_clear(self, box: Box) -> bool:
        near = [self._in_cell.get(cell, ()) for cell in _cells(box)] or [self._taken]
        return not any(box.touches(other) for boxes in (*near, self._large) for other in boxes)


def _cells(box: Box) -> list[tuple[int, int]]:
    """Empty for a box too large to file."""
    if not (box.width / _CELL + 1) * (box.height / _CELL + 1) <= _MOST_CELLS:
        return []
    across = range(int(box.min_x // _CELL), int(box.max_x // _CELL) + 1)
    return list(product(across, range(int(box.min_y // _CELL), int(box.max_y // _CELL) + 1)))


def _along(start: complex, end: complex) -> list[Box]:
    steps = math.ceil(abs(end - start) / _LINE_STEP) or 1
    return [Box.around(start + (end - start) * step / steps, 1.5, 1.5) for step in range(steps + 1)]


class Placed(NamedTuple):
    box: Box
    leader: tuple[complex, complex] | None
    """A line from the symbol to a label that is not beside it."""


class PlanLabeler:
    """Names the points of a plan. A point is x + i·y on the page, in units about the size of a printer's point.

    A label never touches a symbol, another label or a leader. It also keeps off the plan's lines where it can.
    """

    _TURNS = tuple(cmath.rect(1, math.radians(a)) for a in (0, 180, 90, -90, 45, -45, 135, -135))
    _FINE_TURNS = _TURNS + tuple(turn * cmath.rect(1, math.pi / 8) for turn in _TURNS)
    _BESIDE = 7.5

    def __init__(self, bounds: Box, symbols: Iterable[Box]) -> None:
        self._bounds = bounds
        self._symbols = LabelPlacer(symbols)
        self._labels = LabelPlacer()
        self._leaders = LabelPlacer()
        self._lines = LabelPlacer()

    def avoid(self, line: Sequence[complex]) -> None:
        for start, end in pairwise(line):
            for box in _along(start, end):
                self._lines.take(box)

    def reserve(self, box: Box) -> None:
        """For text whose place is fixed."""
        self._labels.take(box)

    def claim(self, box: Box) -> bool:
        """Take exactly this place, if it is clear of everything."""
        placed = Placed(box, None)
        is_clear = self._is_free(placed) and self._lines.is_clear(box)
        if is_clear:
            self._taken(placed)
        return is_clear

    def place(
        self, point: complex, width: float, height: float, toward: complex = 1j, reach: float = 45
    ) -> Placed | None:
        """The nearest clear place, up to `reach` away. `toward` is the unit direction that is tried first."""
        fallback = None
        for distance, placed in self._candidates(point, width, height, toward, reach):
            if fallback and distance > fallback[0] + 26:
                break
            if not self._is_free(placed):
                continue
            # A leader that passes through another symbol could be taken for that one's.
            leader = _along(*placed.leader)[1:] if placed.leader else ()
            if self._lines.is_clear(placed.box) and all(map(self._symbols.is_clear, leader)):
                return self._taken(placed)
            fallback = fallback or (distance, placed)
        return self._taken(fallback[1]) if fallback else None

    def _candidates(
        self, point: complex, width: float, height: float, toward: complex, reach: float
    ) -> Iterator[tuple[float, Placed]]:
        distance = self._BESIDE
        while distance <= max(reach, self._BESIDE):
            is_beside = distance == self._BESIDE
            for turn in self._TURNS if is_beside else self._FINE_TURNS:
                way = toward * turn
                nearest = point + way * distance
                # The label's nearest edge, or on a diagonal its corner, is at that distance.
                across, up = (max(-1.0, min(1.0, part * 2)) for part in (way.real, way.imag))
                box = Box.around(nearest + complex(across * width, up * height) / 2, width, height)
                yield distance, Placed(box, None if is_beside else (point + way * 4, nearest))
            distance += max(12, distance / 4)

    def _is_free(self, placed: Placed) -> bool:
        box = placed.box
        if not self._bounds.holds(box):
            return False
        if not all(each.is_clear(box) for each in (self._symbols, self._labels, self._leaders)):
            return False
        return not placed.leader or all(map(self._labels.is_clear, _along(*placed.leader)))

    def _taken(self, placed: Placed) -> Placed:
        self._labels.take(placed.box)
        for box in _along(*placed.leader) if placed.leader else ():
            self._leaders.take(box)
        return placed

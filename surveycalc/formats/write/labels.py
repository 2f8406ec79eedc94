"""Placing names on a plan or map so that none covers another."""

from collections.abc import Iterable
from typing import NamedTuple


class Box(NamedTuple):
    """A rectangle on the page, in any one unit. Its y may run up or down."""

    min_x: float
    min_y: float
    max_x: float
    max_y: float


class LabelPlacer:
    """Gives each label the first clear place that it asks for, so place the most important first."""

    def __init__(self, obstacles: Iterable[Box] = ()) -> None:
        self._taken = list(obstacles)

    def place(self, candidates: Iterable[Box]) -> Box | None:
        """Take the first candidate that touches nothing. With None, the label should be left out."""
        for box in candidates:
            if self._is_clear(box):
                self._taken.append(box)
                return box
        return None

    def _is_clear(self, box: Box) -> bool:
        min_x, min_y, max_x, max_y = box
        return all(
            max_y < other.min_y or min_y > other.max_y or max_x < other.min_x or min_x > other.max_x
            for other in self._taken
        )

"""What a sheet is drawn with. A place on the paper is x + i·y, in points from its lower left corner."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from typing import Literal, NamedTuple

from surveycalc.formats.write.labels import Box
from surveycalc.formats.write.lettering import FIXED_WIDTH, text_width

PAPER = Box(0, 0, 17 * 72, 11 * 72)


class Pen(NamedTuple):
    layer: str
    width: float = 0.5
    color: str = "#000000"
    dashes: tuple[float, float] | None = None


class Layer(Enum):
    """V is the National CAD Standard's letter for survey, and G for general."""

    CONTROL = Pen("V-CTRL", 0.6)
    CONTROL_POINTS = Pen("V-CTRL-PNTS")
    CONTROL_POINTS_NO_ELEVATION = Pen("V-CTRL-PNTS-NO-ELEVATION")
    CONTROL_NAMES = Pen("V-CTRL-TEXT", 0.3)
    CROWDED_NAMES = Pen("V-CTRL-TEXT-CROWDED")
    TIE = Pen("V-CTRL-TIE", 0.7, dashes=(5, 2.5))
    TIE_TEXT = Pen("V-CTRL-TIE-TEXT", 0.3)
    LIMITS = Pen("V-PROJ-LIMITS", 1.0, "#707070", (10, 3))
    GRID = Pen("V-GRID", 0.35, "#606060")
    ALIGNMENT = Pen("V-ALGN", 1.2)
    STATIONS = Pen("V-ALGN-STAN", 0.4)
    ALIGNMENT_POINTS = Pen("V-ALGN-PNTS", 0.5)
    ALIGNMENT_TEXT = Pen("V-ALGN-TEXT", 0.3)
    BORDER = Pen("G-ANNO-BRDR", 1.6)
    TITLE_BLOCK = Pen("G-ANNO-TTLB", 0.7)
    NOTES = Pen("G-ANNO-NOTE")
    TABLES = Pen("G-ANNO-TABL", 0.6)
    RULES = Pen("G-ANNO-TABL-RULE", 0.25, "#909090")
    SYMBOLS = Pen("G-ANNO-SYMB")
    COUNTIES = Pen("G-VICN-CNTY", 0.4, "#707070")
    STATES = Pen("G-VICN-STAT", 1.1)
    VICINITY = Pen("G-VICN", 0.9)
    CAUTION = Pen("G-ANNO-CAUTION", 1.2, "#a3271d")
    STAMP = Pen("G-ANNO-STAMP", color="#a3271d")


@dataclass(frozen=True)
class Line:
    points: Sequence[complex]
    layer: Layer
    _: KW_ONLY
    closed: bool = False
    filled: bool = False
    """Only a triangle or a rectangle."""
    turns: Sequence[float] = ()
    """For each point, the radians that the line turns clockwise on its arc to the next."""


@dataclass(frozen=True)
class Circle:
    center: complex
    radius: float
    layer: Layer


@dataclass(frozen=True)
class Text:
    """One line. `at` is on its baseline."""

    text: str
    at: complex
    size: float
    layer: Layer
    _: KW_ONLY
    anchor: Literal["start", "middle", "end"] = "start"
    bold: bool = False
    fixed_width: bool = False
    degrees: float = 0

    @property
    def width(self) -> float:
        if self.fixed_width:
            return len(self.text) * FIXED_WIDTH * self.size
        return text_width(self.text, self.size, bold=self.bold)


Shape = Line | Circle | Text


def rectangle(box: Box, layer: Layer, *, filled: bool = False) -> Line:
    left, bottom, right, top = box
    corners = [complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top)]
    return Line(corners, layer, closed=True, filled=filled)


def triangle(at: complex, size: float, layer: Layer, *, filled: bool = False) -> Line:
    corners = [at + 1.155j * size, at + complex(size, -0.577 * size), at + complex(-size, -0.577 * size)]
    return Line(corners, layer, closed=True, filled=filled)


def inset(box: Box, by: float) -> Box:
    return Box(box.min_x + by, box.min_y + by, box.max_x - by, box.max_y - by)


@dataclass(frozen=True)
class View:
    """Where the ground falls on the paper. A ground point is northing + i·easting."""

    window: Box
    center: complex
    """The ground point in the middle of the window."""
    points_a_unit: float
    degrees: float = 0
    """How far north is turned counterclockwise from the top of the sheet."""

    @property
    def turn(self) -> complex:
        return cmath.rect(1, math.radians(self.degrees))

    def direction(self, on_ground: complex) -> complex:
        return complex(on_ground.imag, on_ground.real) * self.turn

    def to_paper(self, ground: complex) -> complex:
        return self.window.center + self.direction(ground - self.center) * self.points_a_unit

    def to_ground(self, paper: complex) -> complex:
        offset = (paper - self.window.center) / self.turn / self.points_a_unit
        return self.center + complex(offset.imag, offset.real)


@dataclass(frozen=True)
class Mark:
    """A control station, at the digits that the table prints."""

    name: str
    ground: complex
    elevation: float | None


@dataclass(frozen=True)
class Plan:
    """What lies on the ground, as it falls on the paper. In a DXF it is the model space."""

    view: View
    shapes: list[Shape]
    marks: list[Mark]
    unnamed: list[Mark]
    """The stations that are too close together to be named on the paper."""


@dataclass
class Page:
    shapes: list[Shape] = field(default_factory=list)
    plan: Plan | None = None
    logo: Box | None = None

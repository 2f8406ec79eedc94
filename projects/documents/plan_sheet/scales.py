"""The plan's scale and orientation, and the bar and arrow that show them."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from projects.documents.plan_sheet.shapes import Layer, Line, Shape, Text, View, rectangle
from projects.documents.svg import round_step
from surveycalc.formats.write.labels import Box
from surveycalc.geodesy.units import Unit

_FEET_AN_INCH = (1, 2, 3, 4, 5, 6, 10)
"""The faces of an engineer's scale."""
_METRIC_RATIOS = (1, 2, 2.5, 5, 10)
_POINTS_AN_INCH = 72
_POINTS_A_METER = 72 / 0.0254
_LEAST_EXTENT_M = 60
_ROOM_FOR_LABELS = 30
_WORTH_TURNING = 1.5
"""North is up, unless turning the plan makes it this much larger."""


def _round_scale(most_points_a_unit: float, unit: Unit) -> float:
    per, faces = (_POINTS_A_METER, _METRIC_RATIOS) if unit is Unit.METER else (_POINTS_AN_INCH, _FEET_AN_INCH)
    least = per / most_points_a_unit
    power = 10.0 ** math.floor(math.log10(least))
    return per / next(face * power for face in faces if face * power >= least * (1 - 1e-9))


def view_to_fit(points: Sequence[complex], window: Box, unit: Unit) -> View:
    """At the largest round scale that shows every point."""
    on_paper = np.array(points).imag + 1j * np.array(points).real
    least = unit.from_meters(_LEAST_EXTENT_M)

    def turned_by(degrees: int) -> View:
        turn = cmath.rect(1, math.radians(degrees))
        turned = on_paper * turn
        across = (window.width - 2 * _ROOM_FOR_LABELS) / max(float(np.ptp(turned.real)), least)
        up = (window.height - 2 * _ROOM_FOR_LABELS) / max(float(np.ptp(turned.imag)), least)
        middle = (
            complex(turned.real.min() + turned.real.max(), turned.imag.min() + turned.imag.max()) / 2 / turn
        )
        return View(window, complex(middle.imag, middle.real), _round_scale(min(across, up), unit), degrees)

    upright = turned_by(0)
    best = max(map(turned_by, sorted(range(-90, 91, 15), key=abs)), key=lambda view: view.points_a_unit)
    return best if best.points_a_unit >= _WORTH_TURNING * upright.points_a_unit else upright


def scale_words(view: View, unit: Unit) -> str:
    if unit is Unit.METER:
        return f"1:{_POINTS_A_METER / view.points_a_unit:,.0f}"
    return f"1″ = {_POINTS_AN_INCH / view.points_a_unit:,.0f}′"


def bar_scale(
    left: complex, points_a_unit: float, unit_words: str, longest: float, size: float
) -> list[Shape]:
    distance = round_step(longest / 2 / points_a_unit) * 2
    half = distance * points_a_unit / 2
    x, y = left.real, left.imag
    shapes: list[Shape] = [
        rectangle(Box(x, y, x + half, y + size / 2), Layer.SYMBOLS, filled=True),
        rectangle(Box(x + half, y, x + 2 * half, y + size / 2), Layer.SYMBOLS),
        Text(unit_words, left + 2 * half + 4, size, Layer.SYMBOLS),
    ]
    figure = Text("", left, size, Layer.SYMBOLS, anchor="middle")
    for step in range(3):
        shapes.append(
            replace(figure, text=f"{distance * step / 2:,.10g}", at=left + step * half + 1.05j * size)
        )
    return shapes


def north_arrow(center: complex, view: View) -> list[Shape]:
    north = view.direction(1)
    tip, tail, notch = center + 14 * north, center - 18 * north, center - 11 * north
    return [
        Line([tip, tail + 6j * north, notch], Layer.SYMBOLS, closed=True, filled=True),
        Line([tip, tail - 6j * north, notch], Layer.SYMBOLS, closed=True),
        Text("N", center + 21 * north - 3.5j, 10, Layer.SYMBOLS, anchor="middle", bold=True),
        Text("GRID", center - 36j, 6.5, Layer.SYMBOLS, anchor="middle"),
        Text("NORTH", center - 43.5j, 6.5, Layer.SYMBOLS, anchor="middle"),
    ]

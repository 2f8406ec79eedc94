"""The plan: control, the tie, and the alignments with their stationing."""

import math
from collections.abc import Sequence
from itertools import count, product

from projects.documents.plan_sheet.flow import plain
from projects.documents.plan_sheet.ground import Ground, Tie
from projects.documents.plan_sheet.scales import bar_scale, north_arrow, scale_words, view_to_fit
from projects.documents.plan_sheet.shapes import (
    Circle,
    Layer,
    Line,
    Mark,
    Plan,
    Shape,
    Text,
    View,
    inset,
    triangle,
)
from projects.documents.svg import round_step
from projects.documents.tables.table import Record
from surveycalc.alignment.drafting import arcs, curves, round_stations, square_to
from surveycalc.alignment.model import Alignment
from surveycalc.formats.write.labels import Box, PlanLabeler
from surveycalc.formats.write.lettering import text_width
from surveycalc.geodesy.units import Unit

_SIZE = 7.0
_FOOT = 36
"""The strip under the plan, for its scale and legend."""
_ARROW_WIDTH = 56
_MOST_NAMES = 400
"""With more stations, only the origin is named."""
_MOST_TICKS = 600
_LEAST_TICK_GAP = 7
_LEAST_STATION_GAP = 55
_MOST_GRID_GAP = 240


def _intervals(alignment: Alignment, view: View, unit: Unit) -> tuple[float, float]:
    """Between ticks, and between those that are numbered: round lengths, the second a multiple of the first."""
    least = max(_LEAST_TICK_GAP / view.points_a_unit, alignment.length / _MOST_TICKS)
    steps = (step * 10.0**power for power in count(1 if unit is Unit.METER else 2) for step in (1, 2, 5))
    tick = numbered = next(step for step in steps if step >= least)
    while numbered * view.points_a_unit < _LEAST_STATION_GAP or numbered % tick or numbered == 2 * tick:
        numbered = next(steps)
    return tick, numbered


class _Drafter:
    def __init__(self, ground: Ground, view: View) -> None:
        self._ground = ground
        self._view = view
        self.shapes: list[Shape] = []
        self._symbols: list[Box] = []
        self._stations: list[tuple[str, complex, complex]] = []
        self._draw()
        self._labeler = PlanLabeler(inset(view.window, 2), self._symbols)
        tie = [[ground.tie.start, ground.tie.end]] if ground.tie else []
        for line in (*ground.outlines, ground.limits, *tie):
            self._labeler.avoid([view.to_paper(point) for point in line])

    def _draw(self) -> None:
        ground = self._ground
        to_paper = self._view.to_paper
        if len(ground.limits) > 1:
            self.shapes.append(Line([*map(to_paper, ground.limits)], Layer.LIMITS))
        for alignment in ground.alignments:
            points, turns = zip(*arcs(alignment), strict=True)
            self.shapes.append(Line([*map(to_paper, points)], Layer.ALIGNMENT, turns=turns))
            self._draw_ticks(alignment)
        for stored in ground.stored_alignments:
            for point in stored["points"]:
                self._draw_circle(to_paper(complex(*point["ground"])), 1.8, Layer.ALIGNMENT_POINTS)
        if tie := ground.tie:
            self.shapes.append(Line([to_paper(tie.start), to_paper(tie.end)], Layer.TIE))
            self._draw_circle(to_paper(tie.end), 2.8, Layer.TIE_TEXT)
        for mark in ground.marks:
            at = to_paper(mark.ground)
            is_origin = mark.name == ground.origin
            size = 4.5 if is_origin else 3.4 if len(ground.marks) <= _MOST_NAMES else 1.3
            self.shapes.append(triangle(at, size, Layer.CONTROL, filled=is_origin))
            self._symbols.append(Box.around(at + 0.29j * size, 2 * size + 1, 1.74 * size + 1))

    def _draw_circle(self, at: complex, radius: float, layer: Layer) -> None:
        self.shapes.append(Circle(at, radius, layer))
        self._symbols.append(Box.around(at, 2 * radius + 1, 2 * radius + 1))

    def _draw_ticks(self, alignment: Alignment) -> None:
        interval, numbered = _intervals(alignment, self._view, self._ground.unit)
        stations = round_stations(alignment, interval)
        places = square_to(alignment, [distance for distance, _ in stations])
        for (distance, station), (point, right) in zip(stations, places, strict=True):
            at = self._view.to_paper(point)
            across = self._view.direction(right)
            half = across * (2 if station % numbered else 4)
            self.shapes.append(Line([at - half, at + half], Layer.STATIONS))
            self._symbols.append(Box.around(at, 2 * abs(half.real), 2 * abs(half.imag)))
            if not station % numbered:
                self._stations.append((alignment.label_at(distance).replace(".000", ""), at, across))

    def _label(
        self,
        lines: Sequence[str],
        at: complex,
        layer: Layer,
        toward: complex = 1j,
        reach: float = 60,
        *,
        bold: bool = False,
        size: float = _SIZE,
    ) -> bool:
        lines = [plain(line) for line in lines if line]
        width = max(text_width(line, size, bold=bold) for line in lines) + 3
        found = self._labeler.place(at, width, 1.15 * size * len(lines) + 1, toward, reach)
        if not found:
            return False
        for number, line in enumerate(lines):
            baseline = complex(found.box.center.real, found.box.max_y - size * (0.98 + 1.15 * number))
            self.shapes.append(Text(line, baseline, size, layer, anchor="middle", bold=bold))
        if found.leader:
            self.shapes.append(Line(found.leader, layer))
        return True

    def letter(self) -> list[Mark]:
        """The most important labels first. Returns the stations that found no room."""
        ground = self._ground
        to_paper = self._view.to_paper
        is_crowded = len(ground.marks) > _MOST_NAMES
        # A station's number means nothing away from its tick, so it has the first choice and no leader.
        for text, at, across in self._stations:
            self._label([text], at, Layer.STATIONS, across, reach=0, size=6)
        unnamed = []
        for mark in sorted(ground.marks, key=lambda mark: mark.name != ground.origin):
            is_origin = mark.name == ground.origin
            reach = 400 if is_origin else 60 if len(ground.marks) <= 150 else 20
            if (is_crowded and not is_origin) or not self._label(
                [mark.name], to_paper(mark.ground), Layer.CONTROL_NAMES, reach=reach, bold=is_origin
            ):
                unnamed.append(mark)
            if is_origin and (tie := ground.tie):
                self._letter_tie(tie)
        for alignment, stored in zip(ground.alignments, ground.stored_alignments, strict=True):
            self._letter_alignment(alignment, stored["points"])
        self._draw_grid()
        return unnamed

    def _draw_grid(self) -> None:
        """Crosses at round coordinates, wherever nothing else is. The first and the last with room are numbered."""
        view = self._view
        spacing = round_step(_MOST_GRID_GAP / view.points_a_unit)
        steps = range(-8, 9)
        middle = complex(round(view.center.real / spacing), round(view.center.imag / spacing))
        crosses = []
        for north, east in product(steps, steps):
            ground = (middle + complex(north, east)) * spacing
            at = view.to_paper(ground)
            if self._labeler.claim(Box.around(at, 11, 11)):
                self.shapes += [
                    Line([at - arm, at + arm], Layer.GRID) for arm in (4 * view.turn, 4j * view.turn)
                ]
                crosses.append(([f"N {ground.real:,.0f}", f"E {ground.imag:,.0f}"], at))
        half = len(crosses) // 2
        for ordered in (crosses[:half], reversed(crosses[half:])):
            any(self._label(lines, at, Layer.GRID, 1, reach=0, size=6) for lines, at in ordered)

    def _letter_tie(self, tie: Tie) -> None:
        lines = [f"TIE, {self._ground.origin} TO {tie.name}", tie.course]
        middle = self._view.to_paper((tie.start + tie.end) / 2)
        self._label(lines, middle, Layer.TIE_TEXT, -1j, reach=400)

    def _letter_alignment(self, alignment: Alignment, points: Sequence[Record]) -> None:
        to_paper = self._view.to_paper
        for point in (points[0], points[-1]):
            lines = [f"{alignment.name} {point['name']}", point["station"]]
            self._label(lines, to_paper(complex(*point["ground"])), Layer.ALIGNMENT_TEXT, -1j, 150, bold=True)
        found = curves(alignment)
        middles = square_to(alignment, [curve.start + curve.element.length / 2 for curve in found])
        for curve, (middle, right) in zip(found, middles, strict=True):
            inside = self._view.direction(right * math.copysign(1, curve.element.turn))
            self._label([curve.name], to_paper(middle), Layer.ALIGNMENT_TEXT, inside, 45, bold=True)
        for point in points[1:-1]:
            lines = [f"{point['name']} {point['station']}"]
            self._label(lines, to_paper(complex(*point["ground"])), Layer.ALIGNMENT_TEXT, -1j, 75, size=6.5)


def window_in(box: Box) -> Box:
    return Box(box.min_x, box.min_y + _FOOT, box.max_x - _ARROW_WIDTH, box.max_y)


def draw_plan(ground: Ground, box: Box) -> tuple[Plan, list[Shape]]:
    """The plan, and what stands beside it on the paper."""
    view = view_to_fit(ground.points, window_in(box), ground.unit)
    drafter = _Drafter(ground, view)
    unnamed = drafter.letter()
    corner = complex(box.min_x + 10, box.min_y + 9)
    beside: list[Shape] = [
        *north_arrow(complex(box.max_x - _ARROW_WIDTH / 2, box.max_y - 38), view),
        Text("PLAN", corner + 11j, 10, Layer.SYMBOLS, bold=True),
        Text(f"Scale {scale_words(view, ground.unit)} at 11×17", corner, _SIZE, Layer.SYMBOLS),
        *bar_scale(corner + 122, view.points_a_unit, ground.unit.label, 180, _SIZE),
    ]
    if unnamed:
        words = (
            f"Not named at this scale: {len(unnamed):,} of {len(ground.marks):,} stations. The table has all."
        )
        beside.append(
            Text(words, complex(box.max_x - 10, corner.imag + 13), _SIZE, Layer.SYMBOLS, anchor="end")
        )
    return Plan(view, drafter.shapes, ground.marks, unnamed), beside

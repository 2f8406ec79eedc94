"""Paragraphs and tables as rows of a known height, and their flow down the columns of a sheet."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate, zip_longest

from projects.documents.plan_sheet.shapes import Layer, Line, Shape, Text
from projects.documents.tables.table import Cell, Styled, Table
from surveycalc.formats.text import legible
from surveycalc.formats.write.labels import Box
from surveycalc.formats.write.lettering import FIXED_WIDTH, text_width

LEADING = 1.25
_LISTING_ROWS = 150
"""A longer table is set in fixed-width lines, which are drawn eight times as fast as its cells."""
# In multiples of the type's size.
_NARROWEST_TEXT = 9
_WIDEST_GAP = 8

_KEPT_TOGETHER = 3
_Measure = Callable[[str], float]


@dataclass(frozen=True)
class Strip:
    """A line or a row. Its shapes are placed from its upper left corner."""

    height: float
    shapes: Sequence[Shape] = ()
    keeps_next: bool = False
    repeated: Sequence["Strip"] = ()
    """What heads a column that begins with it."""


def plain(text: str) -> str:
    return " ".join("".join(c for c in legible(text) if c.isprintable() or c.isspace()).split())


def _pieces(word: str, width: float, measure: _Measure) -> Iterator[str]:
    """A word is divided only if it is wider than a whole line."""
    while len(word) > 1 and measure(word) > width:
        count = max(sum(reach <= width for reach in accumulate(map(measure, word[:400]))), 1)
        yield word[:count]
        word = word[count:]
    yield word


def wrapped(text: str, width: float, measure: _Measure, indent: float = 0) -> list[str]:
    """`indent` is of the first line, which may then be empty."""
    if indent + measure(text) <= width + 1e-6:
        return [text]
    lines: list[list[str]] = [[]]
    used = indent
    for word in (piece for each in text.split() for piece in _pieces(each, width, measure)):
        if used and used + measure(word) > width:
            lines.append([])
            used = 0
        lines[-1].append(word)
        used += measure(f"{word} ")
    return [" ".join(line) for line in lines]


@dataclass(frozen=True)
class Paragraph:
    text: str = ""
    lead: str = ""
    """Its opening words, in bold."""
    scale: float = 1
    centered: bool = False
    space_before: float = 0.45
    """In multiples of the type's size."""
    is_heading: bool = False
    layer: Layer = Layer.NOTES

    def strips(self, width: float, size: float) -> list[Strip]:
        size *= self.scale
        bold = partial(text_width, size=size, bold=True)
        at = complex(width / 2 if self.centered else 0, -size)
        blank = Text("", at, size, self.layer, anchor="middle" if self.centered else "start")
        lead = wrapped(plain(self.lead), width, bold) if self.lead else []
        lines = [[replace(blank, text=line, bold=True)] for line in lead] or [[]]
        if text := plain(self.text):
            indent = bold(f"{lead[-1]} ") if lead else 0
            first, *others = wrapped(text, width, partial(text_width, size=size), indent)
            lines[-1] += [replace(blank, text=first, at=at + indent)] if first else []
            lines += [[replace(blank, text=line)] for line in others]
        last = len(lines) - 1
        return [
            Strip(self.space_before * size, keeps_next=True),
            *(
                Strip(size * LEADING, line, keeps_next=self.is_heading or (n < last and n in (0, last - 1)))
                for n, line in enumerate(lines)
            ),
        ]


def heading(text: str) -> Paragraph:
    return Paragraph(lead=text, scale=1.15, space_before=0.9, is_heading=True)


def _lines(cell: Cell) -> list[str]:
    text = cell.text if isinstance(cell, Styled) else cell
    return [plain(line) for line in (text if isinstance(text, tuple) else (text,))]


class TitledTable:
    """Its title and headings repeat wherever it continues."""

    def __init__(self, title: str, table: Table) -> None:
        self.title = title
        self.row_count = len(table.rows)
        self._bold = [row.is_bold for row in table.rows]
        self._is_text = [index == 0 or column.is_text for index, column in enumerate(table.columns)]
        self._head = [_lines(column.heading) for column in table.columns]
        self._rows = [[_lines(cell) for cell in row.cells] for row in table.rows]
        self._is_listing = len(self._rows) > _LISTING_ROWS
        self._gap = 2 * FIXED_WIDTH if self._is_listing else 1.1
        # Every width here is in multiples of the type's size.
        self._widths = [
            max(self._measure(line) for cell in column for line in cell)
            for column in zip(self._head, *self._rows, strict=True)
        ]

    def _measure(self, text: str) -> float:
        return len(text) * FIXED_WIDTH if self._is_listing else text_width(text, 1, bold=True)

    def least_width(self, size: float) -> float:
        """With its columns of text wrapped as far as reads well."""
        widths = [min(w, 2 * _NARROWEST_TEXT) if text else w for w, text in self._columns(self._widths)]
        return (sum(widths) + self._gap * len(widths)) * size

    def _columns(self, widths: Sequence[float]) -> Iterator[tuple[float, bool]]:
        return zip(widths, self._is_text, strict=True)

    def _narrowed(self, room: float) -> list[float]:
        """The widest columns of text give way first. Figures are never divided."""
        limit = min(max(self._widths), room)
        while True:
            widths = [min(w, limit) if text else w for w, text in self._columns(self._widths)]
            if sum(widths) + self._gap * len(widths) <= room or limit <= _NARROWEST_TEXT:
                return widths
            limit -= 0.5

    def strips(self, width: float, size: float) -> list[Strip]:
        widths = self._narrowed(width / size)
        size = min(size, width / (sum(widths) + self._gap * len(widths)))
        gap = (width / size - sum(widths) - self._gap) / max(len(widths) - 1, 1)
        if gap > _WIDEST_GAP:
            gap = _WIDEST_GAP
            width = (sum(widths) + gap * (len(widths) - 1) + self._gap) * size
        head = self._row(self._head, widths, gap, size, bold=True, is_head=True)
        head = replace(
            head, shapes=[*head.shapes, _rule(width, 0), _rule(width, head.height)], keeps_next=True
        )
        again = [*heading(f"{self.title}, continued").strips(width, size), Strip(2), head]
        strips = [*heading(self.title).strips(width, size), Strip(2, keeps_next=True), head]
        count = len(self._rows)
        for number, (cells, bold) in enumerate(zip(self._rows, self._bold, strict=True), 1):
            row = self._row(cells, widths, gap, size, bold=bold)
            shapes = list(row.shapes)
            if number == count or not self._is_listing or number % 5 == 0:
                shapes.append(_rule(width, row.height, Layer.TABLES if number == count else Layer.RULES))
            is_at_an_end = number < _KEPT_TOGETHER or number > count - _KEPT_TOGETHER
            strips.append(Strip(row.height, shapes, is_at_an_end and number < count, again))
        return strips

    def _row(
        self,
        cells: Sequence[list[str]],
        widths: Sequence[float],
        gap: float,
        size: float,
        *,
        bold: bool,
        is_head: bool = False,
    ) -> Strip:
        columns = [
            [part for line in cell for part in wrapped(line, width, self._measure)]
            for cell, width in zip(cells, widths, strict=True)
        ]
        depth = max(map(len, columns))
        if is_head:
            columns = [[""] * (depth - len(lines)) + lines for lines in columns]
        shapes: list[Shape] = []
        for number, parts in enumerate(zip_longest(*columns, fillvalue="")):
            y = -size * (1.05 + number * 1.15)
            if self._is_listing:
                line = self._listed(parts, widths, gap)
                start = complex((self._gap / 2 + (len(line) - len(line.lstrip())) * FIXED_WIDTH) * size, y)
                shapes.append(Text(line.strip(), start, size, Layer.TABLES, bold=bold, fixed_width=True))
                continue
            left = self._gap / 2
            for part, (width, is_text) in zip(parts, self._columns(widths), strict=True):
                at = complex((left if is_text else left + width) * size, y)
                shapes.append(
                    Text(part, at, size, Layer.TABLES, anchor="start" if is_text else "end", bold=bold)
                )
                left += width + gap
        return Strip(size * (0.27 + depth * 1.15), [s for s in shapes if not isinstance(s, Text) or s.text])

    def _listed(self, parts: Sequence[str], widths: Sequence[float], gap: float) -> str:
        counts = [int(width / FIXED_WIDTH + 1e-6) for width in widths]
        return (" " * int(gap / FIXED_WIDTH + 1e-6)).join(
            part.ljust(count) if is_text else part.rjust(count)
            for part, count, is_text in zip(parts, counts, self._is_text, strict=True)
        )


def _rule(width: float, depth: float, layer: Layer = Layer.TABLES) -> Line:
    return Line([complex(0, -depth), complex(width, -depth)], layer)


Block = Paragraph | TitledTable


def strips_of(blocks: Sequence[Block], width: float, size: float) -> list[Strip]:
    return [strip for block in blocks for strip in block.strips(width, size)]


def height_of(strips: Sequence[Strip]) -> float:
    return sum(strip.height for strip in strips)


def in_columns(strips: Sequence[Strip], height: float) -> list[list[Strip]]:
    """Strips that are kept together stay so, unless together they are taller than half a column."""
    groups: list[list[Strip]] = [[]]
    for strip in strips:
        groups[-1].append(strip)
        if not strip.keeps_next or height_of(groups[-1]) > height / 2:
            groups.append([])
    columns: list[list[Strip]] = [[]]
    used = 0.0
    for group in filter(None, groups):
        if used and used + height_of(group) > height:
            columns.append(list(group[0].repeated))
            used = height_of(columns[-1])
        columns[-1] += group
        used += height_of(group)
    return columns


def placed(strips: Sequence[Strip], box: Box) -> list[Shape]:
    """From the top of the box down."""
    shapes: list[Shape] = []
    corner = complex(box.min_x, box.max_y)
    for strip in strips:
        for shape in strip.shapes:
            if isinstance(shape, Text):
                shapes.append(replace(shape, at=shape.at + corner))
            elif isinstance(shape, Line):
                shapes.append(replace(shape, points=[point + corner for point in shape.points]))
        corner -= 1j * strip.height
    return shapes

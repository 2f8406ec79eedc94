"""The sheets as SVG, for the browser and the PDF."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from django.utils.safestring import SafeString

from projects.documents import svg
from projects.documents.edition import Edition
from projects.documents.plan_sheet.as_type import placed_type
from projects.documents.plan_sheet.layout import lay_out
from projects.documents.plan_sheet.shapes import PAPER, Circle, Layer, Line, Shape, Text
from surveycalc.formats.write.labels import Box

_SANS = "Liberation Sans, Arial, DejaVu Sans, sans-serif"
_MONO = "Liberation Mono, Courier New, DejaVu Sans Mono, monospace"
_LINES_A_PATH = 40
"""WeasyPrint is slow with many elements, and slower still with one long one."""


def sheet_pictures(edition: Edition, *, for_pdf: object) -> list[SafeString]:
    pages = lay_out(edition, shows_superseded=not for_pdf)
    logo = edition.data["office"].get("logo")
    pictures = []
    for number, page in enumerate(pages, 1):
        shapes = [*page.shapes, *(page.plan.shapes if page.plan else ())]
        in_type = [shape for shape in shapes if for_pdf and isinstance(shape, Text)]
        drawn = [shape for shape in shapes if not (for_pdf and isinstance(shape, Text))]
        picture = _picture(drawn, page.logo, logo, f"Sheet {number} of {len(pages)}")
        pictures.append(svg.joined([picture, placed_type(in_type)]))
    return pictures


def _picture(shapes: Sequence[Shape], logo_box: Box | None, logo: str, description: str) -> SafeString:
    elements = list(_elements(shapes))
    if box := logo_box:
        top = PAPER.height - box.max_y
        elements.append(
            svg.element("image", href=logo, x=box.min_x, y=top, width=box.width, height=box.height)
        )
    return svg.element(
        "svg",
        svg.joined(elements),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {PAPER.width} {PAPER.height}",
        role="group",
        aria_label=description,
        font_family=_SANS,
    )


def _elements(shapes: Sequence[Shape]) -> Iterator[SafeString]:
    lines = sorted((shape for shape in shapes if isinstance(shape, Line)), key=_style)
    for _, alike in groupby(lines, _style):
        group = list(alike)
        for start in range(0, len(group), _LINES_A_PATH):
            yield _path(group[start : start + _LINES_A_PATH])
    for shape in shapes:
        if isinstance(shape, Circle):
            x, y = _place(shape.center)
            pen = shape.layer.value
            yield svg.element(
                "circle",
                cx=x,
                cy=y,
                r=shape.radius,
                fill="none",
                stroke=pen.color,
                stroke_width=str(pen.width),
            )
        elif isinstance(shape, Text):
            yield _text(shape)


def _style(line: Line) -> tuple[str, bool]:
    return line.layer.name, line.filled


def _place(point: complex) -> tuple[str, str]:
    return f"{point.real:.2f}", f"{PAPER.height - point.imag:.2f}"


def _path(lines: Sequence[Line]) -> SafeString:
    pen = lines[0].layer.value
    return svg.element(
        "path",
        d=" ".join(step for line in lines for step in _steps(line)),
        fill=pen.color if lines[0].filled else "none",
        stroke=pen.color,
        stroke_width=str(pen.width),
        stroke_linejoin="round",
        **({"stroke_dasharray": "{} {}".format(*pen.dashes)} if pen.dashes else {}),
    )


def _steps(line: Line) -> Iterator[str]:
    yield "M {} {}".format(*_place(line.points[0]))
    for index, point in enumerate(line.points[1:]):
        turn = line.turns[index] if line.turns else 0
        chord = abs(point - line.points[index])
        if chord * abs(turn) / 8 > 0.02:  # a flatter arc cannot be told from its chord
            radius = f"{chord / 2 / math.sin(abs(turn) / 2):.2f}"
            yield "A {0} {0} 0 0 {1} {2} {3}".format(radius, int(turn > 0), *_place(point))
        else:
            yield "L {} {}".format(*_place(point))
    if line.closed:
        yield "Z"


def _text(text: Text) -> SafeString:
    x, y = _place(text.at)
    color = text.layer.value.color
    optional = {
        "text_anchor": text.anchor != "start" and text.anchor,
        "font_weight": text.bold and "bold",
        "font_family": text.fixed_width and _MONO,
        "fill": color != "#000000" and color,
        "fill_opacity": text.layer is Layer.STAMP and "0.13",
        "transform": text.degrees and f"rotate({-text.degrees} {x} {y})",
    }
    given = {name: value for name, value in optional.items() if value}
    return svg.element("text", text.text, x=x, y=y, font_size=f"{text.size:.2f}", **given)

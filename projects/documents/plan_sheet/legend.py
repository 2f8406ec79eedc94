"""What the plan's symbols and lines mean."""

from projects.documents.plan_sheet.ground import Ground
from projects.documents.plan_sheet.shapes import Layer, Line, Shape, Text, triangle
from surveycalc.formats.write.labels import Box

_SAMPLE_WIDTH = 22


def _entries(ground: Ground) -> list[tuple[str, Layer]]:
    entries = (
        ("Control", Layer.CONTROL, ground.marks),
        ("Origin of scaling", Layer.CONTROL, any(mark.name == ground.origin for mark in ground.marks)),
        ("Alignment", Layer.ALIGNMENT, ground.alignments),
        ("Tie", Layer.TIE, ground.tie),
        ("Project limits", Layer.LIMITS, len(ground.limits) > 1),
    )
    return [(words, layer) for words, layer, is_shown in entries if is_shown]


def _sample(words: str, layer: Layer, center: complex) -> Line:
    if layer is Layer.CONTROL:
        return triangle(center, 3.4, layer, filled=words != "Control")
    return Line([center - _SAMPLE_WIDTH / 2, center + _SAMPLE_WIDTH / 2], layer)


def legend_in_box(ground: Ground, box: Box) -> list[Shape]:
    at = complex(box.min_x + 9, box.max_y - 18)
    shapes: list[Shape] = [Text("LEGEND", at, 9.5, Layer.SYMBOLS, bold=True)]
    for words, layer in _entries(ground):
        at -= 18j
        shapes.append(_sample(words, layer, at + _SAMPLE_WIDTH / 2 + 2.6j))
        shapes.append(Text(words, at + _SAMPLE_WIDTH + 8, 8, Layer.SYMBOLS))
    return shapes


def legend_in_line(ground: Ground, right: complex) -> list[Shape]:
    shapes: list[Shape] = []
    for words, layer in reversed(_entries(ground)):
        text = Text(words, right, 7, Layer.SYMBOLS, anchor="end")
        width = 8 if layer is Layer.CONTROL else _SAMPLE_WIDTH
        shapes += [text, _sample(words, layer, right - text.width - 4 - width / 2 + 2.4j)]
        right -= text.width + width + 13
    return shapes

"""A plan with north arrow and scale bar. A point is northing + i·easting."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString

from projects.documents import svg

_MARGIN = 50
_FOOT = 26
_MOST_LABELS = 150


@dataclass(frozen=True)
class Mark:
    point: complex
    name: str
    prominent: bool = False
    monument: bool = True
    """A monument is a triangle, and any other point a small circle."""


@dataclass(frozen=True)
class Path:
    points: Sequence[complex]
    color: str = svg.FAINT
    dashed: bool = False
    width: str = "1"
    name: str = ""
    """Written at its start."""


def draw_plan(
    marks: Sequence[Mark],
    paths: Sequence[Path],
    unit: str,
    description: str,
    north: str = "Grid N",
    tallest: int = 340,
) -> SafeString:
    points = [mark.point for mark in marks] + [point for path in paths for point in path.points]
    northings = [point.real for point in points]
    eastings = [point.imag for point in points]
    tall = max(northings) - min(northings)
    wide = max(eastings) - min(eastings)
    scale = min((svg.WIDTH - 3 * _MARGIN) / max(wide, 1), tallest / max(tall, 1))
    height = max(tall * scale, 50) + 2 * 34 + _FOOT
    center = complex(max(northings) + min(northings), max(eastings) + min(eastings)) / 2

    def on_page(point: complex) -> tuple[float, float]:
        return (svg.WIDTH - _MARGIN / 2) / 2 + (point - center).imag * scale, (height - _FOOT) / 2 - (
            point - center
        ).real * scale

    shapes = [
        svg.line(
            map(on_page, path.points),
            path.color,
            stroke_width=path.width,
            stroke_dasharray="5 3" if path.dashed else "none",
        )
        for path in paths
    ]
    for path in (path for path in paths if path.name):
        x, y = on_page(path.points[0])
        is_upright = path.points[0].imag == path.points[-1].imag
        shapes.append(
            svg.label(x, y + 13, path.name, "middle") if is_upright else svg.label(x - 40, y - 3, path.name)
        )
    shapes += _marks(marks, on_page)
    bar = svg.round_step(160 / scale)
    x = svg.WIDTH - 24.0
    y = height - 10
    shapes += [
        svg.line([(12, y - 5), (12, y), (12 + bar * scale, y), (12 + bar * scale, y - 5)]),
        svg.label(18 + bar * scale, y, f"{bar:,.10g} {unit}"),
        svg.line([(x, 56), (x, 22)]),
        svg.line([(x - 4, 33), (x, 20), (x + 4, 33), (x - 4, 33)], fill=svg.INK),
        svg.label(x, 14, north, "middle"),
    ]
    return svg.picture(height, description, shapes)


def _marks(marks: Sequence[Mark], on_page: Callable[[complex], tuple[float, float]]) -> Iterator[SafeString]:
    """Triangles, and each name where it covers no other. Prominent marks are named first."""
    crowded = len(marks) > _MOST_LABELS
    spots = [on_page(mark.point) for mark in marks]
    taken = [] if crowded else [(x - 4, y - 5, x + 4, y + 3) for x, y in spots]
    for mark, (x, y) in sorted(zip(marks, spots, strict=True), key=lambda pair: not pair[0].prominent):
        size, color = (5.5, svg.ACCENT) if mark.prominent else (1.5 if crowded else 4, svg.INK)
        corners = [
            (x, y - size * 1.2),
            (x + size, y + size * 0.7),
            (x - size, y + size * 0.7),
            (x, y - size * 1.2),
        ]
        if mark.monument:
            yield svg.line(corners, color, fill=color if mark.prominent else "white")
        else:
            yield svg.element("circle", cx=x, cy=y, r="2.2", fill="white", stroke=svg.ACCENT)
        if not mark.name or (crowded and not mark.prominent):
            continue
        width = 6.2 * len(mark.name)
        for dx, dy in (
            (-width / 2, -9),
            (-width / 2, 16),
            (8, 4),
            (-8 - width, 4),
            (4, -8),
            (4, 15),
            (-4 - width, -8),
            (-4 - width, 15),
            (-width / 2, -21),
            (-width / 2, 28),
        ):
            box = (x + dx, y + dy - 9, x + dx + width, y + dy + 2)
            clear = all(box[2] < b[0] or box[0] > b[2] or box[3] < b[1] or box[1] > b[3] for b in taken)
            if clear and box[0] > 0 and box[2] < svg.WIDTH - 36:
                taken.append(box)
                yield svg.label(x + dx + width / 2, y + dy, mark.name, "middle", color)
                break

"""A plan with north arrow and scale bar. A point is northing + i·easting."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass

from django.utils.safestring import SafeString

from projects.documents import svg
from surveycalc.formats.write.labels import Box, PlanLabeler
from surveycalc.formats.write.lettering import text_width

MOST_LABELS = 150
"""With more points than this, only the prominent ones are named."""

# Lengths on the page, in SVG units.
_SIDE_MARGIN = 50
_TOP_MARGIN = 34
_SCALE_BAR_HEIGHT = 26
_NORTH_ARROW = Box(svg.WIDTH - 44, 0, svg.WIDTH, 60)
_LABEL_HEIGHT = 12
_BELOW_BASELINE = 2.5
_MOST_LINES_AVOIDED = 200


@dataclass(frozen=True)
class PlanPoint:
    point: complex
    name: str
    _: KW_ONLY
    prominent: bool = False
    monument: bool = True
    """A monument is a triangle, and any other point a small circle."""


@dataclass(frozen=True)
class Path:
    points: Sequence[complex]
    _: KW_ONLY
    color: str = svg.FAINT
    dashed: bool = False
    width: str = "1"
    name: str = ""
    """Written at its start."""


@dataclass(frozen=True)
class _Page:
    """Where the ground falls on the page."""

    center: complex
    scale: float
    height: float

    def locate(self, point: complex) -> tuple[float, float]:
        offset = point - self.center
        x = (svg.WIDTH - _SIDE_MARGIN / 2) / 2 + offset.imag * self.scale
        y = (self.height - _SCALE_BAR_HEIGHT) / 2 - offset.real * self.scale
        return x, y


def draw_plan(
    points: Sequence[PlanPoint],
    paths: Sequence[Path],
    unit: str,
    description: str,
    *,
    tallest: int = 340,
) -> SafeString:
    shown = [each.point for each in points] + [point for path in paths for point in path.points]
    page = _page_to_fit(shown, tallest)
    shapes = [
        *(_path_line(path, page) for path in paths),
        *_symbols_and_names(points, paths, page),
        *_scale_bar(page, unit),
        *_north_arrow(),
    ]
    return svg.picture(page.height, description, shapes)


def _page_to_fit(points: Sequence[complex], tallest: int) -> _Page:
    northings = [point.real for point in points]
    eastings = [point.imag for point in points]
    tall = max(northings) - min(northings)
    wide = max(eastings) - min(eastings)
    scale = min((svg.WIDTH - 3 * _SIDE_MARGIN) / max(wide, 1), tallest / max(tall, 1))
    return _Page(
        center=complex(max(northings) + min(northings), max(eastings) + min(eastings)) / 2,
        scale=scale,
        height=max(tall * scale, 50) + 2 * _TOP_MARGIN + _SCALE_BAR_HEIGHT,
    )


def _path_line(path: Path, page: _Page) -> SafeString:
    return svg.line(
        map(page.locate, path.points),
        color=path.color,
        stroke_width=path.width,
        stroke_dasharray="5 3" if path.dashed else "none",
    )


def _path_name_box(path: Path, page: _Page) -> Box:
    x, y = page.locate(path.points[0])
    width = text_width(path.name, svg.FONT_SIZE)
    runs_north = path.points[0].imag == path.points[-1].imag
    return Box.around(
        complex(x, y + 9.5) if runs_north else complex(x - 40 + width / 2, y - 6.5), width, _LABEL_HEIGHT
    )


def _name(text: str, box: Box, color: str = svg.INK) -> SafeString:
    return svg.label(box.center.real, box.max_y - _BELOW_BASELINE, text, anchor="middle", color=color)


def _scale_bar(page: _Page, unit: str) -> list[SafeString]:
    distance = svg.round_step(160 / page.scale)
    length = distance * page.scale
    y = page.height - 10
    return [
        svg.line([(12, y - 5), (12, y), (12 + length, y), (12 + length, y - 5)]),
        svg.label(18 + length, y, f"{distance:,.10g} {unit}"),
    ]


def _north_arrow() -> list[SafeString]:
    x = svg.WIDTH - 24.0
    return [
        svg.line([(x, 56), (x, 22)]),
        svg.line([(x - 4, 33), (x, 20), (x + 4, 33), (x - 4, 33)], fill=svg.INK),
        svg.label(x, 14, "Grid N", anchor="middle"),
    ]


def _symbols_and_names(
    points: Sequence[PlanPoint], paths: Sequence[Path], page: _Page
) -> Iterator[SafeString]:
    """Each point's symbol, and its name where that covers nothing. Prominent points are named first."""
    crowded = len(points) > MOST_LABELS
    spots = [complex(*page.locate(each.point)) for each in points]
    sizes = [12 if each.prominent else 4 if crowded else 9 for each in points]
    symbols = [Box.around(spot - 1j, size, size - 1) for spot, size in zip(spots, sizes, strict=True)]
    labeler = PlanLabeler(Box(2, 2, svg.WIDTH - 2, page.height - _SCALE_BAR_HEIGHT), symbols)
    labeler.reserve(_NORTH_ARROW)
    for path in paths:
        if path.name:
            box = _path_name_box(path, page)
            labeler.reserve(box)
            yield _name(path.name, box)
        if len(paths) <= _MOST_LINES_AVOIDED:
            labeler.avoid([complex(*page.locate(point)) for point in path.points])

    ordered = sorted(zip(points, spots, strict=True), key=lambda pair: not pair[0].prominent)
    for each, spot in reversed(ordered):
        yield _symbol(each, spot.real, spot.imag, crowded=crowded)
    named = [pair for pair in ordered if pair[0].name and (pair[0].prominent or not crowded)][:MOST_LABELS]
    # In a crowd, the few that are named may be named from outside it.
    reach = 300 if crowded and len(named) < 10 else 45 if len(named) < 60 else 0
    count = 0
    for each, spot in named:
        width = text_width(each.name, svg.FONT_SIZE) + 4
        if found := labeler.place(spot, width, _LABEL_HEIGHT, toward=-1j, reach=reach):
            count += 1
            yield _name(each.name, found.box, svg.ACCENT if each.prominent else svg.INK)
            if found.leader:
                yield svg.line([(end.real, end.imag) for end in found.leader], stroke_width="0.5")
    if count < (total := sum(bool(each.name) for each in points)):
        words = f"{count:,} of {total:,} named; the others are too close"
        yield svg.label(svg.WIDTH - 10.0, page.height - 10, words, anchor="end")


def _symbol(point: PlanPoint, x: float, y: float, *, crowded: bool) -> SafeString:
    if not point.monument:
        return svg.element("circle", cx=x, cy=y, r="2.2", fill="white", stroke=svg.ACCENT)
    if point.prominent:
        return _triangle(x, y, size=5.5, color=svg.ACCENT, fill=svg.ACCENT)
    return _triangle(x, y, size=1.5 if crowded else 4, color=svg.INK, fill="white")


def _triangle(x: float, y: float, *, size: float, color: str, fill: str) -> SafeString:
    apex = (x, y - size * 1.2)
    base_y = y + size * 0.7
    return svg.line([apex, (x + size, base_y), (x - size, base_y), apex], color=color, fill=fill)

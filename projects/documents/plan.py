"""A plan with north arrow and scale bar. A point is northing + i·easting."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass

from django.utils.safestring import SafeString

from projects.documents import svg
from surveycalc.formats.write.labels import Box, LabelPlacer

MOST_LABELS = 150
"""With more points than this, only the prominent ones are named."""

# Lengths on the page, in SVG units.
_SIDE_MARGIN = 50
_TOP_MARGIN = 34
_SCALE_BAR_HEIGHT = 26
_NORTH_ARROW_WIDTH = 36
_CHARACTER_WIDTH = 6.2
_ABOVE_BASELINE = 9
_BELOW_BASELINE = 2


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
        *(_path_name(path, page) for path in paths if path.name),
        *_symbols_and_names(points, page),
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


def _path_name(path: Path, page: _Page) -> SafeString:
    x, y = page.locate(path.points[0])
    runs_north = path.points[0].imag == path.points[-1].imag
    if runs_north:
        return svg.label(x, y + 13, path.name, anchor="middle")
    return svg.label(x - 40, y - 3, path.name)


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


def _symbols_and_names(points: Sequence[PlanPoint], page: _Page) -> Iterator[SafeString]:
    """Each point's symbol, and its name where that covers nothing. Prominent points are named first."""
    crowded = len(points) > MOST_LABELS
    spots = [page.locate(each.point) for each in points]
    symbols = [] if crowded else [Box(x - 4, y - 5, x + 4, y + 3) for x, y in spots]
    placer = LabelPlacer(obstacles=symbols)
    for each in sorted(points, key=lambda each: not each.prominent):
        x, y = page.locate(each.point)
        yield _symbol(each, x, y, crowded=crowded)
        if not each.name or (crowded and not each.prominent):
            continue
        width = _CHARACTER_WIDTH * len(each.name)
        if box := placer.place(_places_for_name(x, y, width)):
            yield svg.label(
                x=box.min_x + width / 2,
                y=box.max_y - _BELOW_BASELINE,
                text=each.name,
                anchor="middle",
                color=svg.ACCENT if each.prominent else svg.INK,
            )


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


def _places_for_name(x: float, y: float, width: float) -> Iterator[Box]:
    """The best first, and none that runs off the page or under the north arrow."""
    offsets = (
        (-width / 2, -9),  # above
        (-width / 2, 16),  # below
        (8, 4),  # right
        (-8 - width, 4),  # left
        (4, -8),  # the four corners
        (4, 15),
        (-4 - width, -8),
        (-4 - width, 15),
        (-width / 2, -21),  # a line farther above
        (-width / 2, 28),  # a line farther below
    )
    for across, down in offsets:
        left = x + across
        baseline = y + down
        if left > 0 and left + width < svg.WIDTH - _NORTH_ARROW_WIDTH:
            yield Box(left, baseline - _ABOVE_BASELINE, left + width, baseline + _BELOW_BASELINE)

"""The register's map, as SVG. It needs no network; tiles are a background that the browser fetches."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from django.db.models import Case, Q, QuerySet, When
from django.urls import reverse
from django.utils.safestring import SafeString

from projects.documents import svg
from projects.register.finding import LOST_CONDITIONS, float_columns, within
from projects.register.models import Monument
from surveycalc.formats.write.labels import Box, LabelPlacer
from surveycalc.geodesy.angles import format_coordinate
from surveycalc.geodesy.units import MILE_M, Floats
from surveycalc.register.finding import box_round
from surveycalc.register.view import GAP_CELL, HEIGHT, REACH_M, TILE, WIDTH, View

_MOST_DRAWN = 400
_CLUSTER_PIXELS = 60
_COARSEST_GAPS_M = 160
"""In meters a pixel. Beyond it a cell of the shading is wider than half a mile."""


@dataclass(frozen=True)
class Map:
    picture: SafeString
    count: int
    shows_gaps: bool


def draw_map(
    view: View, found: QuerySet[Monument], tiles: str, link: Callable[[View], str], selected: int = 0
) -> Map:
    box = view.extent
    margin = box_round([(box.south, box.west), (box.north, box.east)], REACH_M)
    usable = Case(When(Q(condition__in=LOST_CONDITIONS) | Q(kind="azimuth"), then=0), default=1)
    rows = within(found, margin).annotate(usable=usable).values_list("pk", "latitude", "longitude", "usable")
    keys, latitude, longitude, usable_flags = float_columns(rows, 4)
    is_usable = usable_flags > 0
    x, y = view.on_page(latitude, longitude)
    in_view = (x >= 0) & (x < WIDTH) & (y >= 0) & (y < HEIGHT)
    shapes = [*_tiles(view, tiles)] if tiles else []
    shows_gaps = view.meters_a_pixel <= _COARSEST_GAPS_M
    if shows_gaps:
        shapes.append(_gap_shading(view, latitude[is_usable], longitude[is_usable]))
    shapes += _graticule(view)
    if in_view.sum() <= _MOST_DRAWN:
        shapes += _marks(keys[in_view].astype(int).tolist(), x[in_view], y[in_view], selected)
    else:
        shapes += _clusters(view, x[in_view], y[in_view], link)
    shapes += _scale_bar(view)
    picture = svg.element(
        "svg",
        svg.joined(shapes),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="group",
        aria_label="Map of the monuments",
        data_pan=link(view),
        **{"class": "plot map"},
    )
    return Map(picture, int(in_view.sum()), shows_gaps)


def _scale_bar(view: View) -> list[SafeString]:
    miles = svg.round_step(200 * view.meters_a_pixel / MILE_M)
    start = 130
    end = start + miles * MILE_M / view.meters_a_pixel
    foot = HEIGHT - 26.0
    return [
        svg.line([(start, foot - 5), (start, foot), (end, foot), (end, foot - 5)]),
        _outlined_label(end + 6, foot, f"{miles:g} mi"),
    ]


def _outlined_label(x: float, y: float, text: str, anchor: str = "start", color: str = svg.INK) -> SafeString:
    return svg.label(
        x, y, text, anchor=anchor, color=color, stroke="white", stroke_width="3", paint_order="stroke"
    )


def _tiles(view: View, address: str) -> Iterator[SafeString]:
    for column, row, x, y in view.tiles():
        source = address.replace("{z}", str(view.zoom)).replace("{x}", str(column)).replace("{y}", str(row))
        yield svg.element("image", href=source, x=round(x), y=round(y), width=TILE, height=TILE)


def _gap_shading(view: View, latitude: Floats, longitude: Floats) -> SafeString:
    """Shade what is over half a mile from these marks: one rectangle for each run of such cells in a row."""
    edges = np.diff(np.pad(view.gaps(latitude, longitude), ((0, 0), (1, 1))).astype(int))
    rows, starts = np.nonzero(edges == 1)
    _, ends = np.nonzero(edges == -1)
    runs = zip(
        (rows * GAP_CELL).tolist(),
        (starts * GAP_CELL).tolist(),
        ((ends - starts) * GAP_CELL).tolist(),
        strict=True,
    )
    path = "".join(f"M{x} {y}h{length}v{GAP_CELL}h-{length}z" for y, x, length in runs)
    return svg.element("path", d=path, fill="#e0b341", fill_opacity="0.3", **{"class": "gaps"})


def _graticule(view: View) -> Iterator[SafeString]:
    """Parallels and meridians, at the finest round interval that gives at most seven x_sums the map."""
    box = view.extent
    intervals_in_seconds = (
        1,
        2,
        5,
        10,
        30,
        60,
        120,
        300,
        600,
        1800,
        3600,
        7200,
        18_000,
        36_000,
        108_000,
        216_000,
    )
    step = next(seconds for seconds in intervals_in_seconds if box.width * 3600 / seconds <= 7) / 3600
    norths = np.arange(np.ceil(box.south / step), box.north / step) * step
    easts = np.arange(np.ceil(box.west / step), box.east / step) * step
    for north, y in zip(norths.tolist(), view.on_page(norths, norths * 0)[1].tolist(), strict=True):
        yield svg.line([(0, y), (WIDTH, y)], svg.FAINT, stroke_width="0.6")
        yield _outlined_label(4.0, y - 3, format_coordinate(north, "latitude", 0))
    for east, x in zip(easts.tolist(), view.on_page(easts * 0, easts)[0].tolist(), strict=True):
        yield svg.line([(x, 0), (x, HEIGHT)], svg.FAINT, stroke_width="0.6")
        yield _outlined_label(x + 3, HEIGHT - 5.0, format_coordinate(east, "longitude", 0))


def _symbol(monument: Monument, x: float, y: float) -> SafeString:
    """Condition shows in the shape, not only the color."""
    if monument.condition in LOST_CONDITIONS:
        return svg.element(
            "path", d=f"M{x - 5:.1f} {y - 5:.1f}l10 10m0 -10l-10 10", stroke=svg.FAULT, stroke_width="2.5"
        )
    if monument.kind == "azimuth":
        return svg.element("circle", cx=x, cy=y, r="4.5", fill="white", stroke=svg.INK, stroke_width="1.5")
    if monument.kind == "vertical":
        return svg.element("rect", x=x - 4.5, y=y - 4.5, width=9, height=9, fill=svg.ACCENT, stroke="white")
    return svg.line(
        [(x, y - 7), (x + 6.5, y + 4.5), (x - 6.5, y + 4.5), (x, y - 7)], "white", fill=svg.ACCENT
    )


def _line_box(left: float, y: float, width: float) -> Box:
    """As tall as a line of text, and centered on `y`."""
    return Box(left, y - 5.5, left + width, y + 5.5)


def _marks(keys: list[int], xs: Floats, ys: Floats, selected: int) -> Iterator[SafeString]:
    monuments = Monument.objects.only("number", "name", "pid", "kind", "condition").in_bulk(keys)
    symbols = [_line_box(x - 6, y, width=12) for x, y in zip(xs.tolist(), ys.tolist(), strict=True)]
    placer = LabelPlacer(obstacles=symbols)
    for key, x, y in sorted(
        zip(keys, xs.tolist(), ys.tolist(), strict=True), key=lambda mark: mark[0] != selected
    ):
        monument = monuments[key]
        name = monument.designation[:24]
        width = 6.6 * len(name)
        parts = [
            svg.element("title", f"{monument}: {monument.condition or 'no report'}"),
            svg.element(
                "circle", cx=x, cy=y, r=12, fill="transparent", stroke=svg.INK if key == selected else "none"
            ),
            _symbol(monument, x, y),
        ]
        on_the_right = _line_box(x + 9, y, width)
        on_the_left = _line_box(x - 9 - width, y, width)
        if box := placer.place([on_the_right, on_the_left]):
            parts.append(_outlined_label(box.min_x + width / 2, y + 4, name, "middle"))
        yield svg.element("a", svg.joined(parts), href=reverse("monument", args=[key]))


def _clusters(view: View, xs: Floats, ys: Floats, link: Callable[[View], str]) -> Iterator[SafeString]:
    """For a crowded map: one numbered circle for each square cell, at the mean place of its marks."""
    cells = (ys // _CLUSTER_PIXELS * WIDTH + xs // _CLUSTER_PIXELS).astype(int)
    counts = np.bincount(cells)
    x_sums = np.bincount(cells, xs)
    y_sums = np.bincount(cells, ys)
    for cell in np.flatnonzero(counts).tolist():
        count = int(counts[cell])
        x = float(x_sums[cell]) / count
        y = float(y_sums[cell]) / count
        circle = svg.element(
            "circle",
            cx=x,
            cy=y,
            r=6 + 3 * len(f"{count:,}"),
            fill="white",
            stroke=svg.ACCENT,
            stroke_width="2",
        )
        label = svg.label(x, y + 4, f"{count:,}", "middle")
        yield svg.element(
            "a",
            circle + label,
            href=link(view.moved(x - WIDTH / 2, y - HEIGHT / 2, 2)),
            aria_label=f"{count} marks: zoom in",
        )

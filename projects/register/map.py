"""The register's map for a browser without scripts, as SVG. Tiles are a background that the browser fetches."""

from collections.abc import Callable, Iterator

import numpy as np
from django.utils.safestring import SafeString
from numpy.typing import NDArray

from projects.documents import svg
from projects.maps.still import outline_shapes
from projects.register.in_view import InView
from surveycalc.formats.write.labels import Box, LabelPlacer
from surveycalc.geodesy.units import MILE_M
from surveycalc.register.clusters import Cluster
from surveycalc.register.view import GAP_CELL, TILE, View
from surveycalc.tasks.maps.scene import Symbol


def draw_map(seen: InView, tiles: str, link: Callable[[View], str], *, is_metric: bool) -> SafeString:
    view = seen.view
    shapes = [*_tiles(view, tiles)] if tiles else []
    if seen.gaps is not None:
        shapes.append(_gap_shading(seen.gaps))
    shapes += outline_shapes(view)
    shapes += (_cluster(view, cluster, link) for cluster in seen.clusters)
    shapes += _marks(seen)
    shapes += _scale_bar(view, is_metric)
    return svg.element(
        "svg",
        svg.joined(shapes),
        viewBox=f"0 0 {view.width} {view.height}",
        role="group",
        aria_label="Map of the monuments",
        **{"class": "plot"},
    )


def _scale_bar(view: View, is_metric: bool) -> list[SafeString]:
    unit, unit_m = ("km", 1000) if is_metric else ("mi", MILE_M)
    length = svg.round_step(200 * view.meters_a_pixel / unit_m)
    start = 16
    end = start + length * unit_m / view.meters_a_pixel
    foot = view.height - 12.0
    return [
        svg.line([(start, foot - 5), (start, foot), (end, foot), (end, foot - 5)]),
        _outlined_label(end + 6, foot, f"{length:g} {unit}"),
    ]


def _outlined_label(x: float, y: float, text: str, anchor: str = "start", color: str = svg.INK) -> SafeString:
    return svg.label(
        x, y, text, anchor=anchor, color=color, stroke="white", stroke_width="3", paint_order="stroke"
    )


def _tiles(view: View, address: str) -> Iterator[SafeString]:
    for column, row, x, y in view.tiles():
        source = address.replace("{z}", str(view.zoom)).replace("{x}", str(column)).replace("{y}", str(row))
        yield svg.element("image", href=source, x=round(x), y=round(y), width=TILE, height=TILE)


def _gap_shading(gaps: NDArray[np.bool_]) -> SafeString:
    """One rectangle for each run of shaded cells in a row."""
    edges = np.diff(np.pad(gaps, ((0, 0), (1, 1))).astype(int))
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


def _symbol(symbol: Symbol, x: float, y: float) -> SafeString:
    """Condition shows in the shape, not only the color."""
    if symbol == "cross":
        return svg.element(
            "path", d=f"M{x - 5:.1f} {y - 5:.1f}l10 10m0 -10l-10 10", stroke=svg.FAULT, stroke_width="2.5"
        )
    if symbol == "ring":
        return svg.element("circle", cx=x, cy=y, r="4.5", fill="white", stroke=svg.INK, stroke_width="1.5")
    if symbol == "square":
        return svg.element("rect", x=x - 4.5, y=y - 4.5, width=9, height=9, fill=svg.ACCENT, stroke="white")
    return svg.line(
        [(x, y - 7), (x + 6.5, y + 4.5), (x - 6.5, y + 4.5), (x, y - 7)], "white", fill=svg.ACCENT
    )


def _line_box(left: float, y: float, width: float) -> Box:
    """As tall as a line of text, and centered on `y`."""
    return Box(left, y - 5.5, left + width, y + 5.5)


def _marks(seen: InView) -> Iterator[SafeString]:
    xs, ys = seen.view.on_page(*np.array([point["at"] for point in seen.points]).reshape(-1, 2).T)
    spots = list(zip(xs.tolist(), ys.tolist(), strict=True))
    scale_bar = Box(0, seen.view.height - 24, 280, seen.view.height)
    circles = [Box(c.x - c.radius, c.y - c.radius, c.x + c.radius, c.y + c.radius) for c in seen.clusters]
    placer = LabelPlacer([scale_bar, *circles, *(_line_box(x - 6, y, width=12) for x, y in spots)])
    for point, (x, y) in zip(seen.points, spots, strict=True):
        name = point["name"]
        width = 6.6 * len(name)
        ring = svg.INK if point["circled"] else "none"
        parts = [
            svg.element("title", f"{name}: {point['remark']}"),
            svg.element("circle", cx=x, cy=y, r=12, fill="transparent", stroke=ring),
            _symbol(point["symbol"], x, y),
        ]
        on_the_right = _line_box(x + 9, y, width)
        on_the_left = _line_box(x - 9 - width, y, width)
        if box := placer.place([on_the_right, on_the_left]):
            parts.append(_outlined_label(box.min_x + width / 2, y + 4, name, "middle"))
        yield svg.element("a", svg.joined(parts), href=point["link"])


def _cluster(view: View, cluster: Cluster, link: Callable[[View], str]) -> SafeString:
    x, y = cluster.x, cluster.y
    circle = svg.element(
        "circle", cx=x, cy=y, r=cluster.radius, fill="white", stroke=svg.ACCENT, stroke_width="2"
    )
    return svg.element(
        "a",
        circle + svg.label(x, y + 4, f"{cluster.count:,}", "middle"),
        href=link(view.moved(x - view.width / 2, y - view.height / 2, 2)),
        aria_label=f"{cluster.count} marks: zoom in",
    )

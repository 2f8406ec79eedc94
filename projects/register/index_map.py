"""The maps of a control manual, on its zone's grid and over county lines. A point is northing + i·easting."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from django.utils.safestring import SafeString

from projects.documents import svg
from surveycalc.formats.write.labels import Box, LabelPlacer
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.counties.outlines import OUTLINE_ERROR_M, Ring, counties_near, rings_within
from surveycalc.geodesy.counties.table import all_counties
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Zone

# Lengths on the page, in SVG units.
_FRAME_WIDTH = 580
_SIDE = Box(592, 1, 719, 128)
_FOOT = 16
_MARGIN = 34
_CHARACTER_WIDTH = 6.4
_LEAST_SPAN_M = 600
_LEAST_VICINITY_M = 70_000
_COUNTY_LINE = "#56605b"
_GRID_LINE = "#dde1dc"


@dataclass(frozen=True)
class Mark:
    point: complex
    name: str


@dataclass(frozen=True)
class _Frame:
    """A part of the grid, in a box on the page."""

    zone: Zone
    unit: Unit
    box: Box
    center: complex
    scale: float

    @classmethod
    def around(cls, points: Complexes, zone: Zone, unit: Unit, box: Box, least_m: float) -> "_Frame":
        least = unit.from_meters(float(least_m))
        margin = min(_MARGIN, (box.max_x - box.min_x) / 10)
        scale = min(
            (box.max_x - box.min_x - 2 * margin) / max(float(np.ptp(points.imag)), least),
            (box.max_y - box.min_y - 2 * margin) / max(float(np.ptp(points.real)), least),
        )
        center = complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
        return cls(zone, unit, box, center, scale)

    @property
    def _middle(self) -> complex:
        return complex(self.box.min_y + self.box.max_y, self.box.min_x + self.box.max_x) / 2

    def on_page(self, points: Complexes) -> Floats:
        """Rows of x and y."""
        offset = (points - self.center) * self.scale
        return np.column_stack([self._middle.imag + offset.imag, self._middle.real - offset.real])

    def on_grid(self, x: Floats, y: Floats) -> Complexes:
        return np.asarray(
            self.center + (self._middle.real - y + 1j * (x - self._middle.imag)) / self.scale, complex
        )

    def on_earth(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        points_m = self.on_grid(x, y) * self.unit.to_meters(1.0)
        return self.zone.projection.to_geographic(points_m.real, points_m.imag)

    @property
    def corners(self) -> tuple[Floats, Floats]:
        """The x and y of the southwest, northeast, northwest and southeast."""
        left, top, right, bottom = self.box
        return np.array([left, right, left, right], float), np.array([bottom, top, top, bottom], float)

    def rings(self) -> Iterator[tuple[Ring, Floats]]:
        """The county and state outlines that may be in the frame, each with its corners on the page."""
        latitude, longitude = self.on_earth(*self.corners)
        slack = 0.05 * float(np.ptp(latitude))  # the frame's edges bow beyond its corners
        for ring in rings_within(
            latitude.min() - slack, latitude.max() + slack, longitude.min(), longitude.max()
        ):
            if len(ring.latitude) >= 4:
                northing_m, easting_m = self.zone.projection.to_grid(ring.latitude, ring.longitude)
                yield ring, self.on_page((northing_m + 1j * easting_m) / self.unit.to_meters(1.0))


def _rectangle(box: Box, color: str = svg.INK, width: str = "1") -> SafeString:
    left, top, right, bottom = box
    corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
    return svg.line(corners, color, stroke_width=width)


def _county_lines(frame: _Frame) -> Iterator[SafeString]:
    for ring, corners in frame.rings():
        width = "0.7" if ring.fips in all_counties() else "1.8"
        for part in shapely.get_parts(shapely.clip_by_rect(shapely.LineString(corners), *frame.box)):
            spots = [(x, y) for x, y in shapely.get_coordinates(part).tolist()]
            yield svg.line(spots, _COUNTY_LINE, stroke_width=width, **{"class": "county"})


def _text_box(x: float, y: float, text: str) -> Box:
    """Centered on x and y."""
    half = len(text) * _CHARACTER_WIDTH / 2
    return Box(x - half, y - 6, x + half, y + 6)


def _placed(
    placer: LabelPlacer, within: Box, text: str, boxes: Sequence[Box], color: str = svg.INK
) -> SafeString:
    """Nothing, where there is no room."""
    left, top, right, bottom = within
    inside = [b for b in boxes if b.min_x > left and b.max_x < right and b.min_y > top and b.max_y < bottom]
    if box := placer.place(inside):
        return svg.label((box.min_x + box.max_x) / 2, box.max_y - 2, text, anchor="middle", color=color)
    return SafeString("")


def _county_names(frame: _Frame, placer: LabelPlacer) -> Iterator[SafeString]:
    """Each in the part of the county that is in the frame."""
    named = set()
    for ring, corners in frame.rings():
        county = all_counties().get(ring.fips)
        if county is None or ring.is_hole or ring.fips in named:
            continue
        part = shapely.make_valid(shapely.Polygon(corners)).intersection(shapely.box(*frame.box))
        if part.area and not shapely.box(*frame.box).within(
            part
        ):  # else the vicinity names it, where that is sure
            named.add(ring.fips)
            spot = part.point_on_surface()
            name = county.name.upper()
            boxes = [_text_box(spot.x, spot.y + down, name) for down in (0, -16, 16, -32, 32, -48, 48)]
            in_county = [box for box in boxes if part.contains(shapely.box(*box))]
            yield _placed(placer, frame.box, name, in_county, _COUNTY_LINE)


def _grid_lines(frame: _Frame) -> tuple[list[SafeString], list[tuple[str, Box]]]:
    """At round values, and each one's name with its place."""
    left, top, right, bottom = frame.box
    southwest, northeast = frame.on_grid(*frame.corners)[:2].tolist()
    step = svg.round_step(240 / frame.scale)
    lines = []
    names = []
    for count in range(math.ceil(southwest.real / step), math.floor(northeast.real / step) + 1):
        y = float(frame.on_page(np.array([complex(count * step, 0)]))[0, 1])
        name = f"N {count * step:,.0f}"
        lines.append(svg.line([(left, y), (right, y)], _GRID_LINE))
        names.append((name, _text_box(left + 3 + len(name) * _CHARACTER_WIDTH / 2, y - 7, name)))
    for count in range(math.ceil(southwest.imag / step), math.floor(northeast.imag / step) + 1):
        x = float(frame.on_page(np.array([complex(0, count * step)]))[0, 0])
        name = f"E {count * step:,.0f}"
        lines.append(svg.line([(x, top), (x, bottom)], _GRID_LINE))
        names.append((name, _text_box(x, bottom + 9, name)))
    return lines, names


def _name_places(x: float, y: float, name: str) -> list[Box]:
    aside = len(name) * _CHARACTER_WIDTH / 2 + 6
    offsets = (
        (0, -13),
        (0, 11),
        (aside, 0),
        (-aside, 0),
        (aside, -11),
        (aside, 11),
        (-aside, -11),
        (-aside, 11),
    )
    return [_text_box(x + across, y + down, name) for across, down in offsets]


def _vicinity(frame: _Frame) -> list[SafeString]:
    """The frame among the counties, as one of a few streets may cross no county line."""
    corners = frame.on_grid(*frame.corners)
    wider = frame.center + 1.5 * (corners - frame.center)
    around = _Frame.around(wider, frame.zone, frame.unit, _SIDE, _LEAST_VICINITY_M)
    (left, bottom), (right, top) = around.on_page(corners[:2]).tolist()
    here = Box(left - 2, top - 2, right + 2, bottom + 2)
    shapes = [*_county_lines(around), _rectangle(here, svg.FAULT, width="2"), _rectangle(_SIDE)]
    x, y = (axis.mean(keepdims=True) for axis in frame.corners)
    # Near a line, the outlines are too coarse to say which county it is.
    labels = [county.label for county in counties_near(*frame.on_earth(x, y), OUTLINE_ERROR_M)]
    name = labels[0] if len(labels) == 1 and len(labels[0]) < 20 else "Vicinity"
    return [*shapes, svg.label((_SIDE.min_x + _SIDE.max_x) / 2, _SIDE.max_y + 13, name, anchor="middle")]


def _north_and_scale(frame: _Frame) -> list[SafeString]:
    x = (_SIDE.min_x + _SIDE.max_x) / 2
    y = _SIDE.max_y + 50
    distance = svg.round_step(120 / frame.scale)
    half = distance * frame.scale / 2
    return [
        svg.label(x, y - 6, "Grid N", anchor="middle"),
        svg.line([(x, y + 36), (x, y + 2)]),
        svg.line([(x - 4, y + 13), (x, y), (x + 4, y + 13), (x - 4, y + 13)], fill=svg.INK),
        svg.line([(x - half, y + 55), (x - half, y + 60), (x + half, y + 60), (x + half, y + 55)]),
        svg.label(x, y + 74, f"{distance:,.10g} {frame.unit}", anchor="middle"),
    ]


def index_map(
    marks: Sequence[Mark], zone: Zone, unit: Unit, height: float, quadrants_meet: complex | None = None
) -> SafeString:
    """With `quadrants_meet` it is the cover's key map, which shows the marks as dots in their quadrants."""
    points = np.array([mark.point for mark in marks])
    box = Box(1, 1, _FRAME_WIDTH, height - _FOOT)
    frame = _Frame.around(points, zone, unit, box, _LEAST_SPAN_M)
    spots = frame.on_page(points).tolist()
    placer = LabelPlacer(Box(x - 4, y - 5, x + 4, y + 3) for x, y in spots)
    shapes, grid_names = _grid_lines(frame)
    shapes += _county_lines(frame)
    if quadrants_meet is None:
        for mark, (x, y) in zip(marks, spots, strict=True):
            shapes.append(
                svg.line([(x, y - 4.8), (x + 4, y + 2.8), (x - 4, y + 2.8), (x, y - 4.8)], fill="white")
            )
            shapes.append(_placed(placer, box, mark.name, _name_places(x, y, mark.name)))
    else:
        dots = "".join(f"M{x:.1f} {y:.1f}h.1" for x, y in spots)
        shapes.append(svg.element("path", d=dots, stroke=svg.INK, stroke_width=3.5, stroke_linecap="round"))
        ((x, y),) = frame.on_page(np.array([quadrants_meet])).tolist()
        if box.min_x < x < box.max_x:
            shapes.append(svg.line([(x, box.min_y), (x, box.max_y)], svg.ACCENT, stroke_dasharray="7 4"))
        if box.min_y < y < box.max_y:
            shapes.append(svg.line([(box.min_x, y), (box.max_x, y)], svg.ACCENT, stroke_dasharray="7 4"))
    page = Box(0, 0, _FRAME_WIDTH, height)
    shapes += (_placed(placer, page, name, [place], _COUNTY_LINE) for name, place in grid_names)
    shapes += [*_county_names(frame, placer), _rectangle(box), *_vicinity(frame), *_north_and_scale(frame)]
    return svg.picture(height, "Index map", shapes)

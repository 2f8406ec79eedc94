"""The vicinity map: where the project lies among the counties."""

import math
from collections.abc import Iterator

import numpy as np

from projects.documents.edition import Edition
from projects.documents.plan_sheet.scales import bar_scale
from projects.documents.plan_sheet.shapes import Layer, Line, Shape, Text, inset, rectangle
from surveycalc.formats.write.labels import Box, LabelPlacer, PlanLabeler
from surveycalc.formats.write.lettering import text_width
from surveycalc.geodesy.angles import METERS_A_DEGREE
from surveycalc.geodesy.conformal import wrapped
from surveycalc.geodesy.counties.outlines import Ring, county_rings, rings_within
from surveycalc.geodesy.counties.table import County, all_counties, find_counties
from surveycalc.geodesy.units import MILE_M, Floats, Unit

_LEAST_HEIGHT_M = 60_000
_MOST_COUNTY_RINGS = 120
"""With more, only the states and the project's counties are drawn."""
_SIZE = 6.0
_FOOT = 20


class _Map:
    def __init__(self, window: Box, latitude: Floats, longitude: Floats) -> None:
        self.window = window
        east = wrapped(longitude - longitude[0])  # the Aleutians cross the 180th meridian
        self.latitude = float(latitude.min() + latitude.max()) / 2
        self.longitude = float(longitude[0] + (east.min() + east.max()) / 2)
        self._narrowing = max(math.cos(math.radians(self.latitude)), 0.05)
        wide = float(np.ptp(east)) * self._narrowing
        tall = max(float(np.ptp(latitude)), wide * window.height / window.width)
        self.points_a_degree = window.height / max(1.25 * tall, _LEAST_HEIGHT_M / METERS_A_DEGREE)

    def locate(self, latitude: Floats, longitude: Floats) -> list[complex]:
        offset = wrapped(longitude - self.longitude) * self._narrowing + 1j * (latitude - self.latitude)
        return [complex(point) for point in self.window.center + offset * self.points_a_degree]

    def rings(self) -> list[Ring]:
        up = self.window.height / 2 / self.points_a_degree
        across = self.window.width / 2 / self.points_a_degree / self._narrowing
        return rings_within(
            self.latitude - up, self.latitude + up, self.longitude - across, self.longitude + across
        )

    def outline(self, ring: Ring) -> Iterator[list[complex]]:
        """The parts that are in the window. A DXF's paper space clips nothing."""
        import shapely

        points = self.locate(ring.latitude, ring.longitude)
        if len(points) > 1:
            line = shapely.LineString([(point.real, point.imag) for point in points])
            for part in shapely.get_parts(shapely.clip_by_rect(line, *self.window)):
                yield [complex(x, y) for x, y in shapely.get_coordinates(part).tolist()]


def _site(edition: Edition) -> tuple[Floats, Floats]:
    """The latitudes and longitudes of the control and the alignments."""
    results = edition.data["results"]
    grid = [[row["northing_m"], row["easting_m"]] for row in results["stations"]]
    grid += [point for alignment in results.get("alignments", ()) for point in alignment["outline_m"]]
    if not grid:
        return np.array([]), np.array([])
    northing, easting = np.array(grid).T
    return edition.system.zone.projection.to_geographic(northing, easting)


def vicinity_map(edition: Edition, box: Box) -> list[Shape]:
    """With neither control nor a county, it shows the zone."""
    site = _site(edition)
    own = find_counties(edition.data["settings"].get("counties") or ())
    rings = [ring for county in own for ring in county_rings(county)]
    latitude = np.concatenate([site[0], *(ring.latitude for ring in rings)])
    longitude = np.concatenate([site[1], *(ring.longitude for ring in rings)])
    if not len(latitude):
        extent = edition.system.zone.extent
        latitude, longitude = np.array([extent.south, extent.north]), np.array([extent.west, extent.east])
    view = _Map(Box(box.min_x, box.min_y + _FOOT, box.max_x, box.max_y), latitude, longitude)

    rings = view.rings()
    if len(rings) > _MOST_COUNTY_RINGS:
        rings = [r for r in rings if r.fips not in all_counties() or all_counties()[r.fips] in own]
    lines = [
        Line(part, Layer.COUNTIES if ring.fips in all_counties() else Layer.STATES)
        for ring in rings
        for part in view.outline(ring)
    ]
    others = [all_counties()[ring.fips] for ring in rings if ring.fips in all_counties()]
    shapes: list[Shape] = [*lines]
    taken = []
    if spots := view.locate(*site):
        across, up = [spot.real for spot in spots], [spot.imag for spot in spots]
        taken.append(inset(Box(min(across), min(up), max(across), max(up)), -2))
        shapes.append(rectangle(taken[0], Layer.VICINITY, filled=max(taken[0].width, taken[0].height) < 9))
        shapes += _site_label(view, taken)
    return [
        *shapes,
        *_names(view, [*dict.fromkeys([*own, *others])], own, taken, lines),
        *_foot(edition, view, box),
    ]


def _site_label(view: _Map, taken: list[Box]) -> list[Shape]:
    site = taken[0]
    labeler = PlanLabeler(view.window, taken)
    top = complex(site.center.real, site.max_y - 4)
    found = labeler.place(top, text_width("PROJECT", _SIZE, bold=True) + 2, _SIZE + 1, reach=0)
    if not found:
        return []
    taken.append(found.box)
    return [
        Text("PROJECT", found.box.center - 0.36j * _SIZE, _SIZE, Layer.VICINITY, anchor="middle", bold=True)
    ]


def _names(
    view: _Map, counties: list[County], own: list[County], taken: list[Box], lines: list[Line]
) -> Iterator[Text]:
    """Each at its county's center, or near it with no county line between."""
    import shapely

    placer = LabelPlacer(taken)
    borders = shapely.MultiLineString([[(p.real, p.imag) for p in line.points] for line in lines])
    for county in counties:
        is_own = county in own
        name = county.label.upper() if is_own else county.name
        (center,) = view.locate(np.array([county.latitude]), np.array([county.longitude]))
        width = text_width(name, _SIZE, bold=is_own) + 2
        steps = sorted((complex(x, y) for x in range(-24, 25, 6) for y in range(-24, 25, 4)), key=abs)
        boxes = [Box.around(center + step, width, _SIZE + 1) for step in steps]
        boxes = [box for box in boxes if view.window.holds(box)]
        clear = (
            box
            for box in boxes
            if not borders.intersects(shapely.box(*box))
            and not borders.intersects(shapely.linestrings([(p.real, p.imag) for p in (center, box.center)]))
        )
        if box := placer.place(clear) or (placer.place(boxes) if is_own else None):
            yield Text(name, box.center - 0.36j * _SIZE, _SIZE, Layer.VICINITY, anchor="middle", bold=is_own)


def _foot(edition: Edition, view: _Map, box: Box) -> list[Shape]:
    words, meters = ("km", 1000.0) if edition.system.ground_unit is Unit.METER else ("mi", MILE_M)
    corner = complex(box.min_x + 5, box.min_y + 4)
    return [
        Line([complex(box.min_x, view.window.min_y), complex(box.max_x, view.window.min_y)], Layer.RULES),
        Text("VICINITY MAP", corner + 7j, 7, Layer.VICINITY, bold=True),
        Text("North is up. Lines are approximate.", corner, 5.5, Layer.VICINITY),
        *bar_scale(corner + 106, view.points_a_degree / METERS_A_DEGREE * meters, words, 76, _SIZE),
    ]

"""A small map that shows where points land among the counties."""

import math
from dataclasses import dataclass

import numpy as np
from django.utils.safestring import SafeString

from projects.documents import svg
from surveycalc.formats.write.labels import Box, LabelPlacer
from surveycalc.geodesy.angles import METERS_A_DEGREE
from surveycalc.geodesy.counties.outlines import Ring, county_rings, rings_within
from surveycalc.geodesy.counties.table import all_counties
from surveycalc.geodesy.units import Floats
from surveycalc.tasks.project.landing import Landing

_HEIGHT = 300
_LEAST_DEGREES = 70_000 / METERS_A_DEGREE
"""The map is at least this tall, so that it shows a county's neighbors."""
_MOST_COUNTY_RINGS = 250
"""With more, only the states are drawn."""
_CHARACTER_WIDTH = 6.2
_WATER, _LAND, _PROJECT = "#e9f0f5", "#fcfcfa", "#d9ebe3"
_COUNTY_NAME = "#56605b"


@dataclass(frozen=True)
class _View:
    latitude: float
    longitude: float
    north_scale: float
    east_scale: float
    """SVG units a degree."""

    def locate(self, latitude: Floats, longitude: Floats) -> list[tuple[float, float]]:
        x = svg.WIDTH / 2 + (longitude - self.longitude) * self.east_scale
        y = _HEIGHT / 2 - (latitude - self.latitude) * self.north_scale
        return list(zip(x.tolist(), y.tolist(), strict=True))

    def rings(self) -> list[Ring]:
        up = _HEIGHT / 2 / self.north_scale
        across = svg.WIDTH / 2 / self.east_scale
        return rings_within(
            self.latitude - up, self.latitude + up, self.longitude - across, self.longitude + across
        )


def _view(landing: Landing) -> _View:
    """Of the points and the project's counties together."""
    own = [ring for county in landing.counties for ring in county_rings(county)]
    latitude = np.concatenate([landing.latitude, *(ring.latitude for ring in own)])
    longitude = np.concatenate([landing.longitude, *(ring.longitude for ring in own)])
    same_side = np.abs(longitude - landing.longitude[0]) < 180  # the Aleutians cross the 180th meridian
    latitude = latitude[same_side]
    longitude = longitude[same_side]
    middle = float(latitude.min() + latitude.max()) / 2
    narrowing = max(math.cos(math.radians(middle)), 0.05)
    tall = max(float(np.ptp(latitude)), float(np.ptp(longitude)) * narrowing * _HEIGHT / svg.WIDTH)
    scale = _HEIGHT / max(1.25 * tall, _LEAST_DEGREES)
    return _View(middle, float(longitude.min() + longitude.max()) / 2, scale, scale * narrowing)


def _outline(view: _View, ring: Ring, **style: str) -> SafeString:
    return svg.line(view.locate(ring.latitude, ring.longitude), **style)


def _names(view: _View, codes: list[str], spots: list[tuple[float, float]]) -> list[SafeString]:
    """Each county's name at its center, or just above or below it, unless that would cover a point or a name."""
    placer = LabelPlacer(Box(x - 5, y - 5, x + 5, y + 5) for x, y in spots)
    labels = []
    for county in (all_counties()[code] for code in codes):
        ((x, center_y),) = view.locate(np.array([county.latitude]), np.array([county.longitude]))
        half = len(county.name) * _CHARACTER_WIDTH / 2
        if not (half < x < svg.WIDTH - half and 30 < center_y < _HEIGHT - 22):
            continue
        boxes = [Box(x - half, y - 10, x + half, y + 3) for y in (center_y, center_y - 18, center_y + 18)]
        if box := placer.place(boxes):
            labels.append(svg.label(x, box.max_y - 3, county.name, anchor="middle", color=_COUNTY_NAME))
    return labels


def locator_map(landing: Landing) -> SafeString:
    view = _view(landing)
    rings = view.rings()
    own = [county.fips for county in landing.counties]
    states = [ring for ring in rings if ring.fips not in all_counties()]
    counties = [ring for ring in rings if ring.fips in all_counties()]
    if len(counties) > _MOST_COUNTY_RINGS:
        counties = [ring for ring in counties if ring.fips in own]
    spots = list(
        dict.fromkeys((round(x, 0), round(y, 0)) for x, y in view.locate(landing.latitude, landing.longitude))
    )
    color = svg.FAULT if landing.warning else svg.ACCENT
    shapes = [
        svg.element("rect", width=svg.WIDTH, height=_HEIGHT, fill=_WATER),
        *(_outline(view, ring, color="none", fill=_LAND) for ring in states),
        *(
            _outline(view, ring, color="none", fill=_LAND if ring.is_hole else _PROJECT)
            for ring in counties
            if ring.fips in own
        ),
        *(_outline(view, ring, color=svg.FAINT) for ring in counties),
        *(_outline(view, ring, color=_COUNTY_NAME, stroke_width="1.3") for ring in states),
        *_names(view, list(dict.fromkeys([*own, *(ring.fips for ring in counties)])), spots),
        *(svg.element("circle", cx=x, cy=y, r="3.5", fill=color, stroke="white") for x, y in spots),
    ]
    return svg.picture(_HEIGHT, f"Map of the points, {landing.words}", shapes)

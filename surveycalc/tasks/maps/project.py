"""The maps of a project's control, and of points in a preview."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.counties.outlines import counties_at
from surveycalc.geodesy.counties.table import County
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.maps.scene import (
    Line,
    Point,
    Position,
    Scene,
    beside,
    bounds_of,
    county_paths,
    positions,
)
from surveycalc.tasks.project.landing import Landing


def home_counties(landing: Landing) -> list[County]:
    """The project's; without any, that of the first point."""
    if landing.counties:
        return landing.counties
    return [county for county in counties_at(landing.latitude[:1], landing.longitude[:1]) if county]


def _scene(landing: Landing, description: str, points: list[Point], lines: list[Line]) -> Scene:
    """Points that are far from the project's county open beside it, to show how far."""
    near_longitude = float(landing.longitude[0])
    drawn = [*(point["at"] for point in points), *(place for line in lines for place in line["path"])]
    around = [place for path in county_paths(home_counties(landing), near_longitude) for place in path]
    scene = Scene(
        description=description,
        is_metric=landing.unit is Unit.METER,
        bounds=bounds_of([*drawn, *around] if landing.warning else drawn),
        points=points,
        lines=lines,
        shaded=county_paths(landing.counties, near_longitude),
    )
    if around and not landing.warning:
        scene["surroundings"] = bounds_of([*drawn, *around])
    return scene


def landing_scene(landing: Landing) -> Scene:
    """A preview asks whether the points are in the right county, so it opens on the county."""
    places = positions(landing.latitude, beside(landing.longitude, landing.longitude[0]))
    points = [Point(at=place, symbol="stray" if landing.warning else "dot") for place in places]
    scene = _scene(landing, f"Map of the points, {landing.words}", points, [])
    scene["bounds"] = scene.pop("surroundings", scene["bounds"])
    return scene


def _station_points(results: Mapping[str, Any], near_longitude: float) -> list[Point]:
    """The origin first, then the stations with a role, then the others that set the factor."""
    derivation = results.get("derivation", {})
    roles = derivation.get("roles", {})
    with_role = set(roles.values())
    basis = set(derivation.get("basis", ()))
    rows = sorted(
        results["stations"],
        key=lambda row: (
            row["name"] != roles.get("reference"),
            row["name"] not in with_role,
            row["name"] not in basis,
        ),
    )
    latitude, longitude = np.array([(row["latitude"], row["longitude"]) for row in rows]).T
    points = []
    for row, place in zip(rows, positions(latitude, beside(longitude, near_longitude)), strict=True):
        name = row["name"]
        point = Point(at=place, symbol="filled" if name in basis else "open", name=name)
        if name in with_role or (name in basis and not with_role and len(basis) <= 5):
            point["prominent"] = True
        if name == roles.get("reference"):
            point["name"] = f"{name} (origin)"
        points.append(point)
    return points


def control_scene(results: Mapping[str, Any], zone_code: str, landing: Landing) -> Scene:
    """From stored results alone, so that a revision's map is of that revision."""
    near_longitude = float(landing.longitude[0])

    def from_grid(grid_m: Sequence[Sequence[float]]) -> list[Position]:
        latitude, longitude = find_zone(zone_code).projection.to_geographic(*np.array(grid_m).T)
        return positions(latitude, beside(longitude, near_longitude))

    points = _station_points(results, near_longitude)
    lines = []
    others = []
    if limits_m := results.get("limits_m"):
        lines.append(Line(path=from_grid(limits_m), style="limits"))
    if tie := results.get("tie"):
        (place,) = from_grid([(tie["northing_m"], tie["easting_m"])])
        lines.append(Line(path=[points[0]["at"], place], style="tie"))
        others.append(Point(at=place, symbol="point", name=f"Tie, {tie['name']}"))
    for alignment in results.get("alignments", ()):
        path = from_grid(alignment["outline_m"])
        lines.append(Line(path=path, style="alignment"))
        others += [Point(at=end, symbol="point", name=alignment["name"]) for end in (path[0], path[-1])]
    prominent = [point for point in points if point.get("prominent")]
    plain = [point for point in points if not point.get("prominent")]
    return _scene(landing, f"Map of the control, {landing.words}", [*prominent, *others, *plain], lines)

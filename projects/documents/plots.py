"""Plans of a project's control, alignments and points, and its distortion along the corridor."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.safestring import SafeString

from projects.documents import svg
from projects.documents.plan import MOST_LABELS, Path, PlanPoint, draw_plan
from projects.models import Project
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control

_MOST_STATIONS_WITH_LINES = 500
"""With more, only the lines that fail are drawn."""
_MOST_PROFILE_DOTS = 200

# The edges of the profile's graph, in SVG units.
_LEFT = 52.0
_RIGHT = svg.WIDTH - 70.0
_TOP = 12.0
_BOTTOM = 182.0


def _grid_point(row: Mapping[str, Any], unit: Unit) -> complex:
    return complex(unit.from_meters(row["northing_m"]), unit.from_meters(row["easting_m"]))


def control_plan(results: Mapping[str, Any], unit: Unit) -> SafeString:
    at = {row["name"]: _grid_point(row, unit) for row in results["stations"]}
    roles = results.get("derivation", {}).get("roles", {})
    points = [PlanPoint(point, name, prominent=name in roles.values()) for name, point in at.items()]
    paths = []
    for line in results.get("lines", ()):
        ends = [at[line["start"]], at[line["end"]]]
        if line["passed"] is False:  # None is a line that could not be checked
            paths.append(Path(ends, color=svg.FAULT, dashed=True))
        elif len(at) <= _MOST_STATIONS_WITH_LINES:
            paths.append(Path(ends))
    if tie := results.get("tie"):
        tie_point = _grid_point(tie, unit)
        points.append(PlanPoint(tie_point, tie["name"], monument=False))
        paths.append(Path([at[roles["reference"]], tie_point], color=svg.ACCENT))
    if limits_m := results.get("limits_m"):
        limits = [complex(unit.from_meters(north), unit.from_meters(east)) for north, east in limits_m]
        paths.append(Path(limits, color=svg.ACCENT, width="2"))
    return draw_plan(points, paths, unit=unit, description="Plan of the control stations")


def distortion_profile(results: Mapping[str, Any], unit: Unit, tolerance_ratio: int) -> SafeString:
    rows = sorted(
        (row for row in results["stations"] if row["distortion_ppm"] is not None),
        key=lambda row: row["chainage_m"],
    )
    tolerance_ppm = 1e6 / tolerance_ratio
    top_ppm = 1.15 * max(tolerance_ppm, *(abs(row["distortion_ppm"]) for row in rows))
    length = max(unit.from_meters(rows[-1]["chainage_m"]), 1)

    def x(distance: float) -> float:
        return _LEFT + 12 + float(distance / length) * (_RIGHT - _LEFT - 24)

    def y(ppm: float) -> float:
        return (_TOP + _BOTTOM) / 2 - ppm / top_ppm * (_BOTTOM - _TOP) / 2

    shapes = [
        svg.line([(_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM)], color=svg.FAINT),
        svg.line([(_LEFT, y(0)), (_RIGHT, y(0))], color=svg.FAINT),
    ]
    ppm_step = svg.round_step(top_ppm / 2)
    steps_each_way = math.floor(top_ppm / ppm_step)
    for count in range(-steps_each_way, steps_each_way + 1):
        ppm = count * ppm_step
        text = f"{ppm:+g}".replace("+0", "0").replace("-", "−")
        shapes.append(svg.label(_LEFT - 6, y(ppm) + 4, text, anchor="end"))
    distance_step = svg.round_step(length / 4)
    for count in range(math.floor(length / distance_step) + 1):
        distance = count * distance_step
        shapes.append(svg.line([(x(distance), _BOTTOM), (x(distance), _BOTTOM + 4)], color=svg.FAINT))
        shapes.append(svg.label(x(distance), _BOTTOM + 16, f"{distance:,.10g}", anchor="middle"))
    for limit in (tolerance_ppm, -tolerance_ppm):
        ends = [(_LEFT, y(limit)), (_RIGHT, y(limit))]
        shapes.append(svg.line(ends, color=svg.FAULT, stroke_dasharray="5 3"))

    spots = [(x(unit.from_meters(row["chainage_m"])), y(row["distortion_ppm"])) for row in rows]
    axis_title = f"Distance along the corridor ({unit})"
    shapes += [
        svg.label(_RIGHT + 4, y(tolerance_ppm) + 4, f"1:{tolerance_ratio:,}", color=svg.FAULT),
        svg.label(2, y(0) + 4, "ppm"),
        svg.label((_LEFT + _RIGHT) / 2, _BOTTOM + 32, axis_title, anchor="middle"),
        svg.line(spots, color=svg.ACCENT),
    ]
    if len(spots) <= _MOST_PROFILE_DOTS:
        shapes += [svg.element("circle", cx=cx, cy=cy, r="2.5", fill=svg.ACCENT) for cx, cy in spots]
    return svg.picture(_BOTTOM + 38, "Distortion at each station along the corridor", shapes)


def preview_plan(project: Project, stations: Sequence[Control]) -> SafeString:
    """Stations about to be added, among those that the project has."""
    unit = Unit(project.unit)
    unit_m = unit.to_meters(1.0)
    old = [PlanPoint(_grid_point(row, unit), row["name"]) for row in project.results["stations"]]
    new = [
        PlanPoint(station.point / unit_m, station.name, prominent=len(stations) <= MOST_LABELS)
        for station in stations
    ]
    return draw_plan([*new, *old], paths=[], unit=unit, description="Plan of the stations to be added")


def points_plan(listing: Listing) -> SafeString:
    """A conversion's points, thinned to a thousand."""
    assert listing.placed is not None
    step = len(listing) // 1000 + 1
    _, names = listing.columns[0]
    unit = (listing.frame and listing.frame.unit) or Unit.METER
    spots = (listing.placed.northing_m[::step] + 1j * listing.placed.easting_m[::step]) / unit.to_meters(1.0)
    points = [PlanPoint(complex(spot), str(name)) for name, spot in zip(names[::step], spots, strict=True)]
    return draw_plan(points, paths=[], unit=unit, description="Plan of the points")


def alignment_plan(results: Mapping[str, Any], tallest: int = 340) -> SafeString:
    """The alignments, each named at its ends, with the control beside them."""
    unit = Unit(results["system"]["ground_unit"])
    unit_m = unit.to_meters(1.0)
    points = [PlanPoint(_grid_point(row, unit), row["name"]) for row in results["stations"]]
    paths = []
    for alignment in results.get("alignments", ()):
        outline = [complex(*pair) / unit_m for pair in alignment["outline_m"]]
        paths.append(Path(outline, color=svg.ACCENT, width="1.6"))
        for row in alignment["points"]:
            is_end = row["name"] in ("POB", "POE")
            name = f"{alignment['name']} {row['station']}" if is_end else ""
            points.append(PlanPoint(_grid_point(row, unit), name, prominent=is_end, monument=False))
    description = "Plan of the alignments and the control" if paths else "Plan of the control"
    return draw_plan(points, paths, unit=unit, description=description, tallest=tallest)


def parcel_plan(corners: Sequence[Control], unit: Unit, tallest: int = 340) -> SafeString:
    unit_m = unit.to_meters(1.0)
    points = [PlanPoint(corner.point / unit_m, corner.name, monument=False) for corner in corners]
    boundary = Path([each.point for each in (*points, points[0])], color=svg.ACCENT, width="1.6")
    return draw_plan(points, [boundary], unit=unit, description="Plan of the points", tallest=tallest)

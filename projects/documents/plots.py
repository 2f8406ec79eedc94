"""A project's two pictures: the plan of its control, and its distortion along the corridor."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.safestring import SafeString

from projects.documents import svg
from projects.documents.plan import Mark, Path, draw_plan
from projects.models import Project
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control
from surveycalc.ground.datum import project_control
from surveycalc.ground.inputs import Station


def control_plan(results: Mapping[str, Any], unit: Unit) -> SafeString:
    def point(row: Mapping[str, Any]) -> complex:
        return complex(unit.from_meters(row["northing_m"]), unit.from_meters(row["easting_m"]))

    at = {row["name"]: point(row) for row in results["stations"]}
    roles = results.get("derivation", {}).get("roles", {})
    marks = [Mark(spot, name, name in roles.values()) for name, spot in at.items()]
    paths = [
        Path([at[line["start"]], at[line["end"]]], *((svg.FAULT, True) if line["passed"] is False else ()))
        for line in results.get("lines", ())
        if len(at) <= 500 or line["passed"] is False
    ]
    if tie := results.get("tie"):
        marks.append(Mark(point(tie), tie["name"], monument=False))
        paths.append(Path([at[roles["reference"]], point(tie)], svg.ACCENT))
    if limits := results.get("limits_m"):
        paths.append(Path([complex(*map(unit.from_meters, pair)) for pair in limits], svg.ACCENT, width="2"))
    return draw_plan(marks, paths, unit, "Plan of the control stations")


def distortion_profile(results: Mapping[str, Any], unit: Unit, tolerance_ratio: int) -> SafeString:
    rows = sorted(
        (row for row in results["stations"] if row["distortion_ppm"] is not None),
        key=lambda row: row["chainage_m"],
    )
    tolerance = 1e6 / tolerance_ratio
    left = 52.0
    right = svg.WIDTH - 16.0
    top = 12.0
    bottom = 182.0
    reach = 1.15 * max(tolerance, *(abs(row["distortion_ppm"]) for row in rows))
    length = max(unit.from_meters(rows[-1]["chainage_m"]), 1)

    def x(along: float) -> float:
        return left + 12 + float(along / length) * (right - left - 24)

    def y(ppm: float) -> float:
        return (top + bottom) / 2 - ppm / reach * (bottom - top) / 2

    shapes = [
        svg.line([(left, top), (left, bottom), (right, bottom)], svg.FAINT),
        svg.line([(left, y(0)), (right, y(0))], svg.FAINT),
    ]
    step = svg.round_step(reach / 2)
    for count in range(-math.floor(reach / step), math.floor(reach / step) + 1):
        shapes.append(
            svg.label(
                left - 6,
                y(count * step) + 4,
                f"{count * step:+g}".replace("+0", "0").replace("-", "−"),
                "end",
            )
        )
    step = svg.round_step(length / 4)
    for count in range(math.floor(length / step) + 1):
        shapes.append(svg.line([(x(count * step), bottom), (x(count * step), bottom + 4)], svg.FAINT))
        shapes.append(svg.label(x(count * step), bottom + 16, f"{count * step:,.10g}", "middle"))
    for limit in (tolerance, -tolerance):
        shapes.append(svg.line([(left, y(limit)), (right, y(limit))], svg.FAULT, stroke_dasharray="5 3"))
    spots = [(x(unit.from_meters(row["chainage_m"])), y(row["distortion_ppm"])) for row in rows]
    shapes += [
        svg.label(right, y(tolerance) - 3, f"1:{tolerance_ratio:,}", "end", svg.FAULT),
        svg.label(2, y(0) + 4, "ppm"),
        svg.label((left + right) / 2, bottom + 32, f"Distance along the corridor ({unit})", "middle"),
        svg.line(spots, svg.ACCENT),
        *(
            svg.element("circle", cx=cx, cy=cy, r="2.5", fill=svg.ACCENT)
            for cx, cy in spots
            if len(spots) <= 200
        ),
    ]
    return svg.picture(bottom + 38, "Distortion at each station along the corridor", shapes)


def preview_plan(project: Project, stations: Sequence[Station]) -> SafeString:
    """Stations about to be added, among those that the project has."""
    unit = Unit(project.unit)
    size = unit.to_meters(1.0)
    old = [
        Mark(complex(row["northing_m"], row["easting_m"]) / size, row["name"])
        for row in project.results["stations"]
    ]
    new = [
        Mark(station.point / size, station.name, len(stations) <= 150)
        for station in project_control(project.settings, stations)
    ]
    return draw_plan([*new, *old], [], unit, "Plan of the stations to be added")


def points_plan(listing: Listing) -> SafeString:
    """A conversion's points, thinned to a thousand."""
    assert listing.placed is not None
    step = len(listing) // 1000 + 1
    placed = listing.placed
    names = listing.columns[0][1][::step]
    spots = placed.northing_m[::step] + 1j * placed.easting_m[::step]
    return draw_plan(
        [Mark(complex(spot), str(name)) for name, spot in zip(names, spots, strict=True)],
        [],
        "m",
        "Plan of the points",
    )


def alignment_plan(results: Mapping[str, Any]) -> SafeString:
    """The alignments, each named at its ends, with the control beside them."""
    unit = Unit(results["system"]["ground_unit"])
    size = unit.to_meters(1.0)
    marks = [
        Mark(complex(row["northing_m"], row["easting_m"]) / size, row["name"]) for row in results["stations"]
    ]
    paths = []
    for alignment in results["alignments"]:
        paths.append(
            Path([complex(*pair) / size for pair in alignment["outline_m"]], svg.ACCENT, width="1.6")
        )
        for point in alignment["points"]:
            name = f"{alignment['name']} {point['station']}" if point["name"] in ("POB", "POE") else ""
            marks.append(
                Mark(
                    complex(point["northing_m"], point["easting_m"]) / size, name, bool(name), monument=False
                )
            )
    return draw_plan(marks, paths, unit, "Plan of the alignments and the control")


def parcel_plan(corners: Sequence[Control], unit: Unit) -> SafeString:
    points = [corner.point / unit.to_meters(1.0) for corner in corners]
    marks = [Mark(point, corner.name, monument=False) for point, corner in zip(points, corners, strict=True)]
    return draw_plan(marks, [Path([*points, points[0]], svg.ACCENT, width="1.6")], unit, "Plan of the points")

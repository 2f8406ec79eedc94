"""Distortion over a project's area: the heights that are used, and the results that pages and sheets print."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, TypedDict, cast

import numpy as np
import shapely

from surveycalc.distortion.area import Area, Rings, area_of, extent_of, rings_of, round_points
from surveycalc.distortion.chart import Chart, chart
from surveycalc.distortion.statistics import statistics
from surveycalc.distortion.surface import Surface, between_stations
from surveycalc.errors import InputError, listed
from surveycalc.geodesy.angles import METERS_A_DEGREE
from surveycalc.geodesy.counties.table import County, all_counties
from surveycalc.geodesy.ellipsoid import GRS80
from surveycalc.geodesy.factors import ppm
from surveycalc.geodesy.lengths import length, signed_length
from surveycalc.geodesy.nearby import REACH_M
from surveycalc.geodesy.placement import MARGIN_DEGREES
from surveycalc.geodesy.units import MILE_M, Floats, Unit, parse_length
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Settings
from surveycalc.ground.place.wording import height_range
from surveycalc.ground.study import BUFFER, Study, Terrain, buffer_words
from surveycalc.ground.system import GroundSystem
from surveycalc.working import Check, CheckRecord, verdict

if TYPE_CHECKING:  # GDAL is slow to load
    from surveycalc.formats.terrain import TerrainFacts

GOAL_PERCENT = 95
"""NDDOT's design criterion: this share of the area is within the tolerance."""
_CELLS_BETWEEN_STATIONS = 20_000
_TERRAIN_SLACK_M = 30
"""A model that misses the stations by this much, about 5 ppm, has the wrong unit or is too coarse."""


class AreaFigures(TypedDict):
    """The fields of `Statistics`, and the ground that they are for."""

    minimum_ppm: float
    maximum_ppm: float
    range_ppm: float
    mean_ppm: float
    deviation_ppm: float
    rms_ppm: float
    worst_ppm: float
    percent_within_10: float
    percent_within_20: float
    percent_within_30: float
    tolerance_ppm: float
    percent_within_tolerance: float
    minimum_height_m: float
    maximum_height_m: float
    area_km2: float
    cells: int
    cell_m: float
    heights: str
    chart: Chart


class AreaResults(AreaFigures):
    area: str
    """How the area was chosen."""
    checks: list[CheckRecord]


@dataclass(frozen=True)
class Ground:
    surface: Surface
    rings: Rings
    heights: str
    """Where the heights are from, in a sentence."""


def study_area(study: Study, control: Sequence[Control]) -> Area:
    if "rings" in study:
        return area_of(study["rings"])
    if not control:
        raise InputError("Add the project's control, or give an area.")
    distance_m = parse_length(study.get("buffer") or BUFFER, Unit.METER).meters
    return round_points([(station.latitude, station.longitude) for station in control], distance_m)


def require_near(zone: Zone, area: Area) -> str:
    """Refuse an area that is far from the zone. Returns a warning for one that is over 6 miles outside it."""
    box = extent_of(area)
    if (gap_m := zone.extent.gap_m(box)) > METERS_A_DEGREE * MARGIN_DEGREES:
        raise InputError(
            f"The area is {gap_m / MILE_M:,.0f} miles outside {zone.label}. Check the zone, and that the area has "
            "longitude first, negative to the west."
        )
    return f"The area is {gap_m / MILE_M:.0f} miles outside {zone.label}." if gap_m > REACH_M else ""


def terrain_words(name: str, facts: "Terrain | TerrainFacts") -> str:
    return (
        f"Heights are from the terrain model {name}, in {Unit(facts['dem_unit']).label} "
        f"{facts['dem_unit_source']}. Geoid: {facts['geoid']}."
    )


def ground_of(study: Study, control: Sequence[Control]) -> Ground:
    area = study_area(study, control)
    rings = study.get("rings") or rings_of(area)
    if terrain := study.get("terrain"):
        return Ground(Surface.from_record(study["surface"]), rings, terrain_words(terrain["name"], terrain))
    known = [
        (s.latitude, s.longitude, s.ellipsoid_height_m) for s in control if s.ellipsoid_height_m is not None
    ]
    if not known:
        raise InputError("No station has a height. Add elevations and a geoid height, or a terrain model.")
    whose = f"those of {len(known):,} stations" if len(known) > 1 else "that of one station"
    words = f"There is no terrain model. Heights come from {whose}, so hills and valleys between are missed."
    return Ground(
        between_stations(Surface.over(area, _CELLS_BETWEEN_STATIONS), *np.array(known).T), rings, words
    )


def distortion_ppm(surface: Surface, system: GroundSystem) -> Floats:
    return ppm(surface.combined(system.zone.projection) / system.factor.combined)


def area_results(
    ground: Ground, system: GroundSystem, control: Sequence[Control], tolerance_ppm: float
) -> AreaFigures:
    surface = ground.surface
    values = distortion_ppm(ground.surface, system)
    stations = [(station.name, station.latitude, station.longitude) for station in control]
    figures = {
        **asdict(statistics(surface, values, tolerance_ppm)),
        "minimum_height_m": float(surface.height_m.min()),
        "maximum_height_m": float(surface.height_m.max()),
        "area_km2": float(surface.area_m2.sum()) / 1e6,
        "cells": len(values),
        "cell_m": surface.cell_m,
        "heights": ground.heights,
        "chart": chart(surface, values, system.zone.projection, ground.rings, stations),
    }
    return cast(AreaFigures, figures)


def study_results(
    study: Study, system: GroundSystem, control: Sequence[Control], settings: Settings
) -> tuple[AreaResults | None, list[Check]]:
    tolerance_ratio = settings.tolerance_ratio
    title = f"{GOAL_PERCENT}% of the area within 1:{tolerance_ratio:,}"
    try:
        ground = ground_of(study, control)
    except InputError as error:
        return None, [Check(title, "unchecked", "The distortion over the area is not known.", str(error))]
    results = area_results(ground, system, control, 1e6 / tolerance_ratio)
    share = results["percent_within_tolerance"]
    checks = [
        verdict(
            title,
            share >= GOAL_PERCENT,
            f"{np.floor(share * 10 + 1e-6) / 10:.1f}% is within ±{1e6 / tolerance_ratio:.1f} ppm; "
            f"the worst is {results['worst_ppm']:.1f} ppm.",
            "Compare other systems under Distortion, or divide the project.",
            "warning",
        ),
        *study_checks(study, ground, control, settings),
    ]
    return {
        **results,
        "area": area_words(study, Unit(settings.unit)),
        "checks": [check.record() for check in checks],
    }, checks


def area_words(study: Study, unit: Unit) -> str:
    if not study.get("area"):
        return f"A buffer of {buffer_words(study, unit)} around the control"
    if study["buffer"]:
        return f"{study['area']}, with a buffer of {study['buffer']}"
    return study["area"]


def _county_without_terrain(county: County, surface: Surface, unit: Unit) -> Check:
    """The stations' heights are spread over a whole county, so say how far its real ground is from them."""
    finding = "The stations' heights stand in for the whole county's."
    if county.ground_m and county.geoid_m:
        lowest_m, highest_m = county.ground_m
        used_m = surface.height_m - np.mean(county.geoid_m)
        # Which cell has which ground is not known, so any may be at either extreme.
        error_m = max(highest_m - used_m.min(), used_m.max() - lowest_m)
        error_ppm = 1e6 * error_m / float(GRS80.gaussian_radius(np.array(county.latitude)))
        finding = (
            f"The ground of {county.title} runs from {height_range(lowest_m, highest_m, unit)}, but the heights "
            f"used from {height_range(used_m.min(), used_m.max(), unit)}. "
            f"The distortion at a place may be off by up to {error_ppm:.0f} ppm."
        )
    return Check("Heights over the county", "warning", finding, "Add a terrain model that covers the county.")


def study_checks(study: Study, ground: Ground, control: Sequence[Control], settings: Settings) -> list[Check]:
    """Whether the area and its heights can be trusted, whatever the system."""
    checks = []
    if terrain := study.get("terrain"):
        checks += [Check("Terrain model", "warning", words) for words in terrain["warnings"]]
        if terrain["geoid_settings"] != [settings.geoid_height_m, settings.geoid_model]:
            finding = "The project's geoid settings have changed since the terrain model was read."
            checks.append(Check("Study on the project's geoid", "fail", finding, "Save the study again."))
    elif county := all_counties().get(study.get("county", "")):
        checks.append(_county_without_terrain(county, ground.surface, Unit(settings.unit)))
    return checks + station_checks(ground, control, Unit(settings.unit), has_terrain=bool(terrain))


def station_checks(ground: Ground, control: Sequence[Control], unit: Unit, has_terrain: bool) -> list[Check]:
    checks = []
    area = area_of(ground.rings)
    inside = shapely.intersects_xy(area, [s.longitude for s in control], [s.latitude for s in control])
    if outside := [station.name for station, within in zip(control, inside, strict=True) if not within]:
        remedy = "Give an area that holds them, or save the study again to move its buffer."
        checks.append(
            Check("Control within the area studied", "warning", f"Outside it: {listed(outside)}.", remedy)
        )
    gaps = []
    for station in control:
        if has_terrain and station.ellipsoid_height_m is not None:
            model_m = ground.surface.at(station.latitude, station.longitude)
            if not np.isnan(model_m):
                gaps.append(model_m - station.ellipsoid_height_m)
    if gaps:
        gap = float(np.median(gaps))
        checks.append(
            verdict(
                "Terrain model agrees with the stations",
                abs(gap) <= _TERRAIN_SLACK_M,
                f"Its median difference at {len(gaps):,} stations is {signed_length(gap, unit, 1)}; "
                f"{length(_TERRAIN_SLACK_M, unit)} is allowed.",
                "Check the model's height unit, and whether it holds elevations or ellipsoid heights.",
            )
        )
    return checks

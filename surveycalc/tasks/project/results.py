"""A project datum's results as plain data. Pages and sheets print these, and a revision freezes them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from surveycalc.alignment.model import Alignment
from surveycalc.errors import listed
from surveycalc.geodesy.conformal import Conformal
from surveycalc.geodesy.factors import ppm
from surveycalc.geodesy.numbers import decimals, fixed, padded, rounded
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control, Geoid
from surveycalc.ground.conversion_steps import to_grid_steps, to_ground_steps
from surveycalc.ground.corridor import chainage
from surveycalc.ground.crs import set_up_values
from surveycalc.ground.datum import assess, derive, factor_control, project_control, project_zone
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import FieldCheck, Incomplete, Settings, Station
from surveycalc.ground.methods.ldp import worst_station_steps
from surveycalc.ground.methods.ncdot.candidates import rank_candidates
from surveycalc.ground.methods.ncdot.note import tie_to_alignment
from surveycalc.ground.methods.registry import METHODS
from surveycalc.ground.methods.wsdot.checks import parse_limits
from surveycalc.ground.record import system_from_record, system_record
from surveycalc.ground.system import Direction, GroundSystem
from surveycalc.tasks.project.alignments import (
    alignment_checks,
    control_stationing,
    describe_alignment,
    tie_on_alignment,
)
from surveycalc.tasks.project.field_checks import compare_in_field, judge_field_checks
from surveycalc.working import Check, Step

Results = dict[str, Any]


def compute(
    settings: Settings,
    stations: Sequence[Station],
    locked: Mapping[str, Any] | None = None,
    alignments: Sequence[Alignment] = (),
    field_checks: Sequence[FieldCheck] = (),
    study: Mapping[str, Any] | None = None,
) -> Results:
    """Everything that follows from the inputs. An incomplete project's results say what it `lacks`.

    `locked` is the results of a checked revision. Its system and working are kept as they are.
    """
    zone = project_zone(settings)
    control = project_control(settings, stations, held=_held_geoids(settings, locked))
    method = METHODS[settings.method]
    unit = Unit(settings.unit)
    grids = [station.grid(unit) for station in control]
    places = max([method.places, *(min(4, decimals(value)) for grid in grids for value in grid)])
    along = chainage([station.point for station in control]).tolist() if control else []
    rows = [_station_row(station, unit, at) for station, at in zip(control, along, strict=True)]
    for row, grid in zip(rows, grids, strict=True):
        row["grid_northing"], row["grid_easting"] = (padded(value, places) for value in grid)
    results: Results = {
        "method": method.label,
        "ground_name": method.ground_name,
        "zone": zone.label,
        "projection": zone.projection_name,
        "radius_m": method.radius_m,
        "closed_form": isinstance(zone.projection, Conformal),
        "geoid_sources": listed(sorted({station.geoid.source for station in control if station.geoid})),
        "places": places,
        "stations": rows,
        "lacks": [],
    }
    if settings.method == "wsdot":
        results["limits_m"] = [
            [point.real, point.imag] for point in parse_limits(settings.limits, zone, unit)
        ]
    try:
        derivation = derivation_from_record(locked) if locked else derive(settings, control)
    except Incomplete as lack:
        return results | {"lacks": list(lack.problems)}
    system = derivation.system
    assessment = assess(settings, derivation, control)
    for row, station in zip(rows, control, strict=True):
        row.update(_ground_row(system, station))
    steps = []
    if settings.method == "ldp":
        results["unscaled"] = True
        steps = worst_station_steps(control)
    elif control:
        origin = system.origin_m
        farthest = max(control, key=lambda station: abs(station.point - origin))
        steps = to_ground_steps(system, farthest.name, farthest.grid(unit), places)
    checks = list(assessment.checks)
    tie = None
    described = [describe_alignment(alignment, system, control) for alignment in alignments]
    for row, along in zip(rows, control_stationing(alignments, system, control), strict=True):
        row["along"] = along
    field_rows = [compare_in_field(check, settings, system, control) for check in field_checks]
    checks += [*alignment_checks(alignments), *judge_field_checks(field_rows, settings, system)]
    if study or settings.method == "ldp":
        from surveycalc.tasks.distortion.study import study_results  # Shapely and SciPy are slow to load

        results["area"], area_checks = study_results(study or {}, system, control, settings)
        checks += area_checks
    if method.has_tie:
        settings, tie_checks = tie_on_alignment(settings, alignments, system)
        tie = tie_to_alignment(settings, system)
        checks += tie_checks
    if tie:
        steps += [
            tie.step,
            *to_grid_steps(system, tie.name, (rounded(tie.northing, 4), rounded(tie.easting, 4)), places),
        ]
    elif method.has_tie:
        remedy = "Give an alignment station under Settings."
        checks.append(Check("Tie to the alignment", "warning", "The Datum Description has no tie.", remedy))
    ranked = (
        rank_candidates(settings, zone, factor_control(settings, control))
        if settings.method == "ncdot" and not locked
        else {}
    )
    return results | {
        "system": system_record(system),
        "factor": factor_figures(system),
        "near_grid": settings.method != "ldp"
        and not system.offset
        and system.grid_unit is system.ground_unit,
        "derivation": {
            "rule": derivation.rule,
            "steps": [asdict(step) for step in derivation.steps],
            "basis": derivation.basis,
            "roles": derivation.roles,
            "figures": derivation.figures,
        },
        "conversion": [asdict(step) for step in steps],
        "alignments": described,
        "field_checks": field_rows,
        "tie": tie
        and _tie_row(system, tie.name, tie.northing, tie.easting) | {"typed_as": settings.tie_coordinates},
        "distortion": _distortion(system, control),
        "candidates": {role: [asdict(row) for row in candidates] for role, candidates in ranked.items()},
        "lines": [vars(line) for line in assessment.lines],
        "second": [asdict(row) for row in assessment.second],
        "checks": [asdict(check) for check in checks],
        "set_up": set_up_values(system, control),
        "note": method.note(settings, derivation, control),
    }


def _held_geoids(settings: Settings, locked: Mapping[str, Any] | None) -> dict[str, Geoid]:
    basis = set(locked["derivation"]["basis"]) if locked else set()
    return {
        row["name"]: Geoid(Unit(settings.unit).to_meters(row["geoid_height"]), row["geoid_source"])
        for row in (locked["stations"] if locked else ())
        if row["name"] in basis and row["geoid_height"] is not None
    }


def derivation_from_record(results: Mapping[str, Any]) -> Derivation:
    frozen = results["derivation"]
    steps = [Step(**step) for step in frozen["steps"]]
    return Derivation(system=system_from_record(results["system"]), **{**frozen, "steps": steps})


def factor_figures(system: GroundSystem) -> dict[str, Any]:
    """The factor as given, its reciprocal to ten decimals, and its size in ppm."""
    factor = system.factor
    both = {
        direction.value: f"{factor.value:f}"
        if direction is factor.direction
        else fixed(factor.toward(direction), 10)
        for direction in Direction
    }
    return {
        "value": f"{factor.value:f}",
        "direction": factor.direction.value,
        "ppm": ppm(factor.combined),
        **both,
    }


def _station_row(station: Control, unit: Unit, chainage_m: float) -> dict[str, Any]:
    def in_unit(meters: float | None) -> float | None:
        return None if meters is None else unit.from_meters(meters)

    return {
        "name": station.name,
        "latitude": station.latitude,
        "longitude": station.longitude,
        "northing_m": station.northing_m,
        "easting_m": station.easting_m,
        "chainage_m": chainage_m,
        "convergence": station.convergence,
        "elevation": in_unit(station.elevation_m),
        "ellipsoid_height": in_unit(station.ellipsoid_height_m),
        "geoid_height": in_unit(station.geoid.height_m if station.geoid else None),
        "geoid_source": station.geoid.source if station.geoid else "",
        "scale_factor": station.scale,
        "elevation_factor": station.elevation_factor,
        "combined_factor": station.combined,
        "scale_published": bool(station.published_scale),
        "combined_published": bool(station.published_combined),
    }


def _ground_row(system: GroundSystem, station: Control) -> dict[str, Any]:
    northing, easting = system.to_ground(station.northing_m, station.easting_m)
    unit = system.ground_unit
    combined = station.combined
    elevation = station.elevation_m
    return {
        "ground_northing": unit.from_meters(northing),
        "ground_easting": unit.from_meters(easting),
        "ground_elevation": None if elevation is None else unit.from_meters(elevation),
        "ground_northing_m": northing,
        "ground_easting_m": easting,
        "delta_northing": unit.from_meters(northing - station.northing_m),
        "delta_easting": unit.from_meters(easting - station.easting_m),
        "distortion_ppm": ppm(combined / system.factor.combined) if combined else None,
    }


def _tie_row(system: GroundSystem, name: str, northing: float, easting: float) -> dict[str, Any]:
    grid = system.to_grid(system.ground_unit.to_meters(northing), system.ground_unit.to_meters(easting))
    return {"name": name, "northing_m": grid[0], "easting_m": grid[1]}


def _distortion(system: GroundSystem, control: Sequence[Control]) -> dict[str, Any] | None:
    """The project factor's worst distortion, beside that of the factor midway between the extremes."""
    factors = [(station.combined, station.name) for station in control if station.combined]
    if not factors:
        return None
    (low, _), (high, _) = extremes = min(factors), max(factors)
    best = rounded((low + high) / 2, 9)
    worst, name = max((abs(ppm(factor / system.factor.combined)), name) for factor, name in extremes)
    return {
        "worst_ppm": worst,
        "worst_at": name,
        "best_factor": f"{best:f}",
        "best_numbers": f"({fixed(low, 10)} + {fixed(high, 10)}) / 2",
        "best_worst_ppm": max(abs(ppm(factor / float(best))) for factor in (low, high)),
    }

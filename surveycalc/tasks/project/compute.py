"""Everything that follows from what was entered in a project."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from surveycalc.alignment.model import Alignment
from surveycalc.errors import listed
from surveycalc.geodesy.conformal import Conformal
from surveycalc.geodesy.numbers import rounded
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.ground.control import Control, Geoid
from surveycalc.ground.conversion_steps import to_grid_steps, to_ground_steps
from surveycalc.ground.crs import set_up_values
from surveycalc.ground.datum import assess, derive, factor_control, project_control, project_zone
from surveycalc.ground.derivation import derivation_from_record, derivation_record
from surveycalc.ground.inputs import FieldCheck, Incomplete, Settings, Station
from surveycalc.ground.limits import parse_limits
from surveycalc.ground.lines import line_record
from surveycalc.ground.methods.ldp import worst_station_steps
from surveycalc.ground.methods.registry import METHODS
from surveycalc.ground.place.geoid_heights import missing_geoid
from surveycalc.ground.record import system_from_record, system_record
from surveycalc.ground.statements import missing_statements
from surveycalc.ground.study import Study
from surveycalc.ground.system import GroundSystem
from surveycalc.ground.tie import tie_near_control, tie_to_alignment
from surveycalc.tasks.project.alignments import (
    alignment_checks,
    control_stationing,
    describe_alignment,
    tie_on_alignment,
)
from surveycalc.tasks.project.field_checks import compare_in_field, judge_field_checks
from surveycalc.tasks.project.results import Results, TieRow
from surveycalc.tasks.project.rows import (
    add_ground_values,
    distortion_at_stations,
    factor_figures,
    station_rows,
)
from surveycalc.tasks.project.stations import stations_as_used
from surveycalc.tasks.project.surveys import Surveys, add_surveys
from surveycalc.working import Check, Place, Step, cured_at


def compute_stored(typed: Mapping[str, Any], locked: Results | None) -> Results:
    """From what a project or a revision stores as entered, to the results as JSON gives them back."""
    results = compute(
        Settings.from_values(typed["settings"]),
        [Station(**station) for station in typed["stations"]],
        locked=locked,
        alignments=[
            Alignment.from_record(stored["name"], stored["geometry"]) for stored in typed["alignments"]
        ],
        field_checks=[FieldCheck(**check) for check in typed["field_checks"]],
        study=typed["study"],
        surveys=Surveys(typed["traverses"], typed["observation_files"], typed["network"]),
    )
    as_stored: Results = json.loads(json.dumps(results, allow_nan=False))
    return as_stored


def compute(
    settings: Settings,
    stations: Sequence[Station],
    locked: Results | None = None,
    alignments: Sequence[Alignment] = (),
    field_checks: Sequence[FieldCheck] = (),
    study: Study | None = None,
    surveys: Surveys | None = None,
) -> Results:
    """An incomplete project's results say what it `lacks`.

    `locked` is the results of a checked revision. Its system and working are kept as they are.
    """
    method = METHODS[settings.method]
    stations = stations_as_used(settings, stations, locked)
    control = project_control(settings, stations, held=_held_geoids(settings, locked))
    results = _control_results(settings, control)
    results["on_stated_digits"] = not locked or locked.get("on_stated_digits", False)
    try:
        if locked:
            derivation = derivation_from_record(locked["derivation"], system_from_record(locked["system"]))
        else:
            derivation = derive(settings, control)
    except Incomplete as lack:
        results["lacks"] = list(lack.problems)
        return results

    system = derivation.system
    assessment = assess(settings, derivation, control)
    results["system"] = system_record(system)
    results["factor"] = factor_figures(system)
    results["derivation"] = derivation_record(derivation)
    results["near_grid"] = not (method.unscaled or system.offset) and system.grid_unit is system.ground_unit
    results["distortion"] = distortion_at_stations(system, control)
    results["lines"] = [line_record(line) for line in assessment.lines]
    results["second"] = assessment.second
    results["set_up"] = set_up_values(system, control)
    results["alignments"] = [describe_alignment(alignment, system, control) for alignment in alignments]
    results["field_checks"] = [compare_in_field(check, settings, system, control) for check in field_checks]
    stationing = control_stationing(alignments, system, control)
    for row, station, along in zip(results["stations"], control, stationing, strict=True):
        add_ground_values(row, station, system)
        row["along"] = along
    results["candidates"] = {}
    if method.candidates and not locked:
        results["candidates"] = method.candidates(settings, system.zone, factor_control(settings, control))

    checks = [
        *assessment.checks,
        *cured_at(Place.ALIGNMENTS, *alignment_checks(alignments)),
        *cured_at(Place.FIELD_CHECKS, *judge_field_checks(results["field_checks"], settings, system)),
    ]
    if method.unscaled:
        results["unscaled"] = True
        steps = worst_station_steps(control, system.grid_unit)
    else:
        steps = _farthest_station_steps(system, control, results["places"])
    if study or method.unscaled:
        from surveycalc.tasks.distortion.study import study_results  # Shapely and SciPy are slow to load

        results["area"], area_checks = study_results(study or {}, system, control, settings)
        checks += cured_at(Place.DISTORTION, *area_checks)
    results["tie"] = None
    if method.has_tie:
        settings, alignment_tie_checks = tie_on_alignment(settings, alignments, system)
        results["tie"], tie_steps, tie_checks = _tie(settings, system, control, results["places"])
        steps += tie_steps
        checks += cured_at("tie_station", *alignment_tie_checks, *tie_checks)
    checks += missing_statements(settings, derivation, control)
    if surveys:
        checks += cured_at(Place.TRAVERSES, *add_surveys(results, surveys, system, control))
    results["conversion"] = [step.record() for step in steps]
    results["checks"] = [check.record() for check in checks]
    results["note"] = method.note(settings, derivation, control)
    return results


def _held_geoids(settings: Settings, locked: Results | None) -> dict[str, Geoid]:
    if not locked:
        return {}
    basis = set(locked["derivation"]["basis"])
    return {
        row["name"]: Geoid(Unit(settings.unit).to_meters(row["geoid_height"]), row["geoid_source"])
        for row in locked["stations"]
        if row["name"] in basis and row["geoid_height"] is not None
    }


def _control_results(settings: Settings, control: Sequence[Control]) -> Results:
    method = METHODS[settings.method]
    zone = project_zone(settings)
    unit = Unit(settings.unit)
    rows, places = station_rows(control, unit, method)
    results = Results(
        method=method.label,
        ground_name=method.ground_name,
        zone=zone.label,
        projection=zone.projection_name,
        radius_m=method.radius_m,
        closed_form=isinstance(zone.projection, Conformal),
        geoid_sources=listed(sorted({station.geoid.source for station in control if station.geoid})),
        places=places,
        stations=rows,
        lacks=[],
    )
    if wanted := missing_geoid(settings, control):
        results["missing_geoid"] = wanted
    if "limits" in method.settings:
        results["limits_m"] = [
            [point.real, point.imag] for point in parse_limits(settings.limits, zone, unit)
        ]
    return results


def _farthest_station_steps(system: GroundSystem, control: Sequence[Control], places: int) -> list[Step]:
    if not control:
        return []
    origin = system.origin_m
    farthest = max(control, key=lambda station: abs(station.point - origin))
    if not origin and farthest.on_project_grid:  # so the working can start from the digits that were entered
        system = replace(
            system, grid_unit=parse_length(farthest.typed.northing, Unit(farthest.typed.unit)).unit
        )
    return to_ground_steps(system, farthest.name, farthest.grid(system.grid_unit), places)


def _tie(
    settings: Settings, system: GroundSystem, control: Sequence[Control], places: int
) -> tuple[TieRow | None, list[Step], list[Check]]:
    tie = tie_to_alignment(settings, system)
    if tie is None:
        remedy = "Give an alignment station."
        return (
            None,
            [],
            [Check("Tie to the alignment", "warning", "The Datum Description has no tie.", remedy)],
        )
    unit = system.ground_unit
    northing_m, easting_m = system.to_grid(unit.to_meters(tie.northing), unit.to_meters(tie.easting))
    row = TieRow(name=tie.name, northing_m=northing_m, easting_m=easting_m, typed_as=settings.tie_coordinates)
    to_grid = to_grid_steps(system, tie.name, (rounded(tie.northing, 4), rounded(tie.easting, 4)), places)
    near = tie_near_control(tie.name, complex(northing_m, easting_m), control, unit)
    return row, [tie.step, *to_grid], [near]

"""Saving a project's distortion study, comparing systems over it, and adopting one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any

from django.db import transaction

from projects import log
from projects.accounts.models import User
from projects.distortion.models import Study, TerrainModel
from projects.models import Project
from projects.review.models import sha256
from projects.services import change_settings, editing, held_for_change
from projects.zones.models import OfficeZone
from projects.zones.services import add_zone
from surveycalc.distortion.area import rings_of
from surveycalc.errors import InputError, at
from surveycalc.formats.area_file import read_area
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.numbers import is_number
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.geodesy.zones import is_wkt
from surveycalc.ground.control import Control
from surveycalc.ground.datum import geoid_choice, project_control
from surveycalc.ground.inputs import Station
from surveycalc.ground.record import system_from_record
from surveycalc.ground.study import BUFFER
from surveycalc.ground.study import Study as StudyRecord
from surveycalc.tasks.distortion.choices import Choice, Comparison
from surveycalc.tasks.distortion.ranking import Recommendation, recommend
from surveycalc.tasks.distortion.study import (
    area_words,
    ground_of,
    require_near,
    study_area,
    study_checks,
)
from surveycalc.working import Check

_CELLS = 50_000


@dataclass(frozen=True)
class Asked:
    """What the user asked to study."""

    buffer: str
    area: tuple[str, str] | None
    """A GeoJSON file's name and text."""
    terrain: tuple[str, bytes] | None
    terrain_unit: str
    county: str = ""
    """The FIPS code, where the area is a county's outline."""


def _control(project: Project, typed: Mapping[str, Any]) -> list[Control]:
    return project_control(project.settings, [Station(**station) for station in typed["stations"]])


def _record(project: Project, asked: Asked) -> StudyRecord:
    settings = project.settings
    control = _control(project, project.typed())
    buffer = f"{asked.buffer} {project.unit}" if is_number(asked.buffer) else asked.buffer
    buffer_m = at("The buffer", parse_length, buffer, Unit.METER).meters if buffer else None
    study: StudyRecord = {"buffer": buffer or ("" if asked.area else BUFFER)}
    if asked.area:
        area = read_area(asked.area[1].encode(), buffer_m)
        study |= {"area": asked.area[0], "geojson": asked.area[1], "rings": rings_of(area)}
        if asked.county:
            study["county"] = asked.county
    else:
        area = study_area(study, control)
    require_near(find_zone(project.zone), area)
    if not asked.terrain:
        return study
    from surveycalc.formats.terrain import read_terrain  # GDAL is slow to load

    known = [station.geoid.height_m for station in control if station.geoid]
    geoid = replace(geoid_choice(settings), fallback_m=fmean(known) if known else None)
    name, content = asked.terrain
    unit = Unit(asked.terrain_unit) if asked.terrain_unit else None
    sampled = read_terrain(content, area, _CELLS, unit, geoid)
    study["terrain"] = {
        "name": name,
        "sha256": sha256(content),
        "given_unit": asked.terrain_unit,
        "geoid_settings": [settings.geoid_height_m, settings.geoid_model],
        "warnings": sampled.warnings,
        **sampled.facts,
    }
    study["rings"] = rings_of(area)
    study["surface"] = sampled.surface.record()
    return study


def save_study(*, actor: User, project: Project, version: int, asked: Asked | None) -> None:
    """None removes the study. The terrain is read before the project is held, as that is slow."""
    actor.require_surveyor()
    record = _record(project, asked) if asked else None
    with editing(actor, project.pk, version, "Changed the distortion study") as held:
        if record is None:
            Study.objects.filter(project=held).delete()
        else:
            Study.objects.update_or_create(project=held, defaults={"record": record})
        if record and asked and asked.terrain:
            name, content = asked.terrain
            if not TerrainModel.objects.filter(sha256=record["terrain"]["sha256"]).exists():
                TerrainModel.objects.create(
                    name=name,
                    content=content,
                    size=len(content),
                    sha256=record["terrain"]["sha256"],
                    added_by=actor,
                )


@transaction.atomic
def remove_terrain(*, actor: User, terrain_id: int) -> None:
    actor.require_administrator()
    for name, digest in TerrainModel.objects.filter(pk=terrain_id).values_list("name", "sha256"):
        TerrainModel.objects.filter(pk=terrain_id).only("pk").delete()
        log.record(actor, f"Removed the terrain model {name}", [["SHA-256", digest, ""]])


@dataclass(frozen=True)
class Compared:
    area: str
    """How the area was chosen."""
    doubts: list[Check]
    choices: list[Choice]
    advice: Recommendation


def compare_systems(project: Project, least: str) -> Compared:
    typed = project.typed()
    control = _control(project, typed)
    ground = ground_of(typed["study"], control)
    present = system_from_record(project.results["system"]) if "system" in project.results else None
    own = [
        find_zone(text)
        for text in OfficeZone.objects.filter(retired=False).values_list("definition", flat=True)
    ]
    name = f"{(project.number or project.name)[:40]} LDP"
    doubts = [
        check
        for check in study_checks(typed["study"], ground, control, project.settings)
        if check.status != "pass"
    ]
    choices = Comparison(project.settings, control, ground.surface).choices(present, name, own, least)
    if not choices:
        raise InputError("There is no system to compare on this datum until the project has one of its own.")
    advice = recommend(
        choices,
        ground,
        doubts,
        tolerance_ratio=project.tolerance_ratio,
        unit=Unit(project.unit),
        has_terrain="terrain" in typed["study"],
    )
    return Compared(area_words(typed["study"], Unit(project.unit)), doubts, choices, advice)


@transaction.atomic
def adopt(*, actor: User, project_id: int, version: int, choice: Choice) -> None:
    """The lock on a checked factor holds, as for any change of settings."""
    project = held_for_change(actor, project_id, version)
    if project.locked_revision:
        raise InputError(
            f"The system is locked by revision {project.locked_revision}. "
            "To adopt another, unlock the factor under Review."
        )
    in_ground = project.field_checks.exclude(ground_northing="").exists() or project.alignments.exists()
    if in_ground or (project.tie_northing and project.tie_coordinates == "ground"):
        raise InputError(
            "The project has alignments, field checks or a tie in its present ground coordinates, which would mean "
            "other places in another system. Remove them, adopt the system, and enter them again."
        )
    on_grid = project.limits or project.tie_northing or project.field_checks.exists()
    if choice.values["zone"] != project.zone and (
        on_grid or project.traverses.exists() or project.observation_files.exists()
    ):
        raise InputError(
            "The project has traverses, field checks, limits or a tie on its present zone's grid. "
            "Remove them, adopt the system, and enter them again."
        )
    if is_wkt(choice.values["zone"]):
        add_zone(actor=actor, definition=choice.values["zone"])
    change_settings(
        actor=actor,
        project_id=project_id,
        version=version,
        values=choice.values,
        action=f"Adopted a system ({choice.title})",
    )

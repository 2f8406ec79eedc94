"""What answers say of a ground system: its figures, its checks, and whether anyone has checked it."""

from collections.abc import Mapping
from typing import Any, Literal

from django.http import Http404
from pydantic import BaseModel, Field

from projects.api.values import DirectionName, UnitName
from projects.documents.edition import Edition
from projects.models import Project
from projects.review.models import Revision
from projects.review.services import failed_checks
from surveycalc.errors import listed
from surveycalc.geodesy.numbers import fixed, padded
from surveycalc.ground.record import system_from_record
from surveycalc.tasks.project.stored import stored_checks


class Standing(BaseModel):
    """Which state of a project a result is from."""

    project_id: int
    revision: int | None = Field(description="Null for a draft.")
    state: Literal["draft", "calculated", "checked", "returned", "withdrawn", "issued"] = Field(
        description="`issued` is locked by its calculator alone, with no second check."
    )
    superseded_by: int | None = Field(
        description="The latest checked or issued revision, if it is a later one."
    )
    caution: str = Field(description="Empty only for a checked revision that is not superseded.")


class Factor(BaseModel):
    defined_as: DirectionName = Field(
        description="That figure is exact. The other is its rounded reciprocal."
    )
    ground_to_grid: str = Field(description="The combined factor.")
    grid_to_ground: str


class Origin(BaseModel):
    name: str
    grid_northing: str
    grid_easting: str
    unit: UnitName


class Offset(BaseModel):
    northing: str
    easting: str
    unit: UnitName


class System(BaseModel):
    """ground = origin + (grid − origin) / ground_to_grid + offset"""

    zone: str
    datum: str
    grid_unit: UnitName
    ground_unit: UnitName
    factor: Factor
    origin: Origin
    offset: Offset


class Check(BaseModel):
    title: str
    status: Literal["pass", "warning", "fail", "unchecked"]
    finding: str
    remedy: str


def project_numbered(project_id: int, *, held: bool = False) -> Project:
    """`held` keeps others from saving it until the transaction ends."""
    projects = Project.objects.select_for_update() if held else Project.objects.all()
    if project := projects.filter(pk=project_id).first():
        return project
    raise Http404(f"There is no project {project_id}.")


def revision_numbered(project: Project, number: int) -> Revision:
    if revision := project.revisions.filter(number=number).first():
        return revision
    raise Http404(f"Project {project.pk} has no revision {number}.")


def standing(project_id: int, revision: Revision | None) -> Standing:
    later = revision.superseded_by if revision else None
    return Standing.model_validate(
        {
            "project_id": project_id,
            "revision": revision.number if revision else None,
            "state": revision.state if revision else "draft",
            "superseded_by": later.number if later else None,
            "caution": Edition({}, revision).caution,
        }
    )


def current_revision(project: Project) -> Revision | None:
    """The revision that the project still equals."""
    return None if project.status == "draft" else project.revisions.defer("content").first()


def cautions(source: Standing, results: Mapping[str, Any]) -> list[str]:
    """The warnings that go with every answer that draws on a project."""
    edition = f"revision {source.revision}" if source.revision else "draft"
    subject = f"Project {source.project_id}, {edition}"
    warnings = []
    if source.caution:
        warnings.append(f"{subject}: {source.caution}.")
    if failed := failed_checks(results):
        warnings.append(f"{subject}: These checks fail: {listed(failed, 20)}.")
    for lack in results["lacks"]:
        warnings.append(f"{subject}, has no ground system. {lack}")
    return warnings


def system_of(results: Mapping[str, Any]) -> System | None:
    if "system" not in results:
        return None
    system = system_from_record(results["system"])
    factor = results["factor"]
    origin = system.origin
    offset = system.offset
    return System(
        zone=system.zone.code,
        datum=system.datum or system.zone.datum,
        grid_unit=system.grid_unit.value,
        ground_unit=system.ground_unit.value,
        factor=Factor(
            defined_as=factor["direction"],
            ground_to_grid=factor["ground_to_grid"],
            grid_to_ground=factor["grid_to_ground"],
        ),
        origin=Origin(
            name=origin.name,
            grid_northing=padded(origin.northing, 4),
            grid_easting=padded(origin.easting, 4),
            unit=system.grid_unit.value,
        ),
        offset=Offset(
            northing=padded(offset.northing, 4), easting=padded(offset.easting, 4), unit=offset.unit.value
        ),
    )


def checks_of(results: Mapping[str, Any]) -> list[Check]:
    return [Check.model_validate(check) for check in stored_checks(results)]


def figure(value: float | None, places: int) -> str | None:
    return None if value is None else fixed(value, places)

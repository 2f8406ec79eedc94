from collections.abc import Callable
from datetime import datetime
from typing import Literal

from django.db import transaction
from django.db.models import Q
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from projects import models, services
from projects.api import results
from projects.api.errors import CHANGE, READ, WRITE
from projects.api.settings import Settings, cleaned_settings, settings_of
from projects.api.values import (
    Counties,
    Input,
    MethodName,
    Paging,
    Search,
    Text,
    Typed,
    UnitName,
    Version,
    ZoneName,
    require_valid,
)
from projects.changes import system_changes
from projects.forms.project import NewProjectForm
from projects.register.uses import notices
from projects.views.request import Request

router = Router(tags=["Projects"])


class ProjectSearch(Paging):
    q: Search = Field("", description="Part of the name, number or location.")
    archived: bool = Field(False, description="List the archived projects instead.")


class NewProject(Input):
    name: Text = Field(examples=["US 421"])
    number: Text = ""
    location: Text = ""
    counties: Counties = []
    method: MethodName = Field(examples=["ncdot"])
    zone: ZoneName
    unit: UnitName = Field(description="Of the grid coordinates.")
    datum: Typed = Field(examples=["NAD 83(2011)"])
    vertical_datum: Typed = Field(examples=["NAVD 88"])


class SettingsChange(Input):
    version: Version
    settings: Settings = Field(
        description="Those left out stay as they are.", examples=[{"location": "Yadkin County"}]
    )


class ProjectSummary(BaseModel):
    id: int
    version: int
    name: str
    number: str
    location: str
    status: Literal["draft", "calculated", "checked", "returned", "issued"]
    locked_revision: int | None = Field(description="The checked or issued revision whose factor is held.")
    archived: bool
    saved_at: datetime


class ProjectPage(BaseModel):
    count: int
    items: list[ProjectSummary]


class Project(ProjectSummary):
    settings: Settings
    standing: results.Standing
    system: results.System | None = Field(description="Null while the project lacks something.")
    lacks: list[str]
    checks: list[results.Check]
    warnings: list[str]


def _summary(project: models.Project) -> ProjectSummary:
    return ProjectSummary.model_validate(project, from_attributes=True)


def _described(project: models.Project) -> Project:
    standing = results.standing(project.pk, results.current_revision(project))
    return Project.model_validate(
        {
            **_summary(project).model_dump(),
            "settings": settings_of(project),
            "standing": standing,
            "system": results.system_of(project.results),
            "lacks": project.results["lacks"],
            "checks": results.checks_of(project.results),
            "warnings": results.cautions(standing, project.results)
            + [f"In the register, {words}" for _, words in notices(project)],
        }
    )


def after_change(request: Request, project_id: int, change: Callable[[models.Project], object]) -> Project:
    """The project as this change left it, with a warning of whatever else the change did."""
    request.user.require_surveyor()
    with transaction.atomic():
        before = results.project_numbered(project_id, held=True)
        change(before)
        after = results.project_numbered(project_id)
        answer = _described(after)
    answer.warnings += [
        f"{what}: now {new or 'none'}, was {old}."
        for what, old, new in system_changes(before.results, after.results)
        if old
    ]
    if before.status == "calculated" != after.status:
        answer.warnings.append("This change withdrew the revision that awaited its check.")
    return answer


@router.get("/projects", response={200: ProjectPage, **READ})
def list_projects(request: Request, search: Query[ProjectSearch]) -> ProjectPage:
    """Oldest first, so that a save does not move a project between pages."""
    text = search.q.strip()
    found = models.Project.objects.defer("results").filter(
        Q(name__icontains=text) | Q(number__icontains=text) | Q(location__icontains=text),
        archived=search.archived,
    )
    return ProjectPage(
        count=found.count(), items=[_summary(each) for each in found.order_by("pk")[search.window]]
    )


@router.post("/projects", response={201: Project, **WRITE})
def create_project(request: Request, body: NewProject) -> Status[Project]:
    request.user.require_surveyor()
    form = NewProjectForm(body.model_dump())
    require_valid(form)
    return Status(201, _described(services.create_project(actor=request.user, values=form.model_values)))


@router.get("/projects/{int:project_id}", response={200: Project, **READ})
def read_project(request: Request, project_id: int) -> Project:
    with transaction.atomic():
        return _described(results.project_numbered(project_id, held=True))


@router.patch("/projects/{int:project_id}", response={200: Project, **CHANGE})
def change_settings(request: Request, project_id: int, body: SettingsChange) -> Project:
    """Stations keep the zone, unit and datum that they were entered in."""

    def change(project: models.Project) -> None:
        values = cleaned_settings(project, body.settings)
        services.change_settings(
            actor=request.user, project_id=project_id, version=body.version, values=values
        )

    return after_change(request, project_id, change)

"""A project's control, as it stands and as a revision froze it."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.http import Http404
from ninja import Query, Router
from pydantic import BaseModel, Field

from projects import models, services
from projects.api import results
from projects.api.errors import CHANGE, READ
from projects.api.routers.projects import Project, after_change
from projects.api.values import Input, Key, Paging, Text, Typed, UnitName, Version, ZoneName, form_problems
from projects.forms.control import StationForm
from projects.register.models import Monument
from projects.register.uses import add_to_project
from projects.review.models import Revision
from projects.views.request import Request
from surveycalc.errors import InputError, listed
from surveycalc.ground import inputs
from surveycalc.ground.provenance import ENTERED

MOST_AT_ONCE = 1000
router = Router(tags=["Stations"])
_API_NAMES = {"northing": "grid_northing", "easting": "grid_easting"}
_QUALITY = (
    "Such as adjusted, scaled, VERTCON or GPS-derived. Left out or sent back as it was, it stays while "
    "the value does, and becomes typed when the value changes."
)
_EXAMPLE = {
    "name": "BL-83",
    "zone": "3200",
    "unit": "m",
    "grid_northing": "264080.376",
    "grid_easting": "460003.918",
}


class TypedStation(Input):
    """A grid position, or a latitude and longitude. A length is in `unit` unless its own follows it: "-33.0 m"."""

    name: Typed
    zone: ZoneName
    unit: UnitName
    grid_northing: Typed = ""
    grid_easting: Typed = ""
    latitude: Typed = ""
    longitude: Typed = ""
    elevation: Typed = ""
    ellipsoid_height: Typed = ""
    geoid_height: Typed = ""
    scale_factor: Typed = Field("", description="A published one, used in place of the computed one.")
    combined_factor: Typed = Field("", description="A published one, ground to grid.")
    datum: Typed = Field("", description="Empty for the project's.")
    vertical_datum: Typed = Field("", description="Empty for the project's.")
    geoid_model: Typed = ""
    pid: Typed = ""
    description: Text = ""
    adjusted_by: Typed = Field(
        "", description="The traverse or network that it came from. Empty for control."
    )
    read_from: Text = Field("", description="Where its values were taken from.")
    position_quality: Text = Field("", description=_QUALITY)
    elevation_quality: Text = Field("", description=_QUALITY)


class NewStations(Input):
    version: Version
    replace: bool = Field(
        default=False, description="Replace stations of the same name, which are otherwise refused."
    )
    stations: list[TypedStation] = Field(min_length=1, max_length=MOST_AT_ONCE, examples=[[_EXAMPLE]])


class StationChange(Input):
    version: Version
    station: TypedStation = Field(examples=[_EXAMPLE])


class Removal(BaseModel):
    version: Version


class Picks(Input):
    version: Version
    monument_ids: list[Key] = Field(min_length=1, max_length=MOST_AT_ONCE)


class Coordinates(BaseModel):
    northing: str
    easting: str
    elevation: str | None
    unit: UnitName


class Station(BaseModel):
    id: int | None = Field(description="Null in a revision.")
    name: str
    typed: TypedStation
    source: str = Field(description="The register's monument that it was copied from.")
    provenance: dict[str, str] = Field(description="Its file and row, and what that says of each value.")
    latitude: str
    longitude: str
    grid: Coordinates = Field(description="In the project's zone.")
    ground: Coordinates | None = Field(description="Null while the project has no ground system.")
    scale_factor: str = Field(description="The one used: published, else computed.")
    combined_factor: str | None = Field(description="The one used, ground to grid. Null without a height.")


class StationPage(BaseModel):
    count: int
    items: list[Station]
    zone: str
    version: int | None = Field(description="The project's. Null in a revision.")
    standing: results.Standing
    warnings: list[str]


def _station_answer(
    typed: Mapping[str, Any], row: Mapping[str, Any], unit: UnitName, ground: UnitName | None
) -> Station:
    renamed = {_API_NAMES.get(name, name): value for name, value in typed.items()}
    provenance = typed.get("provenance", {})
    renamed |= {name: provenance.get(name, "") for name in ENTERED}
    on_ground = {
        axis: results.figure(row.get(f"ground_{axis}"), 4) for axis in ("northing", "easting", "elevation")
    }
    return Station(
        id=typed.get("id"),
        name=row["name"],
        typed=TypedStation.model_construct(
            **{name: renamed.get(name, "") for name in TypedStation.model_fields}
        ),
        source=typed.get("source", ""),
        provenance=provenance,
        latitude=str(results.figure(row["latitude"], 10)),
        longitude=str(results.figure(row["longitude"], 10)),
        grid=Coordinates(
            northing=row["grid_northing"],
            easting=row["grid_easting"],
            elevation=results.figure(row["elevation"], 4),
            unit=unit,
        ),
        ground=Coordinates.model_validate({**on_ground, "unit": ground}) if ground else None,
        scale_factor=str(results.figure(row["scale_factor"], 10)),
        combined_factor=results.figure(row["combined_factor"], 10),
    )


def _page(
    project_id: int,
    *,
    revision: Revision | None,
    data: Mapping[str, Any],
    version: int | None,
    paging: Paging,
) -> StationPage:
    computed = data["results"]
    standing = results.standing(project_id, revision)
    rows = {row["name"]: row for row in computed["stations"]}
    ground = computed.get("system", {}).get("ground_unit")
    return StationPage(
        count=len(data["stations"]),
        items=[
            _station_answer(typed, rows[typed["name"]], data["settings"]["unit"], ground)
            for typed in data["stations"][paging.window]
        ],
        zone=data["settings"]["zone"],
        version=version,
        standing=standing,
        warnings=results.cautions(standing, computed),
    )


def _validated_stations(
    project: models.Project, stations: Sequence[tuple[str, TypedStation]]
) -> list[inputs.Station]:
    """Validate with the page's form. Each station comes with its path in the request, for the messages."""
    cleaned = []
    problems = []
    for place, station in stations:
        data = {
            **station.model_dump(),
            "northing": station.grid_northing,
            "easting": station.grid_easting,
            "version": project.version,
        }
        form = StationForm(data, project, None)
        if form.is_valid():
            cleaned.append(form.station)
        problems += [f"{place}.{_API_NAMES.get(name, name)}: {fault}" for name, fault in form_problems(form)]
    if problems:
        raise InputError(*problems)
    return cleaned


def _require_station(project: models.Project, station_id: int) -> None:
    if not project.stations.filter(pk=station_id).exists():
        raise Http404(f"Project {project.pk} has no station {station_id}.")


@router.get("/projects/{int:project_id}/stations", response={200: StationPage, **READ})
def list_stations(request: Request, project_id: int, paging: Query[Paging]) -> StationPage:
    with transaction.atomic():  # so that the typed values and the results are of one save
        project = results.project_numbered(project_id, held=True)
        typed = list(project.stations.values())
        revision = results.current_revision(project)
    data = {"settings": project.setting_values, "stations": typed, "results": project.results}
    return _page(project_id, revision=revision, data=data, version=project.version, paging=paging)


@router.get("/projects/{int:project_id}/revisions/{int:number}/stations", response={200: StationPage, **READ})
def list_revision_stations(
    request: Request, project_id: int, number: int, paging: Query[Paging]
) -> StationPage:
    revision = results.revision_numbered(results.project_numbered(project_id), number)
    return _page(project_id, revision=revision, data=revision.data, version=None, paging=paging)


@router.post("/projects/{int:project_id}/stations", response={200: Project, **CHANGE})
def add_stations(request: Request, project_id: int, body: NewStations) -> Project:
    """Up to 1,000 at once, all or none."""

    def change(project: models.Project) -> None:
        # The service adds at any version. Require the current one: an empty datum means the one the client read.
        services.held_for_change(request.user, project_id, body.version)
        stations = _validated_stations(
            project, [(f"stations[{index}]", each) for index, each in enumerate(body.stations)]
        )
        services.add_stations(
            actor=request.user,
            project_id=project_id,
            stations=stations,
            version=body.version,
            replacing=body.replace,
            typed=True,
        )

    return after_change(request, project_id, change)


@router.post("/projects/{int:project_id}/stations/from-register", response={200: Project, **CHANGE})
def pick_monuments(request: Request, project_id: int, body: Picks) -> Project:
    """Copy monuments' current values. A station that came from the same monument is brought up to date."""

    def change(project: models.Project) -> None:
        known = Monument.objects.filter(pk__in=body.monument_ids).values_list("pk", flat=True)
        if unknown := sorted(set(body.monument_ids) - set(known)):
            raise InputError(f"monument_ids: The register has no monument {listed([*map(str, unknown)])}.")
        add_to_project(
            actor=request.user, project_id=project_id, version=body.version, monument_ids=body.monument_ids
        )

    return after_change(request, project_id, change)


@router.put("/projects/{int:project_id}/stations/{int:station_id}", response={200: Project, **CHANGE})
def change_station(request: Request, project_id: int, station_id: int, body: StationChange) -> Project:
    """The whole station: a value that is left out is cleared."""

    def change(project: models.Project) -> None:
        _require_station(project, station_id)
        (station,) = _validated_stations(project, [("station", body.station)])
        services.change_station(
            actor=request.user,
            project_id=project_id,
            version=body.version,
            station_id=station_id,
            station=station,
        )

    return after_change(request, project_id, change)


@router.delete("/projects/{int:project_id}/stations/{int:station_id}", response={200: Project, **CHANGE})
def remove_station(request: Request, project_id: int, station_id: int, removal: Query[Removal]) -> Project:
    def change(project: models.Project) -> None:
        _require_station(project, station_id)
        services.remove_stations(
            actor=request.user, project_id=project_id, version=removal.version, station_ids=[station_id]
        )

    return after_change(request, project_id, change)

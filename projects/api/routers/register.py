"""The office's monuments."""

from typing import Literal

from django.http import Http404
from ninja import Query, Router, Status
from pydantic import BaseModel, ConfigDict, Field

from projects.api.errors import READ, WRITE
from projects.api.results import figure
from projects.api.values import (
    FileText,
    Input,
    Paging,
    Search,
    Text,
    Typed,
    UnitName,
    ZoneName,
    require_valid,
)
from projects.register import finding, models, services
from projects.register.forms import ImportForm, RecoveryForm, SearchForm
from projects.register.importing import import_marks, plan_import
from projects.register.merging import MonumentDraft
from projects.views.request import Request
from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.register import Defaults, read_marks

MOST_MARKS = 10_000
MOST_NEAREST = 10_000
router = Router(tags=["Register"])
_Kind = Literal["horizontal", "vertical", "both", "azimuth"]
_Condition = Literal["good", "disturbed", "destroyed", "not found"]


class MonumentSearch(Paging):
    q: Search = Field("", description='Words of the number, name, PID, agency, description or "to reach".')
    kind: Literal["", _Kind] = ""
    latitude: Typed = Field("", description="On NAD 83. With the longitude, it lists the nearest first.")
    longitude: Typed = Field("", description="West is negative, or marked W.")


class NewRecovery(Input):
    date: Typed = Field(examples=["2024-06-30"])
    who: Text = Field(examples=["Crew 2"])
    condition: _Condition
    note: Text = ""


class MarksFile(Input):
    """The file's own zone and datums hold where it states them."""

    text: FileText = Field(
        description="A table, NGS datasheets, OPUS or LandXML.",
        examples=["name,northing,easting\nBL-83,264080.376,460003.918"],
    )
    coordinates: Literal["grid", "geographic"] = Field(description="Grid, for a file that has both.")
    zone: ZoneName
    unit: UnitName
    datum: Typed = Field(min_length=1, examples=["NAD 83(2011)"])
    vertical_datum: Typed = ""
    source: Text = Field(min_length=1, description="Where the values are from.", examples=["Survey of 2024"])
    date: Typed = Field("", description="Of the values: 2024-06-30, 2024-06 or 2024.")
    dry_run: bool = Field(description="Say what would change, and change nothing.")
    digest: Search = Field(
        "", description="A dry run's. The import is refused if it would now do anything else."
    )


class _Stored(BaseModel):
    model_config = ConfigDict(from_attributes=True)


class _Value(_Stored):
    unit: UnitName
    source: str
    date: str
    is_current: bool
    converted_with: str = Field(
        validation_alias="grid",
        description="The grid that took it from an old datum. It is then for mapping only.",
    )


class Position(_Value):
    """As typed. A length is in `unit` unless its own follows it."""

    zone: str
    datum: str
    grid_northing: str = Field(validation_alias="northing")
    grid_easting: str = Field(validation_alias="easting")
    latitude: str
    longitude: str
    ellipsoid_height: str
    scale_factor: str
    combined_factor: str = Field(description="Ground to grid.")
    unfit_for_control: str = Field(
        validation_alias="unfit", description="Why; empty for a surveyed position."
    )


class Height(_Value):
    """As typed. A length is in `unit` unless its own follows it."""

    elevation: str
    vertical_datum: str = Field(description="Empty where it was not stated.")
    geoid_height: str
    geoid_model: str
    remark: str


class Recovery(_Stored):
    date: str
    who: str
    condition: _Condition
    note: str


class _Monument(_Stored):
    id: int
    number: str
    name: str
    pid: str
    kind: _Kind
    condition: Literal["", _Condition] = Field(description="By the latest report; empty without one.")
    visited: str
    position: Position | None = Field(description="The current one.")
    height: Height | None = Field(description="The current one.")


class FoundMonument(_Monument):
    distance_m: str | None = Field(None, description="From the position searched, along the ellipsoid.")


class MonumentPage(BaseModel):
    count: int
    items: list[FoundMonument]
    warnings: list[str]


class Monument(_Monument):
    order: str
    established_by: str
    description: str
    to_reach: str
    archived: bool
    positions: list[Position]
    heights: list[Height]
    recoveries: list[Recovery]


class Change(BaseModel):
    what: str
    before: str
    after: str


class ImportedMark(BaseModel):
    id: int | None = Field(description="Null for a new mark in a dry run.")
    number: str
    outcome: Literal["new", "changed", "unchanged"]
    changes: list[Change]


class Import(BaseModel):
    saved: bool
    digest: str
    marks: list[ImportedMark]
    warnings: list[str]


def _monument(monument_id: int) -> Monument:
    monument = models.Monument.objects.filter(pk=monument_id).first()
    if monument is None:
        raise Http404(f"The register has no monument {monument_id}.")
    values = {name: getattr(monument, name) for name in Monument.model_fields}
    for related in ("positions", "heights", "recoveries"):
        values[related] = list(values[related].all())
    return Monument.model_validate(values)


def _imported_mark(draft: MonumentDraft) -> ImportedMark:
    outcome: Literal["new", "changed", "unchanged"]
    if draft.is_new:
        outcome = "new"
    elif draft.changes:
        outcome = "changed"
    else:
        outcome = "unchanged"
    return ImportedMark(
        id=draft.monument.pk,
        number=draft.monument.number,
        outcome=outcome,
        changes=[Change(what=what, before=before, after=after) for what, before, after in draft.changes],
    )


@router.get("/register/monuments", response={200: MonumentPage, **READ})
def list_monuments(request: Request, search: Query[MonumentSearch]) -> MonumentPage:
    """By number, or nearest first. Archived monuments are left out."""
    form = SearchForm(search.model_dump())
    require_valid(form)
    data = form.cleaned_data
    found = finding.monuments(data["q"], data["kind"])
    if data["latitude"] == "":
        rows = finding.search(found, data["q"], search.offset, search.limit)
        return MonumentPage(
            count=found.count(), items=[*map(FoundMonument.model_validate, rows)], warnings=[]
        )
    if search.window.stop > MOST_NEAREST:
        raise InputError(f"offset: A search by distance is limited to the nearest {MOST_NEAREST:,}.")
    places = [(data["latitude"], data["longitude"])]
    ranked = finding.near(found, places, search.window.stop, is_filtered=bool(data["q"] or data["kind"]))
    return MonumentPage(
        count=min(found.exclude(latitude=None).count(), MOST_NEAREST),
        items=[
            FoundMonument.model_validate(monument).model_copy(update={"distance_m": figure(distance, 4)})
            for monument, distance in ranked[search.window]
        ],
        warnings=finding.doubts(places, ranked),
    )


@router.get("/register/monuments/{int:monument_id}", response={200: Monument, **READ})
def read_monument(request: Request, monument_id: int) -> Monument:
    return _monument(monument_id)


@router.post("/register/monuments/{int:monument_id}/recoveries", response={201: Monument, **WRITE})
def report_recovery(request: Request, monument_id: int, body: NewRecovery) -> Status[Monument]:
    request.user.require_surveyor()
    _monument(monument_id)
    form = RecoveryForm(body.model_dump(), None, request.user)
    require_valid(form)
    services.report_recovery(
        actor=request.user,
        monument_id=monument_id,
        date=form.cleaned_data["date"].isoformat(),
        condition=body.condition,
        **form.model_values,
    )
    return Status(201, _monument(monument_id))


@router.post("/register/import", response={200: Import, **WRITE})
def import_file(request: Request, body: MarksFile) -> Import:
    """Up to 10,000 marks, all or none. A new value supersedes, and never overwrites."""
    request.user.require_surveyor()
    form = ImportForm(body.model_dump(), None, request.user)
    form.fields["datum"].required = True
    form.fields["source"].required = True
    require_valid(form)
    data = form.cleaned_data
    zone = find_zone(data["zone"])
    points = form.read("grid", zone)
    if len(points) > MOST_MARKS:
        raise InputError(f"{len(points):,} marks are more than the limit of {MOST_MARKS:,} a request.")
    in_file = "grid" if points.column("northing") else "geographic"
    if in_file != body.coordinates:
        raise InputError(f"coordinates: They are given as {body.coordinates}, but the file's are {in_file}.")
    points.require_unit(body.unit)
    source = data["source"]
    defaults = Defaults(
        zone=zone,
        unit=Unit(body.unit),
        source=source,
        datum=data["datum"],
        vertical_datum=data["vertical_datum"],
        date=data["date"],
    )
    marks, warnings = read_marks(points, defaults)
    if body.dry_run:
        plan = plan_import(marks)
    else:
        plan = import_marks(actor=request.user, marks=marks, source=source, previewed=body.digest or None)
    items = [_imported_mark(draft) for draft in plan.items]
    return Import(saved=not body.dry_run, digest=plan.digest, marks=items, warnings=warnings)

"""Copying monuments into a project, and saying when a copy is out of date."""

from collections.abc import Sequence
from dataclasses import replace

from django.db import transaction
from django.db.models import Q, QuerySet

from projects.accounts.models import User
from projects.models import Project
from projects.register.datums import local_datums, on_national_datum
from projects.register.finding import LOST_CONDITIONS
from projects.register.models import Height, LocalDatum, Monument, Position, Use
from projects.services import add_stations, held_for_change
from surveycalc.errors import InputError
from surveycalc.geodesy.datums import VERTICAL_DATUMS, datum_family
from surveycalc.geodesy.numbers import is_number
from surveycalc.ground.inputs import Station
from surveycalc.ground.provenance import kept, quality_name
from surveycalc.register.placing import as_station

DATUM_NOT_STATED = "Datum not stated"
"""Stored as a station's vertical datum. An empty one would mean the project's."""


def refusal(monument: Monument, project: Project) -> str:
    """Why a monument cannot be this project's control; empty when it can."""
    position = monument.position
    if monument.archived:
        return "It is archived."
    if monument.condition == "destroyed":
        return "It is reported destroyed."
    if monument.kind == "azimuth":
        return "It is for azimuth only."
    if monument.kind == "vertical":
        return "It is for vertical control only."
    if position is None:
        return "It has no position."
    if datum_family(position.datum) != datum_family(project.datum):
        return (
            f"Its position is on {position.datum}, and the project is on {project.datum}. A converted position is not "
            "accurate enough for control (WSDOT 6-04.3); have the mark resurveyed."
        )
    return f"Its position is unfit for control: {position.unfit}." if position.unfit else ""


def local_datum_definition(height: Height | None, local_by_name: dict[str, LocalDatum]) -> str:
    """How the height's local datum is defined now; empty for any other height."""
    return str(local_by_name.get(height.vertical_datum.casefold(), "")) if height else ""


def _station(monument: Monument, name: str, local_by_name: dict[str, LocalDatum]) -> Station:
    position = monument.position
    height = monument.height
    assert position is not None
    source = f"Register {monument.number}: {', '.join(filter(None, [position.source, position.date]))}"
    station = replace(
        as_station(name, position.values),
        pid=monument.pid,
        description=" ".join(monument.description.split())[:500],
    )
    if height:
        values = on_national_datum(height.values, local_by_name)
        if values != height.values:
            source += f"; elevation from {height}, by {local_datum_definition(height, local_by_name)}"
        if height.remark:
            source += f"; elevation {height.remark}"
        unit_suffix = f" {values.unit}" if values.unit != station.unit else ""
        geoid_height = values.geoid_height
        if is_number(geoid_height):
            geoid_height += unit_suffix
        station = replace(
            station,
            elevation=values.elevation + unit_suffix,
            geoid_height=geoid_height,
            vertical_datum=values.vertical_datum or DATUM_NOT_STATED,
            geoid_model=values.geoid_model,
        )
    return replace(station, source=source[:500], provenance=_provenance(station, position, height))


def _provenance(station: Station, position: Position, height: Height | None) -> dict[str, str]:
    """The position and the height may be from different files. The register's own datums stand."""
    facts = {**(height.provenance if height else {}), **position.provenance, "datum": station.datum}
    facts["read_from"] = position.provenance.get("read_from", "")
    if height:
        facts["vertical_datum"] = "" if station.vertical_datum == DATUM_NOT_STATED else station.vertical_datum
        if height.remark:
            facts["elevation_quality"] = quality_name(height.remark)
        if (own := height.provenance.get("read_from") or height.source) not in (
            facts["read_from"],
            position.source,
        ):
            facts["read_from"] = f"{facts['read_from'] or position.source}; elevation from {own}"
    return kept(facts)


def _station_names(monuments: Sequence[Monument], project: Project) -> dict[int, str]:
    """Each monument's name in the project, by its id. Raises an error with every one that cannot be added."""
    copied_as = dict(uses_of(project).values_list("position__monument", "station__name"))
    station_names = {name.casefold() for name in project.stations.values_list("name", flat=True)}
    monument_names = {name.casefold() for name in copied_as.values()}
    names = {}
    problems = []
    for monument in monuments:
        is_new = monument.pk not in copied_as
        name = copied_as.get(monument.pk, monument.designation)
        if is_new and name.casefold() in monument_names:
            name = f"{name} {monument.pid}".strip()[:60]  # NGS reuses names
        if reason := refusal(monument, project):
            problems.append(f"{monument}: {reason}")
        elif is_new and name.casefold() in station_names:
            problems.append(
                f"{monument}: The project already has a station called {name}. Rename or remove it first."
            )
        names[monument.pk] = name
        monument_names.add(name.casefold())
    if problems:
        raise InputError(*problems)
    return names


@transaction.atomic
def add_to_project(*, actor: User, project_id: int, version: int, monument_ids: Sequence[int]) -> int:
    """Copy the current values. A station that came from the same monument is brought up to date."""
    project = held_for_change(actor, project_id, version)
    monuments = list(Monument.objects.filter(pk__in=monument_ids).prefetch_related("positions", "heights"))
    if not monuments:
        raise InputError("Select the monuments to add.")
    names = _station_names(monuments, project)
    local_by_name = local_datums()
    stations = [_station(monument, names[monument.pk], local_by_name) for monument in monuments]
    add_stations(actor=actor, project_id=project_id, stations=stations, version=version, replacing=True)
    station_ids = dict(project.stations.values_list("name", "pk"))
    for monument in monuments:
        assert monument.position is not None
        Use.objects.update_or_create(
            station_id=station_ids[names[monument.pk]],
            defaults={
                "position": monument.position,
                "height": monument.height,
                "offset": local_datum_definition(monument.height, local_by_name),
                "is_origin": False,
            },
        )
    return len(monuments)


def live_uses() -> QuerySet[Use]:
    """A copy that an import has replaced has lost its source, and no longer counts."""
    return Use.objects.filter(Q(is_origin=True) | ~Q(station__source=""))


def uses_of(project: Project) -> QuerySet[Use]:
    return live_uses().filter(station__project=project)


def _changes_since_copy(use: Use, local_by_name: dict[str, LocalDatum]) -> list[str]:
    monument = use.position.monument
    changes = []
    if monument.condition in LOST_CONDITIONS:
        changes.append(f"was reported {monument.condition} on {monument.visited}")
    if monument.archived:
        changes.append("was archived")
    if not use.position.is_current:
        changes.append("has a newer position")
    if use.height and not use.height.is_current:
        changes.append("has a newer height")
    definition = local_datum_definition(use.height, local_by_name)
    if definition != use.offset:
        changes.append(f"has its height on a local datum that is now defined as {definition}")
    return changes


def notices(project: Project) -> list[tuple[Monument, str]]:
    """What has happened in the register to the marks that a project uses."""
    # Every page of a project calls this, so try a cheap query first.
    if not Use.objects.filter(station__project=project).exists():
        return []
    may_be_on_local_datum = ~Q(height__vertical_datum__in=VERTICAL_DATUMS) & Q(height__isnull=False)
    may_have_changed = (
        Q(position__is_current=False)
        | Q(height__is_current=False)
        | Q(position__monument__condition__in=LOST_CONDITIONS)
        | Q(position__monument__archived=True)
        | may_be_on_local_datum
    )
    uses = list(
        uses_of(project)
        .filter(may_have_changed)
        .select_related("station", "height", "position__monument")
        .order_by("station")
    )
    local_by_name = local_datums() if uses else {}
    found = []
    for use in uses:
        if changes := _changes_since_copy(use, local_by_name):
            found.append((use.position.monument, f"{use.station.name} {' and '.join(changes)}."))
    return found

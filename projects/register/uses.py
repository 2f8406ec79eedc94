"""Between the register and projects: copying values either way, and saying when a copy is out of date."""

from collections.abc import Sequence
from dataclasses import replace

from django.db import transaction
from django.db.models import Q, QuerySet

from projects.accounts.models import User
from projects.models import Project
from projects.register.datums import local_datums, on_national_datum
from projects.register.finding import LOST
from projects.register.importing import Plan, import_marks
from projects.register.merging import UNCHECKED
from projects.register.models import Height, LocalDatum, Monument, Use
from projects.services import add_stations, held_for_change
from projects.traverses.services import adjusted_stations
from surveycalc.errors import InputError, at
from surveycalc.geodesy.datums import VERTICAL_DATUMS, datum_family
from surveycalc.geodesy.numbers import is_number
from surveycalc.ground.inputs import Station
from surveycalc.register.placing import as_station, checked_height, place_positions
from surveycalc.register.values import LONGEST, POSITION_VALUES, HeightValues, MonumentEntry, PositionValues
from surveycalc.tasks.project.surveys import adjusted_points

NOT_STATED = "Datum not stated"


def refusal(monument: Monument, project: Project) -> str:
    """Why a monument cannot be this project's control."""
    position = monument.position
    if monument.archived or monument.condition == "destroyed":
        return f"It is {'archived' if monument.archived else 'reported destroyed'}."
    if monument.kind in ("azimuth", "vertical"):
        return f"It is for {'azimuth' if monument.kind == 'azimuth' else 'vertical control'} only."
    if position is None:
        return "It has no position."
    if datum_family(position.datum) != datum_family(project.datum):
        return (
            f"Its position is on {position.datum}, and the project is on {project.datum}. A converted position is not "
            "accurate enough for control (WSDOT 6-04.3); have the mark resurveyed."
        )
    return f"Its position is unfit for control: {position.unfit}." if position.unfit else ""


def _offset(height: Height | None, known: dict[str, LocalDatum]) -> str:
    return str(known.get(height.vertical_datum.casefold(), "")) if height else ""


def _station(monument: Monument, name: str, known: dict[str, LocalDatum]) -> Station:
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
        values = on_national_datum(height.values, known)
        source += f"; elevation from {height}, by {_offset(height, known)}" if values != height.values else ""
        source += f"; elevation {height.remark}" if height.remark else ""
        own = f" {values.unit}" if values.unit != station.unit else ""
        station = replace(
            station,
            elevation=values.elevation + own,
            geoid_height=values.geoid_height + own * is_number(values.geoid_height),
            vertical_datum=values.vertical_datum or NOT_STATED,
            geoid_model=values.geoid_model,
        )
    return replace(station, source=source[:500])


@transaction.atomic
def add_to_project(*, actor: User, project_id: int, version: int, monument_ids: Sequence[int]) -> int:
    """Copy the current values. A station that came from the same monument is brought up to date."""
    project = held_for_change(actor, project_id, version)
    monuments = list(Monument.objects.filter(pk__in=monument_ids).prefetch_related("positions", "heights"))
    if not monuments:
        raise InputError("Select the monuments to add.")
    copied = dict(uses_of(project).values_list("position__monument", "station__name"))
    taken = {name.casefold() for name in project.stations.values_list("name", flat=True)}
    problems = []
    names = dict[int, str]()
    for monument in monuments:
        name = copied.get(monument.pk, monument.designation)
        if monument.pk not in copied and name.casefold() in {each.casefold() for each in names.values()} | {
            *map(str.casefold, copied.values())
        }:
            name = f"{name} {monument.pid}".strip()[:60]  # NGS reuses names
        if why := refusal(monument, project):
            problems.append(f"{monument}: {why}")
        elif monument.pk not in copied and name.casefold() in taken:
            problems.append(
                f"{monument}: The project already has a station called {name}. Rename or remove it first."
            )
        names[monument.pk] = name
    if problems:
        raise InputError(*problems)
    known = local_datums()
    stations = [_station(monument, names[monument.pk], known) for monument in monuments]
    add_stations(actor=actor, project_id=project_id, stations=stations, version=version, replacing=True)
    keys = dict(project.stations.values_list("name", "pk"))
    for monument in monuments:
        assert monument.position is not None
        Use.objects.update_or_create(
            station_id=keys[names[monument.pk]],
            defaults={
                "position": monument.position,
                "height": monument.height,
                "offset": _offset(monument.height, known),
                "is_origin": False,
            },
        )
    return len(monuments)


def live_uses() -> QuerySet[Use]:
    """A copy that an import has replaced has lost its source, and no longer counts."""
    return Use.objects.filter(Q(is_origin=True) | ~Q(station__source=""))


def uses_of(project: Project) -> QuerySet[Use]:
    return live_uses().filter(station__project=project)


def notices(project: Project) -> list[tuple[Monument, str]]:
    """What has happened in the register to the marks that a project uses."""
    if not Use.objects.filter(
        station__project=project
    ).exists():  # every page asks, and this query is the simpler
        return []
    stale = (
        Q(position__is_current=False)
        | Q(height__is_current=False)
        | Q(position__monument__condition__in=LOST)
    )
    stale |= Q(position__monument__archived=True) | ~Q(height__vertical_datum__in=VERTICAL_DATUMS) & Q(
        height__isnull=False
    )
    uses = list(
        uses_of(project)
        .filter(stale)
        .select_related("station", "height", "position__monument")
        .order_by("station")
    )
    found = []
    known = local_datums() if uses else {}
    for use in uses:
        monument = use.position.monument
        values = {"position": use.position, "height": use.height}
        words = [f"was reported {monument.condition} on {monument.visited}"] * (monument.condition in LOST)
        words += ["was archived"] * monument.archived
        words += [f"has a newer {noun}" for noun, value in values.items() if value and not value.is_current]
        if (offset := _offset(use.height, known)) != use.offset:
            words.append(f"has its height on a local datum that is now defined as {offset}")
        found += [(monument, f"{use.station.name} {' and '.join(words)}.")] if words else []
    return found


@transaction.atomic
def enter_marks(*, actor: User, project: Project, marks: Sequence[MonumentEntry], previewed: str) -> Plan:
    """A station whose values became a monument's current ones hears of its later changes too."""
    plan = import_marks(actor=actor, marks=marks, source=source_of(project), previewed=previewed)
    keys = dict(project.stations.values_list("name", "pk"))
    known = local_datums()
    for mark, item in zip(marks, plan.items, strict=True):
        if mark.place in keys and item.position and item.position.digest == mark.positions[0].values.digest:
            height = next(
                (
                    h
                    for h in item.heights
                    if h.is_current and mark.heights and h.digest == mark.heights[0].digest
                ),
                None,
            )
            link = {
                "position": item.position,
                "height": height,
                "offset": _offset(height, known),
                "is_origin": True,
            }
            Use.objects.update_or_create(station_id=keys[mark.place], defaults=link)
    return plan


def own_stations(project: Project) -> list[Station]:
    """The control that did not come from the register, then the adjusted points that are not yet control."""
    stations = [Station(**station) for station in project.typed()["stations"]]
    for source in adjusted_points(project.results):
        names = {station.name.casefold() for station in stations}
        stations += [
            station for station in adjusted_stations(project, source) if station.name.casefold() not in names
        ]
    return [station for station in stations if not station.source]


def source_of(project: Project) -> str:
    revision = project.revisions.only("number").first() if project.status == "checked" else None
    state = f"revision {revision.number}, checked" if revision else UNCHECKED
    return f"project {(project.number or project.name)[:100]}, {state}"


def marks_of(project: Project, stations: Sequence[Station], prefix: str, date: str) -> list[MonumentEntry]:
    positions = []
    marks = []
    for station in stations:
        source = source_of(project).replace("project", "Project", 1) + (
            f"; {station.adjusted_by}"[:50] if station.adjusted_by else ""
        )
        own = {name: getattr(station, name) for name in POSITION_VALUES}
        datum = station.datum or project.datum
        positions.append(PositionValues(station.zone, station.unit, datum, **own, source=source, date=date))
        facts = {
            "number": prefix + station.name,
            "pid": station.pid.upper(),
            "description": station.description,
        }
        if any(len(text) > LONGEST[key] for key, text in facts.items()):
            raise InputError(f"{station.name}: The number or the PID is too long for the register.")
        mark = MonumentEntry(station.name, {key: text for key, text in facts.items() if text})
        if station.elevation:
            vertical = (station.vertical_datum or project.vertical_datum).replace(NOT_STATED, "")
            remark = "not leveled, from field notes" if station.adjusted_by else ""
            height = HeightValues(
                station.unit,
                station.elevation,
                vertical,
                station.geoid_height,
                station.geoid_model,
                remark,
                source,
                date,
            )
            mark.heights.append(at(station.name, checked_height, height))
        marks.append(mark)
    for mark, placed in zip(
        marks, place_positions(positions, [mark.place for mark in marks])[0], strict=True
    ):
        mark.positions.append(placed)
    return marks

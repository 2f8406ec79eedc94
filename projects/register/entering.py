"""Entering a project's own stations into the register."""

from collections.abc import Sequence

from django.db import transaction

from projects.accounts.models import User
from projects.models import Project
from projects.register.datums import local_datums
from projects.register.importing import Plan, import_marks
from projects.register.merging import MonumentDraft
from projects.register.models import UNCHECKED_SOURCE, Height, Use
from projects.register.uses import DATUM_NOT_STATED, local_datum_definition
from projects.traverses.services import adjusted_stations
from surveycalc.errors import InputError, at
from surveycalc.ground.inputs import Station
from surveycalc.ground.provenance import divided
from surveycalc.register.placing import checked_height, place_positions
from surveycalc.register.values import LONGEST, POSITION_VALUES, HeightValues, MonumentEntry, PositionValues
from surveycalc.tasks.project.surveys import adjusted_points


def own_stations(project: Project) -> list[Station]:
    """The control that did not come from the register, then the adjusted points that are not yet control."""
    stations = [Station(**station) for station in project.typed()["stations"]]
    for source in adjusted_points(project.results):
        names = {station.name.casefold() for station in stations}
        stations += [
            station for station in adjusted_stations(project, source) if station.name.casefold() not in names
        ]
    return [station for station in stations if not station.source]


def _name_and_state(project: Project) -> str:
    """Such as "R-2120, revision 2, checked"."""
    revision = project.revisions.only("number").first() if project.status == "checked" else None
    state = f"revision {revision.number}, checked" if revision else UNCHECKED_SOURCE
    return f"{(project.number or project.name)[:100]}, {state}"


def _facts_of(station: Station, prefix: str) -> dict[str, str]:
    facts = {"number": prefix + station.name, "pid": station.pid.upper(), "description": station.description}
    if any(len(text) > LONGEST[key] for key, text in facts.items()):
        raise InputError(f"{station.name}: The number or the PID is too long for the register.")
    return {key: text for key, text in facts.items() if text}


def _height_of(station: Station, project: Project, source: str, date: str) -> HeightValues:
    vertical_datum = station.vertical_datum or project.vertical_datum
    height = HeightValues(
        unit=station.unit,
        elevation=station.elevation,
        vertical_datum="" if vertical_datum == DATUM_NOT_STATED else vertical_datum,
        geoid_height=station.geoid_height,
        geoid_model=station.geoid_model,
        remark="not leveled, from field notes" if station.adjusted_by else "",
        source=source,
        date=date,
        provenance=divided(station.provenance)[1],
    )
    return at(station.name, checked_height, height)


def marks_of(project: Project, stations: Sequence[Station], prefix: str, date: str) -> list[MonumentEntry]:
    """The stations as marks to import. Each mark's `place` is its station's name."""
    project_source = f"Project {_name_and_state(project)}"
    positions = []
    marks = []
    for station in stations:
        source = project_source
        if station.adjusted_by:
            source += f"; {station.adjusted_by}"[:50]
        typed = {name: getattr(station, name) for name in POSITION_VALUES}
        datum = station.datum or project.datum
        positions.append(
            PositionValues(
                zone=station.zone,
                unit=station.unit,
                datum=datum,
                source=source,
                date=date,
                provenance=divided(station.provenance)[0],
                **typed,
            )
        )
        mark = MonumentEntry(station.name, _facts_of(station, prefix))
        if station.elevation:
            mark.heights.append(_height_of(station, project, source, date))
        marks.append(mark)
    placed, _ = place_positions(positions, [mark.place for mark in marks])
    for mark, position in zip(marks, placed, strict=True):
        mark.positions.append(position)
    return marks


def _shared_height(draft: MonumentDraft, mark: MonumentEntry) -> Height | None:
    """The monument's current height, if it is the mark's."""
    if not mark.heights:
        return None
    digest = mark.heights[0].digest
    return next((height for height in draft.heights if height.is_current and height.digest == digest), None)


@transaction.atomic
def enter_marks(*, actor: User, project: Project, marks: Sequence[MonumentEntry], previewed: str) -> Plan:
    """Import the marks. A station whose position became current is linked, so that later changes are reported."""
    plan = import_marks(
        actor=actor, marks=marks, source=f"project {_name_and_state(project)}", previewed=previewed
    )
    station_ids = dict(project.stations.values_list("name", "pk"))
    local_by_name = local_datums()
    for mark, draft in zip(marks, plan.items, strict=True):
        is_current = draft.position and draft.position.digest == mark.positions[0].values.digest
        if mark.place not in station_ids or not is_current:
            continue
        height = _shared_height(draft, mark)
        link = {
            "position": draft.position,
            "height": height,
            "offset": local_datum_definition(height, local_by_name),
            "is_origin": True,
        }
        Use.objects.update_or_create(station_id=station_ids[mark.place], defaults=link)
    return plan

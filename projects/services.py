"""Changing a project. Each change checks permission, writes, recomputes and logs in one transaction."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from django.db import transaction

from projects import log
from projects.accounts.models import User
from projects.changes import input_changes, system_changes
from projects.lock import locked_results, require_factor_untouched
from projects.models import STATION_FIELDS, Project, Station, Status
from projects.relabeling import STATION_LABELS, keep_meaning, relabel_stations
from surveycalc.errors import InputError, quoted
from surveycalc.ground import inputs
from surveycalc.ground.control import VALUES
from surveycalc.ground.methods.registry import METHODS, station_settings
from surveycalc.ground.provenance import EDITED, GRID_IN_FEET, after_edit, as_typed, kept
from surveycalc.ground.system import Direction
from surveycalc.tasks.project.compute import compute_stored
from surveycalc.tasks.project.field_checks import usual_tolerance
from surveycalc.tasks.project.results import Results


def held_for_change(actor: User, project_id: int, version: int | None) -> Project:
    """The project, held until the transaction ends. `version` is the one that the user saw."""
    actor.require_surveyor()
    project = Project.objects.select_for_update().get(pk=project_id)
    if project.archived:
        raise InputError("This project is archived. Restore it under Settings before changing it.")
    if version is not None:
        log.require_current(project.version, version, "this project", project)
    return project


def save_and_log(project: Project, actor: User, action: str, changes: Sequence[log.Change] = ()) -> None:
    project.combined_factor = project.results.get("factor", {}).get("ground_to_grid", "")
    project.saved_by = actor
    project.version += 1
    project.save()
    log.record(actor, action, changes, project)


def reopen(
    project: Project, actor: User, action: str, results: Results, changes: Sequence[log.Change] = ()
) -> None:
    """Store new results as a draft. A signature does not survive them."""
    changes = [*system_changes(project.results, results), *changes]
    if project.status == Status.CALCULATED:
        project.revisions.filter(state="calculated").update(state="withdrawn")
        action += ", which withdrew the revision that awaited its check"
    project.results = results
    project.status = Status.DRAFT
    save_and_log(project, actor, action, changes)


@contextmanager
def editing(actor: User, project_id: int, version: int | None, action: str) -> Iterator[Project]:
    with transaction.atomic():
        project = held_for_change(actor, project_id, version)
        before = project.typed()
        yield project
        after = project.typed()
        changes = input_changes(before, after)
        locked = locked_results(project)
        if locked:
            require_factor_untouched(project, before, after, locked["derivation"]["basis"])
        if changes:
            reopen(project, actor, action, compute_stored(after, locked), changes)
        elif project.status == Status.DRAFT and (results := compute_stored(after, locked)) != project.results:
            reopen(project, actor, "Recomputed with newer software or grids", results)


@transaction.atomic
def create_project(*, actor: User, values: Mapping[str, Any], example: str = "") -> Project:
    actor.require_surveyor()
    tolerance = usual_tolerance(values.get("unit", ""))
    project = Project(created_by=actor, example=example, field_tolerance=tolerance)
    project.set_values(values)
    typed = project.typed()
    changes = input_changes(Project(field_tolerance=tolerance).typed(), typed)
    reopen(project, actor, "Created the project", compute_stored(typed, None), changes)
    return project


@transaction.atomic
def start_project(*, actor: User, values: Mapping[str, Any], stations: Sequence[inputs.Station]) -> Project:
    """With its control, or not at all."""
    project = create_project(actor=actor, values=values)
    add_stations(actor=actor, project_id=project.pk, stations=stations)
    return project


def change_settings(
    *,
    actor: User,
    project_id: int,
    version: int,
    values: Mapping[str, Any],
    relabel: bool = False,
    action: str = "Changed the settings",
) -> None:
    """Values keep the zone, unit and datum they were typed in, unless `relabel` says that those were wrong."""
    with editing(actor, project_id, version, action) as project:
        before = project.settings
        project.set_values(values)
        if project.method != before.method:
            _keep_direction(project, before, values)
        method = METHODS[project.method]
        if project.tolerance_ratio < method.loosest_ratio:
            raise InputError(
                f"The method, {method.label}, requires lines better than 1:{method.loosest_ratio:,}. "
                "The tolerance may be stricter, not looser."
            )
        if relabel:
            relabel_stations(project, before)
        else:
            keep_meaning(project, before)


def recompute(*, actor: User, project_id: int) -> None:
    """Bring a draft up to date with the software and the grids. A signed project stays as it is."""
    with editing(actor, project_id, None, "Recomputed"):
        pass


def _keep_direction(project: Project, before: inputs.Settings, values: Mapping[str, Any]) -> None:
    """Some methods take a factor one way only, and a change of method must not turn its digits around."""
    old = METHODS[before.method]
    new = METHODS[project.method]
    was = old.direction or before.factor_direction
    if new.direction and was and was != new.direction and "factor" not in values:
        raise InputError(
            f"The factor {before.factor} is {Direction(was).label}, and this method's is {new.direction.label}. "
            "Enter it that way first, then change the method."
        )
    if (direction := new.direction or old.direction) and "factor_direction" not in values:
        project.factor_direction = direction.value


def _rows(project: Project, stations: Sequence[inputs.Station]) -> list[Station]:
    """Database rows. A station that names no datum is on the project's, and stays on it if that changes."""
    limits = {name: getattr(Station._meta.get_field(name), "max_length", None) for name in STATION_FIELDS}
    if problems := [
        f"Station {quoted(station.name)}, {name.replace('_', ' ')}: It is longer than {limit} characters."
        for station in stations
        for name, limit in limits.items()
        if limit and len(getattr(station, name)) > limit
    ]:
        raise InputError(*problems)
    return [
        Station(
            project=project,
            **vars(station)
            | {
                "datum": station.datum or project.datum,
                "vertical_datum": station.vertical_datum
                or (project.vertical_datum if station.elevation else ""),
            },
        )
        for station in stations
    ]


def _as_entered(row: Station) -> inputs.Station:
    return inputs.Station(**{name: getattr(row, name) for name in STATION_FIELDS})


def _with_provenance(
    project: Project, station: inputs.Station, replaced: Station | None, typed: bool
) -> inputs.Station:
    if typed:
        return after_edit(_as_entered(replaced), station) if replaced else as_typed(station)
    if not (replaced and project.locked_revision):
        return station
    if (replaced.northing, replaced.easting) != (station.northing, station.easting):
        return station
    # The same coordinates from a fuller source must not move a locked station to their published feet.
    held = {key: replaced.provenance.get(key, "") for key in GRID_IN_FEET}
    return replace(station, provenance=kept({**station.provenance, **held}))


def add_stations(
    *,
    actor: User,
    project_id: int,
    stations: Sequence[inputs.Station],
    version: int | None = None,
    replacing: bool = False,
    typed: bool = False,
) -> None:
    """Adding overwrites nothing, so only `replacing` stations of the same name needs the `version`.

    `typed` stations were entered by a person or a client, and not read from a source.
    """
    with editing(actor, project_id, version if replacing else None, "Added control") as project:
        present = {row.name.casefold(): row for row in project.stations.all()}
        rows = _rows(
            project,
            [_with_provenance(project, each, present.get(each.name.casefold()), typed) for each in stations],
        )
        if len({row.name.casefold() for row in rows}) < len(rows):
            raise InputError("Two of the stations have one name. Names must differ.")
        twins = [row for row in rows if row.name.casefold() in present]
        if twins and not replacing:
            raise InputError(
                *(
                    f"Station {row.name}, name: The project already has a station of that name."
                    for row in twins
                )
            )
        for row in twins:
            twin = present[row.name.casefold()]
            row.pk = twin.pk
            row.name = twin.name
        Station.objects.bulk_create(
            twins, update_conflicts=True, unique_fields=["pk"], update_fields=STATION_FIELDS
        )
        Station.objects.bulk_create([row for row in rows if row.pk is None])


def _station(project: Project, station_id: int) -> Station:
    if station := project.stations.filter(pk=station_id).first():
        return station
    raise InputError("This station has been removed from the project.")


def change_station(
    *, actor: User, project_id: int, version: int, station_id: int, station: inputs.Station
) -> None:
    with editing(actor, project_id, version, f"Changed {station.name}") as project:
        present = _station(project, station_id)
        (row,) = _rows(project, [after_edit(_as_entered(present), station)])
        old = present.name
        edited = any(getattr(present, name) != getattr(row, name) for name in (*VALUES, *STATION_LABELS))
        row.source = (
            present.source.removesuffix(EDITED)[:480] + EDITED
            if present.source and edited
            else present.source
        )
        if project.stations.filter(name=station.name).exclude(pk=station_id).exists():
            raise InputError(f"The project already has a station called {station.name}.")
        row.pk = station_id
        row.save()
        settings = project.settings
        project.set_values({name: station.name for name in station_settings() if settings.value(name) == old})
        project.lines = [[station.name if name == old else name for name in pair] for pair in project.lines]


def remove_stations(*, actor: User, project_id: int, version: int, station_ids: Sequence[int]) -> None:
    """The log keeps their values. A role that one of them held goes back to the suggestion."""
    with editing(actor, project_id, version, "Removed control") as project:
        doomed = project.stations.filter(pk__in=station_ids)
        names = set(doomed.values_list("name", flat=True))
        doomed.delete()
        settings = project.settings
        project.set_values({name: "" for name in station_settings() if settings.value(name) in names})
        project.lines = [pair for pair in project.lines if not names & set(pair)]


def pick_line(*, actor: User, project_id: int, start: str, end: str, wanted: bool = True) -> None:
    with editing(actor, project_id, None, f"{'Picked' if wanted else 'Dropped'} a line to check") as project:
        if start == end:
            raise InputError("A line needs two different stations.")
        others = [pair for pair in project.lines if set(pair) != {start, end}]
        project.lines = [*others, [start, end]] if wanted else others


@transaction.atomic
def set_archived(*, actor: User, project_id: int, archived: bool) -> None:
    actor.require_surveyor()
    project = Project.objects.select_for_update().get(pk=project_id)
    if project.archived != archived:
        project.archived = archived
        save_and_log(project, actor, "Archived the project" if archived else "Restored the project")

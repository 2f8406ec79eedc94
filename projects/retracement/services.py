"""Changing a project's alignments and field checks, and starting a project from a recorded note."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from projects.accounts.models import User
from projects.models import Project
from projects.services import add_stations, create_project, editing
from surveycalc.alignment.model import Alignment
from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.numbers import is_number
from surveycalc.tasks.project.note import Reading

_LONGEST_NAME = 30
_MOST_ALIGNMENTS = 100


@transaction.atomic
def start_from_note(*, actor: User, title: Mapping[str, Any], reading: Reading) -> Project:
    if reading.settings is None:
        raise InputError(*reading.missing)
    values: dict[str, Any] = {**reading.settings.values(), "lines": []}
    for name, value in values.items():
        limit = getattr(Project._meta.get_field(name), "max_length", None)
        if limit and len(str(value)) > limit:
            raise InputError(f"{quoted(value)} is longer than {limit} characters.")
    # The monument must be there before it can be the origin.
    project = create_project(actor=actor, values={**values, **title, "origin_station": ""})
    with editing(actor, project.pk, None, "Took the origin from the note") as locked:
        add_stations(actor=actor, project_id=project.pk, stations=reading.stations)
        locked.refresh_from_db()
        locked.origin_station = reading.settings.origin_station
    return project


def _require_system(project: Project) -> Mapping[str, Any]:
    if "system" not in project.results:
        raise InputError("The project needs its factor first, as these are in its ground coordinates.")
    system: Mapping[str, Any] = project.results["system"]
    return system


def _require_usable_name(project: Project, name: str, instead_of: int | None) -> None:
    if not 0 < len(name) <= _LONGEST_NAME:
        raise InputError(f"{quoted(name)}: an alignment needs a name of up to {_LONGEST_NAME} characters.")
    if "\0" in name:
        raise InputError(f"{quoted(name)} holds a null character. Type the name again.")
    if project.alignments.filter(name__iexact=name).exclude(pk=instead_of or 0).exists():
        raise InputError(
            f"The project already has an alignment called {name}. Give another name, or remove it."
        )


def save_alignments(
    *,
    actor: User,
    project_id: int,
    version: int,
    alignments: Sequence[Alignment],
    source: str,
    is_typed: bool,
    instead_of: int | None = None,
) -> None:
    """Add alignments, or put one in the place of the alignment `instead_of`."""
    with editing(actor, project_id, version if instead_of else None, "Saved alignments") as project:
        unit = _require_system(project)["ground_unit"]
        for alignment in alignments:
            alignment.require_unit(unit)
            _require_usable_name(project, alignment.name, instead_of)
            values = {
                "name": alignment.name,
                "source": source,
                "is_typed": is_typed,
                "geometry": replace(alignment, unit=unit).record(),
            }
            was_replaced = project.alignments.filter(pk=instead_of or 0).update(**values)
            if not was_replaced:
                project.alignments.create(**values)
        if project.alignments.count() > _MOST_ALIGNMENTS:
            raise InputError(f"A project is limited to {_MOST_ALIGNMENTS} alignments.")


def remove_alignment(*, actor: User, project_id: int, version: int, alignment_id: int) -> None:
    with editing(actor, project_id, version, "Removed an alignment") as project:
        project.alignments.filter(pk=alignment_id).delete()


def add_field_check(*, actor: User, project_id: int, version: int, values: Mapping[str, str]) -> None:
    with editing(actor, project_id, version, "Added a field check") as project:
        system = _require_system(project)
        stored = dict(values)
        units = {
            "ground_northing": system["ground_unit"],
            "ground_easting": system["ground_unit"],
            "grid_northing": system["grid_unit"],
            "grid_easting": system["grid_unit"],
        }
        # A bare number is stored with its unit, so that it keeps its meaning if the project's unit changes.
        for field, unit in units.items():
            if is_number(values[field]):
                stored[field] += f" {unit}"
        project.field_checks.create(**stored)


def remove_field_check(*, actor: User, project_id: int, version: int, check_id: int) -> None:
    with editing(actor, project_id, version, "Removed a field check") as project:
        project.field_checks.filter(pk=check_id).delete()

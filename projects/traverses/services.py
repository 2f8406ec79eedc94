"""Changing a project's traverses and network, and adding their points to its control."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from projects.accounts.models import User
from projects.models import Project
from projects.services import add_stations, editing, held_for_change
from surveycalc.errors import InputError, at, listed
from surveycalc.formats.observations.reading import read_observations
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.ground.inputs import Station
from surveycalc.ground.provenance import kept
from surveycalc.tasks.project.surveys import adjusted_points


def save_traverse(
    *, actor: User, project_id: int, version: int, traverse_id: int | None, values: Mapping[str, Any]
) -> None:
    with editing(
        actor, project_id, version if traverse_id else None, f"Saved the traverse {values['name']}"
    ) as project:
        if project.results["lacks"]:
            raise InputError("The project needs its control and its factor first.")
        if project.traverses.filter(name__iexact=values["name"]).exclude(pk=traverse_id or 0).exists():
            raise InputError(f"The project already has a traverse called {values['name']}.")
        if present := project.traverses.filter(pk=traverse_id or 0).first():
            _keep_switched_off(project, present.name, values["name"])
            project.traverses.filter(pk=present.pk).update(**values)
        else:
            project.traverses.create(**values)


def _keep_switched_off(project: Project, old_name: str, new_name: str) -> None:
    """An observation's key begins with its traverse's name."""
    if off := project.network.get("off"):
        renamed = {}
        for key, reason in off.items():
            is_this_traverse = key.startswith(f"{old_name}: ")
            renamed[new_name + key.removeprefix(old_name) if is_this_traverse else key] = reason
        project.network = {**project.network, "off": renamed}


def remove_traverse(*, actor: User, project_id: int, version: int, traverse_id: int) -> None:
    with editing(actor, project_id, version, "Removed a traverse") as project:
        project.traverses.filter(pk=traverse_id).delete()


def change_network(
    *,
    actor: User,
    project_id: int,
    version: int,
    choices: Mapping[str, str],
    file: tuple[str, str, str] | None = None,
) -> None:
    """`file` is a name, its text, and the unit to use if it states none. It replaces a file of that name."""
    with editing(actor, project_id, version, "Changed the network") as project:
        project.network = {**project.network, **choices}
        if file:
            name, text, unit = file
            own = at(name, read_observations, text, Unit(unit) if unit else None)[1]
            project.observation_files.update_or_create(name=name, defaults={"text": text, "unit": own.value})


def remove_file(*, actor: User, project_id: int, version: int, file_id: int) -> None:
    with editing(actor, project_id, version, "Removed a file of observations") as project:
        project.observation_files.filter(pk=file_id).delete()


def switch_observation(*, actor: User, project_id: int, version: int, key: str, reason: str | None) -> None:
    """Switch it off with a reason, or on again with None."""
    with editing(
        actor, project_id, version, f"Switched an observation {'on' if reason is None else 'off'}"
    ) as project:
        off = {other: why for other, why in project.network.get("off", {}).items() if other != key}
        if reason is not None and not reason.strip():
            raise InputError("Write why the observation is switched off.")
        project.network = {**project.network, "off": off if reason is None else off | {key: reason.strip()}}


def adjusted_stations(project: Project, source: str) -> list[Station]:
    unit = Unit(project.unit)
    return [
        Station(
            row["name"],
            project.zone,
            project.unit,
            northing=fixed(row["grid"][0], 4),
            easting=fixed(row["grid"][1], 4),
            elevation="" if row["elevation_m"] is None else fixed(unit.from_meters(row["elevation_m"]), 3),
            adjusted_by=source,
            provenance=kept(
                {
                    "read_from": source,
                    "position_quality": "computed",
                    "elevation_quality": "" if row["elevation_m"] is None else "from field notes",
                }
            ),
        )
        for row in adjusted_points(project.results).get(source, ())
    ]


@transaction.atomic
def add_adjusted_points(*, actor: User, project_id: int, version: int, source: str) -> None:
    """They replace points that were added before, and never the control."""
    project = held_for_change(actor, project_id, version)
    if not (stations := adjusted_stations(project, source)):
        raise InputError("There are no adjusted points to add.")
    held = {
        name.casefold() for name in project.stations.filter(adjusted_by="").values_list("name", flat=True)
    }
    if twins := [station.name for station in stations if station.name.casefold() in held]:
        raise InputError(f"{listed(twins)}: the control has this name in other letters. Use one spelling.")
    add_stations(actor=actor, project_id=project_id, stations=stations, version=version, replacing=True)

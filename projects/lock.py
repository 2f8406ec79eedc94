"""What may not change while a factor is locked."""

from collections.abc import Mapping
from typing import Any

from projects.changes import setting_label
from projects.models import Project
from surveycalc.errors import InputError, listed
from surveycalc.ground.methods.registry import METHODS
from surveycalc.ground.provenance import GRID_IN_FEET
from surveycalc.tasks.project.results import Results

_FREE_STATION_FIELDS = {"description": "", "pid": ""}


def locked_results(project: Project) -> Results | None:
    if project.locked_revision is None:
        return None
    results: Results = project.revisions.get(number=project.locked_revision).data["results"]
    return results


def _locked_values(station: Mapping[str, Any]) -> dict[str, Any]:
    """Of a station's provenance, only its published coordinates go into the system."""
    provenance = station.get("provenance") or {}
    return {**station, **_FREE_STATION_FIELDS, "provenance": [provenance.get(key) for key in GRID_IN_FEET]}


def require_factor_untouched(
    project: Project, before: Mapping[str, Any], after: Mapping[str, Any], basis: list[str]
) -> None:
    locked = METHODS[before["settings"]["method"]].locked_settings
    touched = [
        setting_label(name)
        for name in locked
        if before["settings"].get(name, "") != after["settings"].get(name, "")
    ]
    old = {station["name"]: _locked_values(station) for station in before["stations"]}
    new = {station["name"]: _locked_values(station) for station in after["stations"]}
    touched += [name for name in basis if old.get(name) != new.get(name)]
    if touched:
        raise InputError(
            f"The factor is locked by revision {project.locked_revision}. It depends on "
            f"{listed(touched)}. To change that, unlock the factor under Review."
        )

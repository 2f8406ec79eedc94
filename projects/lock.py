"""What may not change while a checked factor is locked."""

from collections.abc import Mapping
from typing import Any

from projects.changes import field_label
from projects.models import Project
from surveycalc.errors import InputError, listed

LOCKED_SETTINGS = (
    *("method", "zone", "unit", "datum", "geoid_height_m", "geoid_model"),
    *("rule", "reference", "begin", "middle", "end", "scale_from", "height_from"),
    *(
        "factor",
        "factor_direction",
        "factor_source",
        "origin",
        "origin_station",
        "origin_northing",
        "origin_easting",
    ),
    *("offset_northing", "offset_easting", "offset_unit", "ground_unit"),
)
_FREE_STATION_FIELDS = {"description": "", "pid": ""}


def locked_results(project: Project) -> Mapping[str, Any] | None:
    if project.locked_revision is None:
        return None
    results: Mapping[str, Any] = project.revisions.get(number=project.locked_revision).data["results"]
    return results


def require_factor_untouched(
    project: Project, before: Mapping[str, Any], after: Mapping[str, Any], basis: list[str]
) -> None:
    touched = [
        field_label(Project, name)
        for name in LOCKED_SETTINGS
        if before["settings"][name] != after["settings"][name]
    ]
    old, new = ({s["name"]: s | _FREE_STATION_FIELDS for s in typed["stations"]} for typed in (before, after))
    touched += [name for name in basis if old.get(name) != new.get(name)]
    if touched:
        raise InputError(
            f"The factor was checked in revision {project.locked_revision} and is locked. It depends on "
            f"{listed(touched)}. To change that, unlock the factor under Review."
        )

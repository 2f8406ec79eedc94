"""What becomes of typed values when a project's zone, unit or datum is changed."""

from projects.changes import setting_label
from projects.models import Project
from surveycalc.errors import InputError, listed
from surveycalc.geodesy.numbers import is_number
from surveycalc.ground.inputs import Settings

STATION_LABELS = ("zone", "unit", "datum", "vertical_datum", "geoid_model")
_COORDINATES = ("tie_northing", "tie_easting", "origin_northing", "origin_easting")


def relabel_stations(project: Project, before: Settings) -> None:
    """The old zone, unit or datum was a mistake: the stations keep their digits, and take the new one."""
    stations = project.stations.filter(source="")  # the register's own labels stand
    changed = [field for field in STATION_LABELS if getattr(project, field) != getattr(before, field)]
    for field in changed:
        stations.filter(**{field: getattr(before, field)}).update(**{field: getattr(project, field)})
    if not changed:  # the setting was corrected in an earlier save
        if project.unit != "m":
            stations.exclude(unit="m").update(unit=project.unit)
        stations.update(datum=project.datum)
        stations.exclude(vertical_datum="").update(vertical_datum=project.vertical_datum)


def keep_meaning(project: Project, before: Settings) -> None:
    """The old zone and unit were right for what was typed, which must not come to mean another place."""
    if project.zone != before.zone:
        _require_nothing_in_old_zone(project, before)
    if project.unit != before.unit:
        _write_old_unit(project, before)


def _require_nothing_in_old_zone(project: Project, before: Settings) -> None:
    unchanged = [
        name for name in (*_COORDINATES, "limits") if getattr(project, name) == getattr(before, name)
    ]
    if typed := [setting_label(name) for name in unchanged if getattr(project, name)]:
        raise InputError(
            f"These were typed in the old zone: {listed(typed)}. "
            "Clear them, change the zone, and enter them again. If the old zone was a mistake, select Relabel."
        )
    if project.alignments.exists() or project.field_checks.exists():
        raise InputError(
            "The alignments and field checks are in the old zone. Remove them first, or select Relabel."
        )
    if project.traverses.exists() or project.observation_files.exists():
        raise InputError(
            "The traverses' azimuths are on the old zone's grid. Remove them first, or select Relabel."
        )


def _write_old_unit(project: Project, before: Settings) -> None:
    """After each length that was typed in it."""
    for field in (*_COORDINATES, "field_tolerance"):
        text = getattr(project, field)
        if text == getattr(before, field) and is_number(text):
            setattr(project, field, f"{text} {before.unit}")
    if project.limits == before.limits and not any(character.isalpha() for character in project.limits):
        pairs = (line.replace(",", " ").replace(";", " ").split() for line in project.limits.splitlines())
        project.limits = "\n".join(", ".join(f"{value} {before.unit}" for value in pair) for pair in pairs)

"""A file's points as control stations."""

from dataclasses import fields

from surveycalc.errors import InputError
from surveycalc.formats.columns import LENGTHS
from surveycalc.formats.points import Points
from surveycalc.geodesy.units import Unit
from surveycalc.ground.datum import project_control
from surveycalc.ground.inputs import MOST_STATIONS, Settings, Station

_FIELDS = {field.name for field in fields(Station)}


def read_stations(points: Points, settings: Settings, zone: str, unit: Unit) -> list[Station]:
    """Stations that are sound for the project, or an error with every bad row.

    `zone` and `unit` are those of the file's values, where it does not say.
    """
    if len(points) > MOST_STATIONS:
        raise InputError(f"{len(points):,} stations are more than the limit of {MOST_STATIONS:,} a project.")
    unit = points.unit_of("northing", unit)
    columns = {role: cells.to_list() for role, cells in points.text.items() if role in _FIELDS}
    for role in LENGTHS:
        if role in columns and (own := points.unit_of(role, unit)) is not unit:
            columns[role] = [cell and f"{cell} {own}" for cell in columns[role]]
    bad = {index for index, _ in points.problems}
    sound = [index for index in range(len(points)) if index not in bad]
    stations = [
        Station(zone=zone, unit=unit.value, **{role: cells[i] for role, cells in columns.items()})
        for i in sound
    ]
    problems = [message for _, message in points.problems]
    try:
        project_control(settings, stations, [points.table.place(index) for index in sound])
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(*problems)
    return stations

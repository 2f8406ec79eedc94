"""A file's points as control stations."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from surveycalc.errors import InputError, listed
from surveycalc.formats.provenance import read_provenance
from surveycalc.formats.table.columns import LENGTHS
from surveycalc.formats.table.points import Points
from surveycalc.formats.write.csv_file import write_csv
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.datums import datum_name, vertical_datum_name
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.ground.control import name_faults
from surveycalc.ground.datum import project_control, project_zone
from surveycalc.ground.digits import on_stated_digits
from surveycalc.ground.inputs import MOST_STATIONS, Settings, Station
from surveycalc.ground.methods.registry import METHODS

if TYPE_CHECKING:  # the results' types load the traverse and alignment code, which `datum` does not need
    from surveycalc.tasks.project.results import Results, StationRow

_FIELDS = {field.name for field in fields(Station)}


def typed_columns(points: Points, unit: Unit) -> dict[str, list[str]]:
    """Each role's cells. A length in another unit than `unit` has its own written after it."""
    columns = {role: cells.to_list() for role, cells in points.text.items()}
    for role in LENGTHS:
        if role in columns and (own := points.unit_of(role, unit)) is not unit:
            columns[role] = [cell and f"{cell} {own}" for cell in columns[role]]
    return columns


def read_stations(
    points: Points, settings: Settings, zone: str, unit: Unit, file_name: str = ""
) -> list[Station]:
    """Stations that are sound for the project, or an error with every bad row.

    `zone` and `unit` are those of the file's values, where it does not say. A mark that is unfit for
    control is left out, and the file's notes name it.
    """
    if len(points) > MOST_STATIONS:
        raise InputError(f"{len(points):,} stations are more than the limit of {MOST_STATIONS:,} a project.")
    unit = points.unit_of("northing", unit)
    columns = {role: cells for role, cells in typed_columns(points, unit).items() if role in _FIELDS}
    bad = {index for index, _ in points.problems}
    unfit = (
        points.text["unfit_for_control"].to_list()
        if "unfit_for_control" in points.text
        else [""] * len(points)
    )
    if all(unfit):
        raise InputError(
            f"Nothing here is fit for horizontal control: each mark has a {listed(sorted(set(unfit)))}."
        )
    sound = [index for index in range(len(points)) if index not in bad and not unfit[index]]
    own_zones = points.text["spcs_zone"].to_list() if "spcs_zone" in points.text else [""] * len(points)
    columns["zone"] = [own or zone for own in own_zones]
    provenance = read_provenance(points, file_name)
    stations = [
        Station(
            unit=unit.value, provenance=provenance[i], **{role: cells[i] for role, cells in columns.items()}
        )
        for i in sound
    ]
    problems = [message for _, message in points.problems]
    named = [index for index in range(len(points)) if index not in points.table.faults and not unfit[index]]
    problems += name_faults(
        [columns["name"][index] for index in named], [points.table.place(index) for index in named]
    )
    try:
        project_control(settings, stations, [points.table.place(index) for index in sound])
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return stations


def stations_as_used(
    settings: Settings, stations: Sequence[Station], held: "Results | None" = None
) -> Sequence[Station]:
    """The stations with the grid coordinates that the sheets print, which are those that the project computes with.

    `held` is results that must not move. If they were made from unrounded conversions, those are kept.
    """
    if METHODS[settings.method].works_in_meters or (held and not held.get("on_stated_digits")):
        return stations
    return on_stated_digits(stations, project_zone(settings).code, Unit(settings.unit))


def control_text(typed: Sequence[Mapping[str, str]], rows: Sequence["StationRow"], unit: Unit) -> str:
    """A project's control on its grid, as CSV. `rows` are the stations of its results."""
    columns: list[tuple[str, Floats | pl.Series]] = [
        ("name", pl.Series([row["name"] for row in rows], dtype=pl.String)),
        (f"grid_northing_{unit}", pl.Series([row["grid_northing"] for row in rows], dtype=pl.String)),
        (f"grid_easting_{unit}", pl.Series([row["grid_easting"] for row in rows], dtype=pl.String)),
        ("elevation", np.array([row["elevation"] for row in rows], float)),
        ("description", pl.Series([station["description"] for station in typed], dtype=pl.String)),
    ]
    text = io.BytesIO()
    write_csv(Listing(columns), text)
    return text.getvalue().decode()


def import_notices(points: Points, stations: Sequence[Station], settings: Settings) -> list[str]:
    """What to know before these stations are saved."""
    left_out = len(points) - len(stations)
    notices = [f"The {left_out} unfit marks will be left out, and {len(stations)} saved."] if left_out else []
    for field, spell in (("datum", datum_name), ("vertical_datum", vertical_datum_name)):
        own = getattr(settings, field)
        if others := sorted(
            {spell(text) for station in stations if (text := getattr(station, field))} - {own}
        ):
            notices.append(
                f"Some are on {listed(others)}, and the project is on {own}. Nothing is transformed, and a check will fail."
            )
    return notices

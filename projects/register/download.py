"""Monuments as a CSV file that the register's import reads back: current values, with the digits they were typed in."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from django.db.models import QuerySet

from projects.register.models import (
    HEIGHT_FIELDS,
    POSITION_FIELDS,
    AzimuthMark,
    Height,
    Monument,
    Position,
    Recovery,
)
from surveycalc.formats.formula_guard import guard_text
from surveycalc.geodesy.numbers import is_number
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.register.finding import Place, chords_m
from surveycalc.register.values import FACTS, on_one_line

Values = Mapping[str, Any]

_POSITION_COLUMNS = {
    "grid_northing": "northing",
    "grid_easting": "easting",
    "latitude": "latitude",
    "longitude": "longitude",
    "ellipsoid_height": "ellipsoid_height",
    "position_unit": "unit",
    "spcs_zone": "zone",
    "datum": "datum",
    "scale_factor": "scale_factor",
    "combined_factor": "combined_factor",
    "unfit_for_control": "unfit",
    "position_quality": "position_quality",
    "source": "source",
    "date": "date",
}
_HEIGHT_COLUMNS = {
    "elevation": "elevation",
    "geoid_height": "geoid_height",
    "elevation_unit": "unit",
    "vertical_datum": "vertical_datum",
    "geoid_model": "geoid_model",
    "elevation_remark": "remark",
    "elevation_quality": "elevation_quality",
    "elevation_source": "source",
    "elevation_date": "date",
}
_REPORT_COLUMNS = {"recovered_on": "date", "recovered_condition": "condition", "recovered_by": "who"}
_LENGTHS = ("grid_northing", "grid_easting", "ellipsoid_height", "elevation", "geoid_height")
_NAMES = ("number", "name", "pid", "kind")
_STORIES = tuple(fact for fact in FACTS if fact not in _NAMES)
_HEADINGS = (
    *_NAMES,
    *_POSITION_COLUMNS,
    *_HEIGHT_COLUMNS,
    *_REPORT_COLUMNS,
    "azimuth_mark",
    "grid_azimuth",
    *_STORIES,
    "map_latitude",
    "map_longitude",
)


def _first_of_each(
    rows: QuerySet[Any], found: QuerySet[Monument], fields: Iterable[str]
) -> dict[int, Values]:
    """By the monument's key."""
    first: dict[int, Values] = {}
    for row in rows.filter(monument__in=found.order_by().values("pk")).values("monument", *fields):
        first.setdefault(row["monument"], row)
    return first


def _cells(values: Values | None, columns: Mapping[str, str]) -> list[str]:
    """A length that was typed with a unit of its own is put in its row's."""
    if values is None:
        return [""] * len(columns)
    values = {**values.get("provenance", {}), **values}
    cells = []
    for heading, field in columns.items():
        text = values.get(field, "")
        if heading in _LENGTHS and text and not is_number(text):
            unit = Unit(values["unit"])
            text = f"{parse_length(text, unit).written_in(unit):f}"
        cells.append(text)
    return cells


def _nearest_first(marks: list[Any], place: Place) -> list[Any]:
    mapped = [mark for mark in marks if mark["latitude"] is not None]
    latitude, longitude = (
        np.array([(mark["latitude"], mark["longitude"]) for mark in mapped]).reshape(-1, 2).T
    )
    chords = chords_m((np.array(place[:1]), np.array(place[1:])), latitude, longitude, np.inf)
    return [mapped[index] for index in np.argsort(chords, kind="stable").tolist()]


def register_csv(found: QuerySet[Monument], near: Place | None = None) -> bytes:
    """In numerical order, or as a search `near` a place lists them."""
    marks = list(found.values("pk", "latitude", "longitude", *FACTS))
    positions = _first_of_each(Position.objects.filter(is_current=True).order_by(), found, POSITION_FIELDS)
    heights = _first_of_each(Height.objects.filter(is_current=True).order_by(), found, HEIGHT_FIELDS)
    reports = _first_of_each(Recovery.objects.all(), found, _REPORT_COLUMNS.values())
    azimuths = _first_of_each(AzimuthMark.objects.all(), found, ("name", "grid_azimuth", "zone"))

    # Where the whole file has one unit, the headings say so too, which other readers understand.
    units = {values["unit"] for values in (*positions.values(), *heights.values())}
    suffix = f"_{units.pop()}" if len(units) == 1 else ""
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(heading + suffix if heading in _LENGTHS else heading for heading in _HEADINGS)
    for mark in _nearest_first(marks, near) if near else marks:
        position = positions.get(mark["pk"])
        azimuth = azimuths.get(mark["pk"])
        # A row has one zone, and an azimuth on another grid would be read as on that one.
        is_on_grid = azimuth and position and azimuth["zone"] == position["zone"]
        cells = [
            *(mark[fact] for fact in _NAMES),
            *_cells(position, _POSITION_COLUMNS),
            *_cells(heights.get(mark["pk"]), _HEIGHT_COLUMNS),
            *_cells(reports.get(mark["pk"]), _REPORT_COLUMNS),
            *_cells(
                azimuth if is_on_grid else None, {"azimuth_mark": "name", "grid_azimuth": "grid_azimuth"}
            ),
            *(mark[fact] for fact in _STORIES),
            *("" if mark[axis] is None else f"{mark[axis]:.7f}" for axis in ("latitude", "longitude")),
        ]
        writer.writerow([cell and guard_text(on_one_line(cell)) for cell in cells])
    text = file.getvalue()
    # Excel needs the byte-order mark to read anything but ASCII, and other programs dislike it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")

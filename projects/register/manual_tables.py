"""Tables A, B and C of a control manual."""

from collections.abc import Iterable, Sequence

from django.template.defaultfilters import truncatechars

from projects.documents.figures import DASH
from projects.documents.tables.table import Cell, Column, Record, Row, Table, coordinate_columns
from projects.register.models import AzimuthMark, Height, Monument, Position
from surveycalc.geodesy.units import Unit
from surveycalc.register.placing import elevation_in

_NO_GRID = (DASH, DASH)
_MOST_TO_REACH_CHARACTERS = 600


def current_marks_table(marks: Iterable[Record], unit: str) -> Table:
    """Table A."""
    columns = [
        Column("Monument", wraps=True),
        *coordinate_columns("Grid", unit),
        Column("Datum", is_text=True),
        Column(f"Elevation ({unit})"),
        Column("Vertical datum", is_text=True, wraps=True),
        Column("Last report", is_text=True),
    ]
    rows = []
    for mark in marks:
        monument = mark["monument"]
        position = monument.position
        northing, easting = mark["grid"] or _NO_GRID
        cells = [
            str(monument),
            f"* {northing}" if position and position.unfit else northing,
            easting,
            position.datum if position else "",
            _elevation(monument.height, Unit(unit)),
            _vertical_datum(monument.height, mark["equal"]),
            _last_report(monument),
        ]
        rows.append(Row(cells))
    return Table(columns, rows)


def _elevation(height: Height | None, unit: Unit) -> str:
    if height is None:
        return DASH
    signs = ("†" if height.remark else "") + ("" if height.unit == unit else "‡")
    return f"{signs} {elevation_in(height.values, unit)}".strip()


def _vertical_datum(height: Height | None, equal: str) -> str:
    """`equal` is the height on a national datum, where its own is a local one."""
    if height is None:
        return ""
    datum = height.vertical_datum or "Not stated"
    return f"{datum} = {equal}" if equal else datum


def _last_report(monument: Monument) -> str:
    return f"{monument.get_condition_display()} {monument.visited}"


def older_values_table(marks: Iterable[Record], unit: str) -> Table:
    """Table B."""
    columns = [
        Column("Monument", wraps=True),
        Column("Position, as published", is_text=True, wraps=True),
        Column("Elevation, as published", is_text=True, wraps=True),
        Column("Last report", is_text=True),
    ]
    rows = []
    for mark in marks:
        positions = [_published_position(position) for position, _ in mark["positions"]]
        heights = [_published_height(height, equal, Unit(unit)) for height, equal in mark["heights"]]
        monument = mark["monument"]
        rows.append(
            Row([str(monument), _one_a_line(positions), _one_a_line(heights), _last_report(monument)])
        )
    return Table(columns, rows)


def _published_position(position: Position) -> str:
    text = f"{position}; {position.zone_label}" if position.northing else str(position)
    return text if position.is_current else f"{text} (superseded)"


def _published_height(height: Height, equal: str, unit: Unit) -> str:
    text = str(height) if height.unit == unit else f"{height} ({elevation_in(height.values, unit)} {unit})"
    if equal:
        text += f" = {equal}"
    return text if height.is_current else f"{text} (superseded)"


def _one_a_line(values: Sequence[str]) -> Cell:
    """The empty last line sets the marks apart in a fixed-width listing."""
    return (*values, "") if values else DASH


def towers_table(towers: Iterable[Record], unit: str) -> Table:
    """The first part of Table C."""
    columns = [
        Column("Mark", wraps=True),
        Column(f"Grid northing ({unit})"),
        Column(f"Grid easting ({unit})"),
        Column("Datum", is_text=True),
        Column("Description", is_text=True, wraps=True),
    ]
    rows = []
    for tower in towers:
        monument = tower["monument"]
        northing, easting = tower["grid"] or _NO_GRID
        datum = monument.position.datum if monument.position else ""
        rows.append(Row([str(monument), northing, easting, datum, _tower_description(monument)]))
    return Table(columns, rows)


def _tower_description(monument: Monument) -> str:
    parts = [monument.description, truncatechars(monument.to_reach, _MOST_TO_REACH_CHARACTERS)]
    if monument.position and monument.position.unfit:
        parts.append(f"Approximate: {monument.position.unfit}.")
    if monument.condition and monument.condition != "good":
        parts.append(f"Reported {monument.condition}.")
    return " ".join(parts)


def azimuths_table(marks: Iterable[AzimuthMark]) -> Table:
    """The second part of Table C."""
    columns = [
        Column("From", wraps=True),
        Column("To", is_text=True, wraps=True),
        Column("Grid azimuth"),
        Column("Convergence"),
        Column("Geodetic azimuth"),
        Column("Zone", is_text=True, wraps=True),
    ]
    rows = []
    for mark in marks:
        azimuths = mark.azimuths
        cells = [
            str(mark.monument),
            mark.name,
            azimuths.grid,
            azimuths.convergence or DASH,
            azimuths.geodetic or DASH,
            mark.zone_label,
        ]
        rows.append(Row(cells))
    return Table(columns, rows)

"""A table's cells as numbers, with every bad cell named."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from surveycalc.errors import InputError, quoted
from surveycalc.formats.formula_guard import unguard
from surveycalc.formats.table.columns import ANGLES, FACTORS, LENGTHS, NUMERIC, Column, has_position
from surveycalc.formats.table.model import Hints, Table
from surveycalc.geodesy.angles import Axis, parse_coordinate, read_coordinate
from surveycalc.geodesy.factors import FACTOR_RANGE, require_factor
from surveycalc.geodesy.numbers import LARGEST, decimals, is_number, parse_number
from surveycalc.geodesy.placement import MOST_REPORTED
from surveycalc.geodesy.units import Floats, Unit

_NO_VALUE = ("", "-", "--", "**", "n/a", "na", "null", "<null>", "none", "?")
_LIMITS = {"latitude": (-90, 90), "longitude": (-180, 180), **dict.fromkeys(FACTORS, FACTOR_RANGE)}
_SUMMARY_NAMES = ("total", "sum", "average", "grand total")
# How people and spreadsheets head the columns of an angle's minutes and seconds.
_ANGLE_PART_HEADING = re.compile(r"min|sec|^[ms'\"]?$|^column \d")
_MINUTES_OR_SECONDS = r"^(\d\d?([.,]\d+)?)?$"
_HEMISPHERE = "^[NSEW]?$"
_PAIRS = (("northing", "easting"), ("latitude", "longitude"))


@dataclass(frozen=True)
class Points:
    table: Table
    text: dict[str, pl.Series]
    """Each role's cells as typed, but with numbers freed of thousands separators and decimal commas."""
    numbers: dict[str, Floats]
    """Each numeric role in its column's own unit; NaN where a cell is empty."""
    problems: list[tuple[int, str]]
    """Each bad cell's index and message."""

    def __len__(self) -> int:
        return len(self.table.rows)

    @property
    def carried(self) -> list[tuple[str, pl.Series]]:
        columns = zip(self.table.columns, self.table.cells, strict=True)
        return [
            (unguard(pl.Series([column.heading]))[0], unguard(cells))
            for column, cells in columns
            if not column.role and (column.heading or (cells != "").any())
        ]

    def column(self, role: str) -> Column | None:
        return next((column for column in self.table.columns if column.role == role), None)

    def checked(self) -> "Points":
        if self.problems:
            raise InputError(*(message for _, message in self.problems))
        return self

    @property
    def stated_unit(self) -> str:
        """The unit that the file gives for its coordinates or, where it has none, for its heights."""
        roles = LENGTHS[:2] if "northing" in self.numbers else LENGTHS
        for role in roles:
            column = self.column(role)
            if column and column.unit:
                return column.unit
        return ""

    def unit_of(self, role: str, default: Unit | None) -> Unit:
        """A column's unit: its own, else that of the file's coordinates, else `default`."""
        column = self.column(role)
        stated = (column.unit if column else "") or self.stated_unit
        if stated == "ft":
            feet = [unit for unit in (self.stated_unit, default) if unit in ("usft", "ift")]
            if not feet:
                raise InputError(
                    f"The {role.replace('_', ' ')} is in feet, but which? Give usft or ift, or put it in the heading."
                )
            stated = str(feet[0])
        if not (stated or default):
            raise InputError(
                "The unit is not known. Give it: m, usft (US survey foot) or ift (international foot)."
            )
        return Unit(stated or default or "")

    def require_unit(self, unit: str | None) -> None:
        """Refuse a chosen unit that the file contradicts. NGS's files are always in meters, whatever is chosen."""
        if not unit or not self.column("northing") or self.table.is_from_ngs:
            return
        stated = self.stated_unit
        is_some_foot = stated == "ft" and unit != "m"
        if stated and stated != unit and not is_some_foot:
            raise InputError(
                f"The unit is given as {unit}, but the file says {stated}. One of them is wrong."
            )

    def meters(self, role: str, default: Unit | None) -> Floats:
        """A length in meters; NaN throughout where the file lacks it."""
        if role not in self.numbers or np.isnan(self.numbers[role]).all():
            return np.full(len(self), np.nan)
        return self.unit_of(role, default).to_meters(self.numbers[role])

    def resolution(self, axis: Axis) -> Floats:
        """What the last digit of each latitude or longitude is worth in degrees; NaN for an empty cell."""
        cells = self.text[axis]
        # Cells that differ only in their digits have one resolution, so a long file needs few parsed.
        shapes = cells.zip_with(cells.str.contains(r"\d[eE][-+]?\d"), cells.str.replace_all("[1-9]", "0"))
        known = {shape: _resolution(shape, axis) for shape in shapes.unique()}
        return shapes.replace_strict(known, return_dtype=pl.Float64).to_numpy()


def _resolution(cell: str, axis: Axis) -> float:
    if not cell:
        return math.nan
    if is_number(cell):
        return 10.0 ** -decimals(parse_number(cell))
    return read_coordinate(cell.removeprefix("'"), axis).resolution


def interpret(table: Table, hints: Hints) -> Points:
    cells = {
        column.role: series for column, series in zip(table.columns, table.cells, strict=True) if column.role
    }
    if not has_position(table.columns):
        raise InputError("The points have no northing and easting, and no latitude and longitude.")
    _require_frame(table, "" if hints.frame == "geographic" else hints.frame)
    cells |= _whole_angles(table) | _datums_in_headings(table, cells)
    numeric = {role: series for role, series in cells.items() if role in NUMERIC}
    bulk = pl.DataFrame(numeric).select(pl.all().cast(pl.Float64, strict=False))
    unread = {role: series for role, series in numeric.items() if bulk[role].has_nulls()}
    comma = hints.decimal == "comma" if hints.decimal else _has_decimal_commas(numeric, unread, table)
    text = {
        role: series if table.has_fixed_columns else unguard(series)
        for role, series in cells.items()
        if role not in NUMERIC
    }
    text.setdefault("name", pl.Series(np.arange(1, len(table.rows) + 1)).cast(pl.String))
    problems = [(index, f"{table.place(index)}: {fault}") for index, fault in table.faults.items()]
    problems += _summary_row(text["name"], table)
    numbers = {}
    units = {column.role: column.unit for column in table.columns}
    for role, series in numeric.items():
        if role in unread and units[role]:  # a cell may repeat its heading's unit
            series = series.str.strip_suffix(units[role]).str.strip_chars()
        text[role], numbers[role], faults = _numbers(series, bulk[role], role, comma)
        label = role.replace("_", " ")
        problems += [
            (i, f"{table.place(i)}, {label}: {fault}") for i, fault in faults.items() if i not in table.faults
        ]
    if unread:
        problems += [(i, message) for i, message in _gaps(text, table) if i not in table.faults]
    problems.sort(key=lambda problem: problem[0])
    if len(problems) > MOST_REPORTED:
        problems[MOST_REPORTED:] = [(problems[MOST_REPORTED][0], "More rows are bad; mend these first.")]
    return Points(table, text, numbers, problems)


def _summary_row(names: pl.Series, table: Table) -> list[tuple[int, str]]:
    """The problem of a spreadsheet's last row of totals, if there is one."""
    last = len(table.rows) - 1
    if last < 2 or names[last].lower().rstrip(":s") not in _SUMMARY_NAMES:
        return []
    return [(last, f"{table.place(last)}: {quoted(names[last])} is not a point. Remove that row.")]


def _whole_angles(table: Table) -> dict[str, pl.Series]:
    """Latitude and longitude with the minutes, seconds and hemisphere that stand in other columns or the heading."""
    joined = {}
    for index, column in enumerate(table.columns):
        if column.role not in ANGLES:
            continue
        angle = table.cells[index]
        for other, cells in zip(table.columns[index + 1 : index + 4], table.cells[index + 1 :], strict=False):
            is_headed_as_part = other.is_unnamed or _ANGLE_PART_HEADING.search(other.heading.lower())
            is_part = is_headed_as_part and not angle.str.contains(r"\.").any()
            expected = _MINUTES_OR_SECONDS if is_part else _HEMISPHERE
            if other.role or not cells.str.contains(expected).all():
                break
            angle = (angle + " " + cells).str.strip_chars()
        joined[column.role] = angle.str.replace(r"^(\d[^A-Za-z]*)$", "${1} W") if column.west else angle
    return joined


def _datums_in_headings(table: Table, cells: dict[str, pl.Series]) -> dict[str, pl.Series]:
    roles = {"elevation": "vertical_datum", "northing": "datum", "latitude": "datum"}
    named = {
        roles[column.role]: column.datum for column in table.columns if column.datum and column.role in roles
    }
    return {
        role: pl.repeat(datum, len(table.rows), eager=True)
        for role, datum in named.items()
        if role not in cells
    }


def _require_frame(table: Table, frame: str) -> None:
    coordinates = [column for column in table.columns if column.role in ("northing", "easting")]
    if len({column.unit for column in coordinates} - {""}) > 1:
        raise InputError("The northing and the easting are headed with different units.")
    for column in coordinates:
        if frame and column.frame and column.frame != frame:
            raise InputError(
                f"The column {quoted(column.heading)} holds {column.frame} coordinates, but {frame} coordinates "
                "are needed here. Check the file and the direction; if the heading is wrong, change it."
            )


def _has_decimal_commas(numeric: dict[str, pl.Series], unread: dict[str, pl.Series], table: Table) -> bool:
    """Whichever decimal mark most cells prove. 1,234 alone proves neither."""
    columns = [series for role, series in numeric.items() if role not in ANGLES]
    unread_columns = [series for role, series in unread.items() if role not in ANGLES]
    if not any(series.str.contains(",", literal=True).any() for series in unread_columns):
        return False
    cells = pl.concat(columns)
    commas = cells.str.contains(
        r"^[^,]*(,\d{1,2}|,\d{4,}|(\d{4}|[. \u00a0\u202f'’]\d{3}|^[-+]?0),\d+)$"
    ).sum()
    points = cells.str.contains(r"^[^.]*\.\d*$|,\d{3},").sum()
    if not commas and not points:
        index = int(cells.str.contains(",", literal=True).arg_max() or 0)
        raise InputError(
            f"{table.place(index % len(table.rows))}: the comma in {quoted(cells[index])} could mark thousands "
            "or decimals. Choose the decimal mark (on the command line, --decimal)."
        )
    return bool(commas > points)


def _numbers(
    cells: pl.Series, bulk: pl.Series, role: str, comma: bool
) -> tuple[pl.Series, Floats, dict[int, str]]:
    """Plain numbers are read in bulk; only the rest are looked at singly."""
    plain = cells
    if comma:
        plain = cells.str.replace_all(".", "_", literal=True).str.replace(",", ".", literal=True)
        bulk = plain.cast(pl.Float64, strict=False)
    values = bulk.to_numpy()
    low, high = _LIMITS.get(role, (1 - LARGEST, LARGEST - 1))
    if low <= values.min() and values.max() <= high:
        return plain, values, {}
    odd = np.flatnonzero(~((values >= low) & (values <= high)) & (cells != "").to_numpy())
    faults = dict[int, str]()
    cleaned = []
    values = values.copy()
    for index, cell in zip(odd.tolist(), cells.gather(odd).to_list(), strict=True):
        digits = cell
        value = math.nan
        if len(faults) <= MOST_REPORTED:
            try:
                digits, value = _number(cell, role, comma)
            except InputError as error:
                faults[index] = str(error)
        values[index] = value
        cleaned.append(digits)
    if cleaned:
        plain = plain.clone().scatter(odd, pl.Series(cleaned))
    return plain, values, faults


def _number(cell: str, role: str, comma: bool) -> tuple[str, float]:
    if cell.lower() in _NO_VALUE:
        return "", math.nan
    if role in ANGLES:
        axis: Axis = "latitude" if role == "latitude" else "longitude"
        return cell, parse_coordinate(cell.removeprefix("'"), axis)
    if comma and cell.count(".") == 1 and "," not in cell:
        raise InputError(f"{quoted(cell)} has a point where the other numbers have a decimal comma.")
    number = parse_number(cell, decimal_comma=comma)
    if role in FACTORS:
        require_factor(float(number))
    return f"{number:f}", float(number)


def _gaps(text: dict[str, pl.Series], table: Table) -> Iterator[tuple[int, str]]:
    """Rows with half a position, or none."""
    pairs = [pair for pair in _PAIRS if set(pair) <= text.keys()]
    empty = {role: (text[role] == "").to_numpy() for pair in pairs for role in pair}
    nothing = np.logical_and.reduce(list(empty.values()))
    for index in np.flatnonzero(nothing)[: MOST_REPORTED + 1].tolist():
        yield index, f"{table.place(index)}, {' and '.join(pairs[0])}: They are empty."
    for pair in pairs:
        for role, other in (pair, pair[::-1]):
            for index in np.flatnonzero(empty[role] & ~empty[other])[: MOST_REPORTED + 1].tolist():
                yield index, f"{table.place(index)}, {role}: It is empty."

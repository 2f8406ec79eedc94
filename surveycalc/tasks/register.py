"""Any file of control as marks for the register."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from surveycalc.errors import InputError, at, listed, quoted
from surveycalc.formats.ngs.details import Details, ngs_details
from surveycalc.formats.provenance import provenance_key, read_provenance
from surveycalc.formats.table.columns import ANGLES, LENGTHS, Column
from surveycalc.formats.table.points import Points
from surveycalc.geodesy.datums import datum_name, geoid_model_name
from surveycalc.geodesy.spcs83 import foot_fault
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.provenance import Provenance, divided
from surveycalc.register.placing import checked_height, parse_azimuth, place_positions
from surveycalc.register.values import (
    CONDITIONS,
    KINDS,
    LONGEST,
    MOST_MONUMENTS,
    POSITION_VALUES,
    HeightValues,
    MonumentEntry,
    PositionValues,
    height_datum,
    parse_date,
)
from surveycalc.tasks.project.stations import typed_columns

_OTHER_COLUMNS = {
    "number": "number|no|num|(monument|mark|point|station)(number|no)",
    "kind": "kind",
    "order": "order",
    "established_by": "(established|set)by",
    "to_reach": "toreach",
    "source": "source",
    "date": "date",
    "azimuth_mark": "azimuthmark",
    "grid_azimuth": "gridazimuth",
    "position_unit": "positionunit",
    "elevation_unit": "elevationunit",
    "elevation_remark": "elevationremark",
    "elevation_source": "elevationsource",
    "elevation_date": "elevationdate",
    "recovered_on": "recoveredon",
    "recovered_condition": "recoveredcondition",
    "recovered_by": "recoveredby",
}
_MOST_WARNINGS = 10


@dataclass(frozen=True)
class Defaults:
    """What holds for a file's values where it does not say."""

    zone: Zone
    unit: Unit | None
    source: str
    datum: str = ""
    vertical_datum: str = ""
    date: str = ""


def _other_role(heading: str) -> str:
    key = re.sub("[^a-z]", "", heading.lower())
    return next((role for role, pattern in _OTHER_COLUMNS.items() if re.fullmatch(pattern, key)), "")


def _rows(points: Points, unit: Unit, warnings: list[str]) -> Iterator[dict[str, str]]:
    columns = typed_columns(points, unit)
    for axis in ANGLES:  # a negative angle in degrees, minutes and seconds is written with the formula guard
        if axis in columns:
            columns[axis] = [cell.removeprefix("'") for cell in columns[axis]]
    unused = []
    for heading, cells in points.carried:
        if role := _other_role(heading):
            columns.setdefault(role, cells.to_list())
        elif not provenance_key(heading):
            unused.append(quoted(heading))
    if unused:
        warnings.append(f"These columns are not kept: {listed(unused)}.")
    return (dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True))


def _kind(text: str) -> str:
    words = text.lower()
    kinds_by_label = {"tower": "azimuth"} | {label.lower(): kind for kind, label in KINDS.items()}
    kind = kinds_by_label.get(words, words)
    if kind not in KINDS:
        raise InputError(
            f"{quoted(words)} is no kind of monument. Write horizontal, vertical, both or azimuth."
        )
    return kind


def _facts(row: Mapping[str, str], details: Details, is_ngs: bool) -> dict[str, str]:
    facts = {}
    for key in LONGEST:
        if text := row.get(key) or details.facts.get(key, ""):
            facts[key] = text
    name = facts.pop("name", "")
    pid = facts.get("pid", "").upper()
    if is_ngs and pid:
        facts |= {"number": pid, "name": name.removesuffix(f" {pid}")}
        facts = {key: text[: LONGEST[key]] for key, text in facts.items()}
    elif facts.get("number"):
        facts["name"] = name
    else:
        facts["number"] = name or pid
    if pid:
        facts["pid"] = pid
    if "kind" in facts:
        facts["kind"] = _kind(facts["kind"])
    if not facts["number"]:
        raise InputError("It has no number or name.")
    for key, text in facts.items():
        if len(text) > LONGEST[key] or (LONGEST[key] < 200 and not text.isprintable()):
            raise InputError(
                f"The {key.replace('_', ' ')} is not one line of up to {LONGEST[key]:,} characters."
            )
    return facts


def _require_short(values: PositionValues | HeightValues) -> None:
    for key, text in vars(values).items():
        if len(text) > 120 and key not in ("zone", "source"):
            raise InputError(f"{quoted(text)} is longer than 120 characters.")


def _azimuth_marks(row: Mapping[str, str], details: Details, zone: str) -> list[tuple[str, str, str]]:
    if bool(row.get("azimuth_mark")) != bool(row.get("grid_azimuth")):
        raise InputError("An azimuth mark needs both its name and its grid azimuth.")
    azimuths = details.azimuths
    if row.get("azimuth_mark"):
        azimuths = [(row["azimuth_mark"], row["grid_azimuth"], zone)]
    for name, azimuth, _ in azimuths:
        parse_azimuth(azimuth)
        if max(len(name), len(azimuth)) > LONGEST["name"]:
            raise InputError(f"The azimuth mark {quoted(name)} is longer than {LONGEST['name']} characters.")
    return azimuths


def _row_unit(row: Mapping[str, str], column: str, file_unit: Unit, lengths: Column | None) -> str:
    """A file with a column of units has one in every row that needs it. It must agree with the lengths' heading."""
    if column not in row and "position_unit" not in row:
        return file_unit.value
    text = row.get(column, row.get("position_unit", "")).lower()
    label = column.replace("_", " ")
    if text not in tuple(Unit):
        raise InputError(f"The {label} is {quoted(text)}. Write m, usft or ift.")
    stated = lengths.unit if lengths else ""
    if stated not in ("", text) and (stated != "ft" or text == "m"):
        raise InputError(f"The {label} is {text}, but the heading says {stated}. One of them is wrong.")
    return text


def _has_no_position(row: Mapping[str, str]) -> bool:
    """A bench mark as the register writes it. In any other file, a row without a position is a mistake."""
    return row.get("position_unit") == "" and not any(row.get(key) for key in POSITION_VALUES)


def _recoveries(row: Mapping[str, str]) -> list[tuple[str, str, str]]:
    date, condition = row.get("recovered_on", ""), row.get("recovered_condition", "").lower()
    if not date and not condition:
        return []
    if condition not in CONDITIONS:
        raise InputError(
            f"{quoted(condition)} is no condition. Write good, disturbed, destroyed or not found."
        )
    return [(parse_date(date), condition, row.get("recovered_by", ""))]


def _mark(
    points: Points, index: int, row: Mapping[str, str], given: Defaults, provenance: Provenance
) -> tuple[MonumentEntry, list[PositionValues]]:
    """One row's monument, and its positions, which are still to be placed."""
    assert given.unit is not None
    table = points.table
    has_position = not _has_no_position(row)
    zone = row.get("spcs_zone") or given.zone.code
    details = ngs_details(table.records[index], zone) if table.is_from_ngs else Details()
    source = (row.get("source") or given.source)[:200]
    date = parse_date(row["date"]) if row.get("date") else given.date
    of_position, of_height = divided(provenance)
    position = PositionValues(
        provenance=of_position,
        zone=zone,
        unit=_row_unit(row, "position_unit", given.unit, points.column("northing")) if has_position else "",
        datum=datum_name(row.get("datum") or given.datum or given.zone.datum),
        unfit=row.get("unfit_for_control", ""),
        source=source,
        date=date,
        **{key: row.get(key, "") for key in POSITION_VALUES},
    )
    _require_short(position)
    heights = []
    if row.get("elevation"):
        height_date = date
        if "elevation_date" in row:
            height_date = parse_date(row["elevation_date"]) if row["elevation_date"] else given.date
        height = HeightValues(
            unit=_row_unit(row, "elevation_unit", given.unit, points.column("elevation")),
            elevation=row["elevation"],
            vertical_datum=height_datum(row.get("vertical_datum") or given.vertical_datum),
            geoid_height=row.get("geoid_height", ""),
            geoid_model=geoid_model_name(row.get("geoid_model", "")),
            remark=row.get("elevation_remark") or details.height_remark,
            provenance=of_height,
            source=row.get("elevation_source", "")[:200] or source,
            date=height_date,
        )
        _require_short(height)
        heights.append(height)
    azimuths = _azimuth_marks(row, details, zone)
    old_source = f"{source[:180]}, as superseded"
    positions = [position, *(replace(old, source=old_source) for old in details.old_positions)]
    heights += [replace(old, source=old_source) for old in details.old_heights]
    heights = [checked_height(height) for height in heights]
    mark = MonumentEntry(
        place=table.place(index),
        facts=_facts(row, details, table.is_from_ngs),
        heights=heights,
        azimuths=azimuths,
        recoveries=[*details.recoveries, *_recoveries(row)],
    )
    return mark, positions if has_position else []


def _file_unit(points: Points, given: Defaults) -> Unit:
    default = given.unit or given.zone.unit
    if any(role in points.numbers for role in LENGTHS):
        return points.unit_of("northing", default)
    return default or Unit.METER


def read_marks(points: Points, given: Defaults) -> tuple[list[MonumentEntry], list[str]]:
    """The marks and the warnings about them, or an error with every bad row."""
    table = points.table
    if len(points) > MOST_MONUMENTS:
        raise InputError(f"{len(points):,} marks are more than the register's limit of {MOST_MONUMENTS:,}.")
    if not points.column("name") and not points.column("pid"):
        raise InputError("The marks have no numbers or names. Add a column of them.")
    warnings = list(table.notes)
    if any(_other_role(heading) == "position_unit" for heading, _ in points.carried):
        unit = points.unit_of("northing", given.unit or Unit.METER)  # each row's own takes its place
    else:
        unit = _file_unit(points, given)
        warnings += filter(None, [foot_fault(given.zone, unit)])
    rows = list(_rows(points, unit, warnings))
    faults = [(i, text) for i, text in points.problems if i in table.faults or not _has_no_position(rows[i])]
    bad = {index for index, _ in faults}
    # Rows without a position may have crowded others out of the reader's short list of problems.
    if not faults:
        faults = [(index, f"{table.place(index)}: {fault}") for index, fault in table.faults.items()]
    problems = [text for _, text in faults]
    given = replace(given, unit=unit)
    provenance = read_provenance(points, given.source)
    marks = []
    positions = list[tuple[MonumentEntry, PositionValues]]()
    for index, row in enumerate(rows):
        if index in bad:
            continue
        try:
            mark, own_positions = at(table.place(index), _mark, points, index, row, given, provenance[index])
        except InputError as error:
            problems += error.problems
        else:
            marks.append(mark)
            positions += [(mark, position) for position in own_positions]
    try:
        placed, doubts = place_positions(
            [position for _, position in positions], [mark.place for mark, _ in positions]
        )
    except InputError as error:
        raise InputError(*dict.fromkeys([*problems, *error.problems])) from None
    if problems:
        raise InputError(*problems)
    for (mark, _), position in zip(positions, placed, strict=True):
        mark.positions.append(position)
    doubts = list(dict.fromkeys(doubts))
    warnings += doubts[:_MOST_WARNINGS]
    if len(doubts) > _MOST_WARNINGS:
        warnings.append(f"{len(doubts) - _MOST_WARNINGS:,} more warnings are like those.")
    if not (given.datum or "datum" in points.text or given.zone.unit):
        warnings.append(
            f"No horizontal datum is stated, so the positions are stored as {given.zone.datum}, the zone's."
        )
    unstated = sum(1 for mark in marks if mark.heights and not mark.heights[0].vertical_datum)
    if unstated:
        warnings.append(
            f"No vertical datum is stated for {unstated:,} of the elevations. They are stored without one."
        )
    return marks, warnings

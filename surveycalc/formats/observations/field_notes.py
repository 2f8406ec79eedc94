"""A traverse's field notes, as a table with a header. docs/traverses.md lists the columns."""

import math
import re
from collections.abc import Callable, Sequence

from surveycalc.errors import InputError, at, listed, quoted
from surveycalc.formats.table.cells import SHEET, SPACES, require_decimal_point, trimmed
from surveycalc.formats.table.layout import COMMENT
from surveycalc.geodesy.angles import parse_angle, parse_bearing
from surveycalc.geodesy.factors import require_height
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.traverse.shots import Shot, level

MOST_ROWS = 2000
_SPELLINGS = {
    "from": "from at occ occupied station",
    "to": "to obs observed foresight fs target",
    "backsight": "backsight bs",
    "azimuth": "azimuth gridazimuth az bearing gridbearing",
    "angle": "angle angleright ar",
    "fixed_azimuth": "fixedazimuth knownazimuth",
    "distance": "distance horizontaldistance hd dist",
    "slope_distance": "slopedistance sd slope",
    "zenith": "zenith zenithangle ze za",
    "instrument_height": "instrumentheight hi",
    "target_height": "targetheight ht hr",
    "elevation": "elevation elev",
    "description": "description desc code remark remarks note",
}
_ROLES = {word: role for role, words in _SPELLINGS.items() for word in words.split()}


def _direction(text: str) -> float:
    degrees = parse_bearing(text) if text[0].upper() in "NS" else parse_angle(text)
    if degrees > 360:
        raise InputError(f"{quoted(text)} is more than 360°.")
    return math.radians(degrees)


def _meters(text: str, unit: Unit) -> float:
    require_decimal_point(text)
    return parse_length(text, unit).meters


def _read_header(lines: Sequence[str], unit: Unit) -> tuple[int, str, list[str]]:
    """The header's index among the lines, its delimiter, and each column's role."""
    for index, line in enumerate(lines):
        delimiter = next((mark for mark in (SHEET, "\t", ";", ",") if mark in line), SPACES)
        headings = trimmed(line, delimiter)
        roles = [
            _ROLES.get(re.sub(rf"[^a-z]|[ (_]{unit}\)?$", "", heading.lower()), "") for heading in headings
        ]
        if "from" in roles and "to" in roles:
            _require_known_columns(headings, roles)
            return index, delimiter, roles
    raise InputError("The notes need a header, such as from,to,azimuth,distance,elevation.")


def _require_known_columns(headings: Sequence[str], roles: Sequence[str]) -> None:
    """An unread column could be the very observation, so none is passed over."""
    odd = [
        quoted(heading)
        for heading, role in zip(headings, roles, strict=True)
        if not role or roles.count(role) > 1
    ]
    if odd:
        raise InputError(
            f"Unknown or repeated in the header: {listed(odd)}. The columns are {listed(list(_SPELLINGS), 20)}."
        )


def read_field_notes(text: str, unit: Unit) -> list[Shot]:
    lines = [
        (row, line)
        for row, line in enumerate(text.split("\n"), 1)
        if line.strip(" ,;\t\x1f") and not re.match(COMMENT, line)
    ]
    header, delimiter, roles = _read_header([line for _, line in lines[:20]], unit)
    if len(lines[header + 1 :]) > MOST_ROWS:
        raise InputError(f"A traverse is limited to {MOST_ROWS:,} rows.")
    shots = list[Shot]()
    problems = list[str]()
    for row, line in lines[header + 1 :]:
        cells = trimmed(line, delimiter)
        # A description may run over, unless it begins as the rest of a number that a comma split.
        if len(cells) > len(roles) and (roles[-1] != "description" or cells[len(roles) - 1][:1].isdigit()):
            problems.append(f"Row {row}: it has {len(cells)} cells where there are {len(roles)} columns.")
            continue
        occupied = shots[-1].at if shots else ""
        try:
            shots.append(_shot(row, dict(zip(roles, cells, strict=False)), unit, occupied))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    if not shots:
        raise InputError("There is a header, but no rows under it.")
    return shots


def _shot(row: int, cells: dict[str, str], unit: Unit, occupied: str) -> Shot:
    def value(role: str, parse: Callable[[str], float] = lambda text: _meters(text, unit)) -> float | None:
        return at(f"Row {row}, {role.replace('_', ' ')}", parse, cells[role]) if cells.get(role) else None

    start = cells.get("from") or occupied
    end = cells.get("to", "")
    distance = value("distance")
    slope = value("slope_distance")
    zenith = value("zenith", _direction)
    rise = None
    faults = []
    if not start or not end or start == end:
        faults.append("it needs two different stations")
    if cells.get("azimuth") and cells.get("angle"):
        faults.append("give an azimuth or an angle, not both")
    if distance is not None and (slope is not None or zenith is not None):
        faults.append("give a horizontal or a slope distance, not both")
    if (slope is None) != (zenith is None):
        faults.append("a slope distance and a zenith angle go together")
    if any(length is not None and length <= 0 for length in (distance, slope)):
        faults.append("a distance must be more than zero")
    if zenith is not None and abs(math.sin(zenith)) < 0.17:
        faults.append("a zenith angle counts from straight up; this is steeper than 80°")
    if faults:
        raise InputError(*(f"Row {row}: {fault}." for fault in faults))
    if slope is not None and zenith is not None:
        distance, up = level(slope, zenith)
        instrument = value("instrument_height")
        target = value("target_height")
        if instrument is not None and target is not None:
            rise = up + instrument - target
    elevation = value("elevation")
    if elevation is not None:
        at(f"Row {row}, elevation", require_height, elevation, unit)
    return Shot(
        row=row,
        at=start,
        to=end,
        azimuth=value("azimuth", _direction),
        angle=value("angle", _direction),
        fixed_azimuth=value("fixed_azimuth", _direction),
        distance_m=distance,
        elevation_m=elevation,
        rise_m=rise,
        backsight=cells.get("backsight", ""),
    )

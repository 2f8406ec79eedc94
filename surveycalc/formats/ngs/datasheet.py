"""NGS datasheets: as text, as a saved page, or pasted from a PDF. Only current values are read."""

import html
import re

from surveycalc.errors import listed
from surveycalc.formats.ngs.marks import marks_table, unfitness, zone_code
from surveycalc.formats.table.model import Hints, Table
from surveycalc.geodesy.numbers import plain_signs
from surveycalc.ground.provenance import quality_name

_LINE = re.compile(r" ?([A-Z]{2}\d{4})(?![A-Z\d])(.*)")
_ANGLE = r"(\d{1,3} \d\d? \d\d?(?:\.\d*)?) ?\(([NSEW])\)"
_HEIGHT = r" ?- ?(-?\d[\d,]*\.?\d*) ?\((?:meters|\+/-)"
_POSITION = re.compile(rf"\* ?(.+?)(?: POSITION)? ?- ?{_ANGLE} ?{_ANGLE} ?(.*)")
_ELEVATION = re.compile(rf"\* ?(?!.*ELLIP)(.+?)(?: ORTHO HEIGHT)?{_HEIGHT}")
_ELLIPSOID = re.compile(rf"(?:\*.*ELLIP HT|ELLIP HEIGHT){_HEIGHT}")
_GEOID = re.compile(rf"GEOID HEIGHT{_HEIGHT}\) ?(\S*)")
_GRID = re.compile(r";SPC (.{2,6}?) ?- ?(-?[\d,.]+) (-?[\d,.]+) MT ?(\d\.\d+)?")
_GRID_IN_FEET = re.compile(r";SPC (.{2,6}?) ?- ?(-?\d[\d,]*\.?\d*) (-?\d[\d,]*\.?\d*) ([si])FT")
_FEET = re.compile(r"(-?\d[\d,]*\.?\d*) ?\(feet\)")
_ADJUSTED_BY = re.compile(
    r"horizontal coordinates were established by [^.]*?adjusted by (?:the )?([^.]+?)(?: in |\.)"
)
_MONUMENTED = re.compile(r"HISTORY ?- ?\w+ MONUMENTED (\S.*)")
_COMBINED = re.compile(r"!SPC (.{2,6}?) ?-.*= ?(\d\.\d+)")


def is_datasheet(head: str) -> bool:
    return bool(re.search(r"[A-Z]{2}\d{4}(\s|&nbsp;){1,9}(DESIGNATION|PID)(\s|&nbsp;){1,20}[-‐‑–−]", head))


def read_datasheets(text: str, hints: Hints) -> Table:
    if re.search(r"<(pre|html|br)\b", text, re.IGNORECASE):
        text = html.unescape(re.sub(r"<[^<>]{0,500}>", "", re.sub(r"(?i)<br ?/?>", "\n", text)))
    sheets: list[tuple[str, list[str], int]] = []
    for row, line in enumerate(text.splitlines(), 1):
        if match := _LINE.match(" ".join(plain_signs(line[:200]).split())):
            if not sheets or sheets[-1][0] != match[1] or match[2].startswith(" *****"):
                sheets.append((match[1], [], row))
            sheets[-1][1].append(match[2].strip())
    marks = [
        _mark(pid, lines, hints.zone) | _agencies(lines) | {"place": f"NGS datasheet {pid} at line {row}"}
        for pid, lines, row in sheets
        if any(line.startswith(("DESIG", "PID")) for line in lines)
    ]
    lacking = [mark["pid"] for mark in marks if "latitude" not in mark]
    notes = [f"Left out, as no current position is given: {listed(lacking)}."] if lacking else []
    distinct = {
        tuple((mark | {"lines": "", "place": ""}).items()): mark for mark in marks if "latitude" in mark
    }
    return marks_table("NGS datasheets", list(distinct.values()), notes)


def _quality(line: str) -> str:
    """The code that ends a line of current control."""
    return quality_name(line.rpartition(")")[2])


def _agencies(lines: list[str]) -> dict[str, str]:
    found = {}
    prose = " ".join(line[1:] for line in lines if line.startswith("."))
    if adjusted := _ADJUSTED_BY.search(prose):
        is_ngs = adjusted[1].casefold() == "national geodetic survey"
        found["established_by"] = "NGS" if is_ngs else adjusted[1]
    if monumented := next(filter(None, map(_MONUMENTED.match, lines)), None):
        found["monumented_by"] = monumented[1]
    return found


def _mark(pid: str, lines: list[str], wanted_zone: str) -> dict[str, str]:
    mark = {"pid": pid}
    zones = dict[str, dict[str, str]]()
    for line in lines:
        if "SUPERSEDED SURVEY CONTROL" in line and not line.startswith((".", "'")):
            break
        if name := re.match(r"DESIGNATION ?- ?(.*)", line):
            mark["name"] = name[1]
        elif position := _POSITION.match(line):
            mark["datum"] = position[1]
            mark["unfit_for_control"] = unfitness(position[6])
            mark["position_quality"] = position[6]
            mark["latitude"] = f"{position[2]} {position[3]}"
            mark["longitude"] = f"{position[4]} {position[5]}"
        elif height := _ELLIPSOID.match(line):
            mark["ellipsoid_height"] = height[1]
            mark["ellipsoid_height_quality"] = _quality(line)
        elif height := _ELEVATION.match(line):
            mark["vertical_datum"] = height[1]
            mark["elevation"] = height[2]
            mark["elevation_quality"] = _quality(line)
            if feet := _FEET.search(line):  # survey feet, even where the grid is in international feet
                mark["elevation_in_feet"] = f"{feet[1].replace(',', '')} usft"
        elif height := _GEOID.match(line):
            mark["geoid_height"] = height[1]
            mark["geoid_model"] = height[2]
        elif grid := _GRID.match(line):
            zones[zone_code(grid[1])] = {
                "northing": grid[2],
                "easting": grid[3],
                "scale_factor": grid[4] or "",
            }
        elif (feet := _GRID_IN_FEET.match(line)) and (code := zone_code(feet[1])) in zones:
            unit = "usft" if feet[4] == "s" else "ift"
            zones[code]["northing_in_feet"] = f"{feet[2].replace(',', '')} {unit}"
            zones[code]["easting_in_feet"] = f"{feet[3].replace(',', '')} {unit}"
        elif (combined := _COMBINED.match(line)) and (code := zone_code(combined[1])) in zones:
            zones[code]["combined_factor"] = combined[2]
    # A mark near a zone's edge is published in each zone, its own first.
    code = wanted_zone if wanted_zone and wanted_zone in zones else next(iter(zones), "")
    return mark | zones.get(code, {}) | {"spcs_zone": code, "lines": "\n".join(lines)}

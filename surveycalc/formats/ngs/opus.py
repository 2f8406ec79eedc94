"""OPUS solutions, as the e-mailed report or as XML. Of the two frames in each, NAD 83 is taken."""

import re
from xml.etree.ElementTree import Element

from surveycalc.errors import InputError
from surveycalc.formats.ngs.marks import marks_table
from surveycalc.formats.table.model import Hints, Table
from surveycalc.formats.xml_text import elements
from surveycalc.geodesy.numbers import plain_signs
from surveycalc.geodesy.spcs83 import state_plane_zones

_TITLE = re.compile(r"NGS OPUS(?:-\w+)? SOLUTION REPORT")
_DMS = r"(-?\d+ \d+ \d+\.\d+)"
_METERS = r"(-?\d+\.\d+)"
_QUALITIES = {
    "position_quality": "GPS-derived",
    "elevation_quality": "GPS-derived",
    "ellipsoid_height_quality": "GPS-derived",
    "factor_quality": "computed by OPUS",
}
_NO_NAD83 = (
    "The OPUS solution has no NAD 83 position. An ITRF position is a meter or two away, and is not used."
)


def is_report(head: str) -> bool:
    return bool(_TITLE.search(" ".join(head.split())))


def _zone(text: str) -> str:
    digits = re.search(r"\d{3,4}", text)
    code = digits[0].zfill(4) if digits else ""
    return code if code in state_plane_zones() else ""


def _datums(text: str) -> dict[str, str]:
    """From "NAVD88 (Computed using GEOID18)" or "Geoid03 NAVD88"."""
    vertical = re.search(r"[A-Z]{2}VD ?\d\d", text)
    geoid = re.search(r"GEOID ?\d\d[AB]?", text, re.IGNORECASE)
    return {"vertical_datum": vertical[0] if vertical else "", "geoid_model": geoid[0] if geoid else ""}


def read_reports(text: str, hints: Hints) -> Table:
    lines = "\n".join(" ".join(plain_signs(line[:300]).lstrip("> ").split()) for line in text.splitlines())
    return _table("OPUS report", [_report(report) for report in _TITLE.split(lines)[1:]])


def _table(kind: str, solutions: list[dict[str, str]]) -> Table:
    marks = [
        solution | _QUALITIES | {"place": f"OPUS solution {number}"}
        for number, solution in enumerate(solutions, 1)
    ]
    return marks_table(kind, marks)


def _report(text: str) -> dict[str, str]:
    def found(pattern: str) -> str:
        match = re.search(pattern, text, re.MULTILINE)
        return match[1] if match else ""

    # NAD 83 is the left column, and UTM comes before State Plane.
    if not (datum := found(r"REF FRAME: (NAD[_ ]?83 ?\(\w+\))")):
        raise InputError(_NO_NAD83)
    latitude = found(rf"^LAT: {_DMS}")
    west = found(rf"^W LON: {_DMS}")
    return {
        "name": found(r"RINEX FILE: (\S+)").rpartition(".")[0] or "OPUS",
        "datum": datum,
        "latitude": latitude,
        "longitude": west and f"{west} W",
        "ellipsoid_height": found(rf"^EL HGT: {_METERS}\(m\)"),
        "elevation": found(rf"^ORTHO HGT: {_METERS}\(m\)"),
        **_datums(found(r"^ORTHO HGT:(.*)")),
        "spcs_zone": _zone(found(r"SPC ?\((\d+)")),
        "northing": found(rf"^Northing \(Y\) \[meters\] \S+ {_METERS}")
        or found(rf"^SPC ?\(.*?\): {_METERS}\(m\)"),
        "easting": found(rf"^Easting \(X\) \[meters\] \S+ {_METERS}")
        or found(rf"^SPC ?\(.*?\): \S+ {_METERS}\(m\)"),
        "scale_factor": found(rf"^Point Scale \S+ {_METERS}")
        or found(rf"^SPC ?\(.*?\): \S+ \S+ \S+ {_METERS}"),
        "combined_factor": found(rf"^Combined Factor \S+ {_METERS}"),
    }


def read_solutions(text: str, hints: Hints) -> Table:
    return _table("OPUS XML", [_solution(element) for element in elements(text, ["OPUS_SOLUTION"])])


def _text(parent: Element | None, path: str) -> str:
    element = None if parent is None else parent.find(path)
    if element is not None and element.get("UNIT", "m") != "m":
        raise InputError(f"The OPUS solution's {element.tag} is not in meters.")
    return "" if element is None else (element.text or "").strip()


def _solution(solution: Element) -> dict[str, str]:
    position = next(
        (p for p in solution.iter("POSITION") if re.match(r"NAD[_ ]?83", _text(p, "REF_FRAME"))), None
    )
    if position is None:
        raise InputError(_NO_NAD83)

    def angle(name: str) -> str:
        parts = [_text(position, f".//{name}/{part}") for part in ("DEGREES", "MINUTES", "SECONDS")]
        return " ".join(parts) if all(parts) else ""

    grid = solution.find(".//PLANE_COORD_SPEC[@TYPE='SPC']")
    height = solution.find("ORTHO_HGT")
    return {
        "name": _text(solution, ".//RINEX_FILE").rpartition(".")[0] or "OPUS",
        "datum": _text(position, "REF_FRAME").partition("(EPOCH")[0],
        "latitude": angle("LAT"),
        "longitude": angle("EAST_LONG"),
        "ellipsoid_height": _text(position, ".//EL_HEIGHT"),
        "elevation": _text(solution, "ORTHO_HGT"),
        **_datums("" if height is None else height.get("SOURCE", "")),
        "spcs_zone": "" if grid is None else _zone(grid.get("ZONE", "")),
        "northing": _text(grid, "NORTHING"),
        "easting": _text(grid, "EASTING"),
        "scale_factor": _text(grid, "SCALE"),
        "combined_factor": _text(grid, "CF"),
    }

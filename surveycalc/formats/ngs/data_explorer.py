"""JSON from NGS's Data Explorer: a list of marks, with numbers as strings and " " for a missing value."""

from surveycalc.errors import InputError
from surveycalc.formats.json_text import parse_json
from surveycalc.formats.ngs.marks import marks_table, unfitness, zone_code
from surveycalc.formats.table.model import Hints, Table

_KEYS = {
    "name": "name",
    "pid": "pid",
    "latitude": "lat",
    "longitude": "lon",
    "northing": "spcNorthing",
    "easting": "spcEasting",
    "elevation": "orthoHt",
    "ellipsoid_height": "ellipHeight",
    "geoid_height": "geoidHt",
    "combined_factor": "spcCombinedFactor",
    "datum": "posDatum",
    "vertical_datum": "vertDatum",
    "geoid_model": "geoidModel",
    "spcs_zone": "spcZone",
    "unfit_for_control": "posSource",
    "position_quality": "posSource",
    "elevation_quality": "vertSource",
}
_DETAILS = (
    *("posOrder", "vertOrder", "vertSource", "monumentType", "setting", "stamping"),
    *("condition", "lastRecovered", "lastRecoveredBy"),
)
_KEYS |= {key: key for key in _DETAILS}


def is_json(head: str) -> bool:
    return "".join(head[:200].split()).startswith(("[{", '{"', "[]"))


def read_data_explorer(text: str, hints: Hints) -> Table:
    content = parse_json(text)
    if isinstance(content, dict) and "features" in content:
        raise InputError("GeoJSON is written but not read. Use CSV or LandXML.")
    entries = content if isinstance(content, list) else [content]
    marks = []
    codes = dict[str, str]()
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, dict) or not {"pid", "lat", "lon", "posSource"} <= entry.keys():
            raise InputError(
                f'Mark {number}: JSON must be from NGS\'s Data Explorer, with "pid", "lat", "lon" and "posSource".'
            )
        mark = {
            role: "" if entry.get(key) is None else str(entry[key]).strip() for role, key in _KEYS.items()
        }
        if mark["spcs_zone"] not in codes:
            codes[mark["spcs_zone"]] = zone_code(mark["spcs_zone"])
        marks.append(
            mark
            | {
                "place": f"NGS Data Explorer {mark['pid']}, mark {number}",
                "spcs_zone": codes[mark["spcs_zone"]],
                "unfit_for_control": unfitness(mark["unfit_for_control"]),
            }
        )
    return marks_table("NGS Data Explorer", marks)

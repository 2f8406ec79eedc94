"""What NGS's formats have in common: marks in meters, each with its datums and its State Plane zone."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from surveycalc.errors import InputError, listed
from surveycalc.formats.table.columns import LENGTHS, ROLES, Column
from surveycalc.formats.table.model import Table, table_of_records
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_name, geoid_model_name, vertical_datum_name
from surveycalc.ground.provenance import GRID_IN_FEET, VALUES_OF

_PARTS = {
    "NC": "north central",
    "SC": "south central",
    "EC": "east central",
    "WC": "west central",
    "M": "mainland",
    "I": "island",
    "L": "long island",
    "1Z": "single zone",
    "SH": "offshore",
}


def zone_code(label: str) -> str:
    """The NGS code for a datasheet's label, such as "NM C" or "TXSC"; nothing for one that is not SPCS83."""
    state = label.strip()[:2]
    part = label.strip()[2:].strip()
    name = "5200" if state == "PR" else f"{state} {_PARTS.get(part, part.lstrip('0'))}"
    try:
        return find_zone(name).state_plane
    except InputError:
        return ""


def unfitness(position_source: str) -> str:
    """Why a position of this source is no horizontal control."""
    if "SCALED" in position_source.upper():
        return "scaled position"
    return "hand-held GPS position" if re.search(r"HD.?HELD", position_source.upper()) else ""


def marks_table(kind: str, marks: Sequence[Mapping[str, str]], notes: Sequence[str] = ()) -> Table:
    if not marks:
        raise InputError(" ".join([f"No mark with a current position was found ({kind}).", *notes]))
    records = []
    uses = Counter(mark.get("name", "") for mark in marks)
    for mark in marks:
        record = dict(mark)
        name = mark.get("name", "")
        pid = mark.get("pid", "")
        record["name"] = f"{name} {pid}".strip() if not name or uses[name] > 1 else name
        record["datum"] = datum_name(mark.get("datum", ""))
        record["vertical_datum"] = (
            vertical_datum_name(mark.get("vertical_datum", "")) if mark.get("elevation") else ""
        )
        record["geoid_model"] = geoid_model_name(mark.get("geoid_model", ""))
        if not mark.get("spcs_zone"):  # grid values of an unknown zone are of no use
            record |= dict.fromkeys(
                ("northing", "easting", "scale_factor", "combined_factor", *GRID_IN_FEET), ""
            )
        if record.get("geoid_height"):
            record["geoid_height_quality"] = record["geoid_model"]
        if record.get("scale_factor") or record.get("combined_factor"):
            record.setdefault("factor_quality", "published by NGS")
        for quality, values in VALUES_OF.items():
            if not any(record.get(value) for value in values):
                record.pop(quality, "")
        records.append(record)
    columns = [
        Column(role, role, "m" if role in LENGTHS else "", "grid" if role in LENGTHS[:2] else "")
        for role in ROLES
        if role != "description"
    ]
    unfit = [
        f"{record['name']} ({record['unfit_for_control']})"
        for record in records
        if record.get("unfit_for_control")
    ]
    warning = [f"Unfit for horizontal control: {listed(unfit, 12)}."] if unfit else []
    table = table_of_records(kind, "Mark", columns, records, [*notes, *warning])
    return replace(table, is_from_ngs=True)

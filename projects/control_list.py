"""A project's stations as one table: which are shown, in what order, and with which columns."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from projects.documents.tables.control import coordinates_table, factors_table
from projects.documents.tables.table import Column, Record, Table
from projects.models import STATION_FIELDS, Project
from surveycalc.geodesy.zones import zone_title

_SEARCHED = ("name", "pid", "description")
_ALWAYS_SHOWN = ("elevation", "geoid_height")
VALUE_COLUMNS = {
    "elevation": ("Elevation",),
    "geoid_height": ("Geoid", "height"),
    "ellipsoid_height": ("Ellipsoid", "height"),
    "scale_factor": ("Published", "scale factor"),
    "combined_factor": ("Published", "combined factor"),
}
"""After the position, by the station's field."""
_FACTOR_KEYS = (
    "name",
    "latitude",
    "longitude",
    "convergence",
    "ellipsoid_height",
    "scale_factor",
    "elevation_factor",
    "combined_factor",
)
_FIGURES = (
    *_FACTOR_KEYS[1:],
    "northing_m",
    "easting_m",
    "elevation",
    "geoid_height",
    "ground_northing",
    "ground_easting",
    "delta_northing",
    "delta_easting",
    "distortion_ppm",
)
"""The keys of a station's results that it can be sorted by. Typed values may be in several units."""


@dataclass(frozen=True)
class Entry:
    typed: Record
    """With its "pk"."""
    computed: Record


@dataclass(frozen=True)
class Heading:
    lines: Sequence[str]
    is_text: bool
    order: str
    """As aria-sort has it, and empty unless the table is sorted by this column."""
    next_sort: str


def _natural(text: str) -> list[tuple[str, int]]:
    """R-2 comes before R-10."""
    parts = re.findall(r"(\D*)(\d*)", text.casefold())
    return [(letters, int(digits) if digits else -1) for letters, digits in parts]


def _sort_value(key: str) -> Callable[[Entry], Any] | None:
    if key in ("name", "description", "unit"):
        return lambda entry: _natural(entry.typed[key]) if entry.typed[key] else None
    return (lambda entry: entry.computed.get(key)) if key in _FIGURES else None


def entries(project: Project) -> list[Entry]:
    computed = {row["name"]: row for row in project.results["stations"]}
    stations = project.stations.values("pk", *(name for name in STATION_FIELDS if name != "provenance"))
    # A station that someone added since the project was read has no results here yet.
    return [Entry(typed, computed[typed["name"]]) for typed in stations if typed["name"] in computed]


def matching(stations: Sequence[Entry], search: str) -> list[Entry]:
    """Each word must be in the name, the PID or the description."""
    words = search.casefold().split()

    def matches(entry: Entry) -> bool:
        text = " ".join(entry.typed[name] for name in _SEARCHED).casefold()
        return all(word in text for word in words)

    return [entry for entry in stations if matches(entry)]


def in_order(stations: Sequence[Entry], sort: str) -> list[Entry]:
    """`sort` is a key, with a minus sign for descending. Stations without the value come last either way."""
    if not (value := _sort_value(sort.removeprefix("-"))):
        return list(stations)
    having = [entry for entry in stations if value(entry) is not None]
    lacking = [entry for entry in stations if value(entry) is None]
    return sorted(having, key=value, reverse=sort.startswith("-")) + lacking


def value_columns(used: Collection[str]) -> list[str]:
    return [name for name in VALUE_COLUMNS if name in _ALWAYS_SHOWN or name in used]


def used_values(stations: Sequence[Entry]) -> list[str]:
    return [name for name in VALUE_COLUMNS if any(entry.typed[name] for entry in stations)]


def headings(columns: Sequence[tuple[str, Column]], sort: str) -> list[Heading]:
    found = []
    for key, column in columns:
        order = {key: "ascending", f"-{key}": "descending"}.get(sort, "")
        lines = column.heading if isinstance(column.heading, tuple) else (str(column.heading),)
        found.append(Heading(lines, column.is_text, order, f"-{key}" if sort == key else key))
    return found


def entered_columns(values: Sequence[str]) -> list[tuple[str, Column]]:
    return [
        ("name", Column("Station")),
        ("northing_m", Column(("Grid northing", "or latitude"))),
        ("easting_m", Column(("Grid easting", "or longitude"))),
        *((name, Column(VALUE_COLUMNS[name])) for name in values),
        ("unit", Column("Unit", is_text=True)),
        ("description", Column("Description", is_text=True)),
    ]


def entered_row(project: Project, typed: Mapping[str, Any], values: Sequence[str]) -> dict[str, Any]:
    """Of its zone and datums, only what differs from the project's is shown, so that it stands out."""
    differences = [
        typed[name] for name in ("datum", "vertical_datum") if typed[name] not in ("", getattr(project, name))
    ]
    if typed["northing"] and typed["zone"] != project.zone:
        differences.insert(0, f"Zone {zone_title(typed['zone'])[:40]}")
    notes = [
        typed["pid"] and f"PID {typed['pid']}",
        typed["geoid_model"],
        typed["adjusted_by"] and f"Adjusted by {typed['adjusted_by']}",
        typed["source"],
    ]
    return {
        **typed,
        "figures": [
            typed["northing"] or typed["latitude"],
            typed["easting"] or typed["longitude"],
            *(typed[name] for name in values),
        ],
        "differences": differences,
        "notes": list(filter(None, notes)),
    }


def computed_table(project: Project, view: str, stations: Sequence[Entry]) -> tuple[Table, Sequence[str]]:
    """The table of the "ground" or "factors" view, and the key that each of its columns sorts by."""
    results = project.results
    rows = [entry.computed for entry in stations]
    if view == "factors":
        return factors_table(rows, project.unit), _FACTOR_KEYS
    keys = ["name", "northing_m", "easting_m"]
    keys += [] if results.get("unscaled") else ["ground_northing", "ground_easting"]
    keys += ["elevation", *(["delta_northing", "delta_easting"] if results.get("near_grid") else [])]
    return coordinates_table(results, rows, plain=False), [*keys, "distortion_ppm"]

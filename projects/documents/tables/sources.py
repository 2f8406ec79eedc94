"""The checker's table: where each station came from, how good its values are, and its published factors."""

from collections.abc import Iterable

from projects.documents.figures import DASH
from projects.documents.tables.table import Cell, Column, Record, Row, Table
from surveycalc.ground.provenance import VALUES_OF

_COLUMNS = (
    Column("Station"),
    Column("Source", is_text=True, wraps=True),
    Column("Quality, as the source gives it", is_text=True, wraps=True),
    Column(("Scale factor:", "published,", "computed")),
    Column(("Combined factor:", "published,", "computed")),
)
_NOUNS = {
    "position_quality": "Position",
    "elevation_quality": "Elevation",
    "ellipsoid_height_quality": "Ellipsoid height",
    "geoid_height_quality": "Geoid height",
    "factor_quality": "Factors",
}


def sources_table(stations: Iterable[Record], results: Record) -> Table:
    """`stations` are as entered. Those that the factor and the origin depend on are marked."""
    computed = {row["name"]: row for row in results["stations"]}
    basis = set(results.get("derivation", {}).get("basis", ()))
    rows = []
    for station in stations:
        factors = [
            _factor(station, computed.get(station["name"], {}), kind) for kind in ("scale", "combined")
        ]
        name = f"{station['name']} †" if station["name"] in basis else station["name"]
        rows.append(Row([name, _source(station), _qualities(station), *factors]))
    return Table(_COLUMNS, rows)


def _source(station: Record) -> str:
    facts = station.get("provenance", {})
    parts = [station.get("source"), facts.get("read_from")]
    if not any(parts):
        return "Not recorded"
    if facts.get("established_by"):
        parts.append(f"Established by {facts['established_by']}")
    if facts.get("monumented_by"):
        parts.append(f"Mark set by {facts['monumented_by']}")
    if facts.get("datum"):
        parts.append(f"On {facts['datum']}")
    if facts.get("northing_in_feet"):
        parts.append(
            f"Also published as N {facts['northing_in_feet']}, E {facts.get('easting_in_feet', DASH)}"
        )
    return ". ".join(filter(None, parts))


def _qualities(station: Record) -> str:
    facts = station.get("provenance", {})
    found = {key: facts.get(key, "") for key, names in VALUES_OF.items() if any(map(station.get, names))}
    if len(set(found.values())) == 1:
        (quality,) = set(found.values())
        return f"All {quality}" if quality else "Not stated"
    return " ".join(f"{_NOUNS[key]}: {quality or 'not stated'}." for key, quality in found.items())


def _factor(station: Record, row: Record, kind: str) -> Cell:
    typed = station.get(f"{kind}_factor")
    if not typed:
        return DASH
    if not row.get(f"{kind}_published"):
        return (typed, "other zone: unused")
    published, *comparison = row.get("published", {}).get(kind, [typed])
    if not comparison:
        return (published,)
    computed, ppm = comparison
    return (published, computed, f"{ppm.replace('-', '−')} ppm")

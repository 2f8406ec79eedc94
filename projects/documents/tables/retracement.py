"""Tables of alignments and field checks."""

from collections.abc import Iterable, Sequence

from projects.documents.figures import DASH, elevation, fixed, signed
from projects.documents.tables.control import ground_cells
from projects.documents.tables.table import Cell, Column, Record, Row, Table, coordinate_columns, verdict


def _pair(northing_easting: Sequence[float]) -> tuple[str, ...]:
    return tuple(fixed(value, 3) for value in northing_easting)


def station_offset_table(results: Record, stations: Iterable[Record]) -> Table:
    """Each control station on its nearest alignment."""
    unit = results["system"]["ground_unit"]
    columns = [
        Column("Point"),
        *coordinate_columns(results["ground_name"], unit),
        Column(("Elevation", f"({unit})")),
        Column("Alignment", is_text=True),
        Column("Station"),
        Column(("Offset", f"({unit})")),
        Column("Remark", is_text=True, wraps=True),
    ]
    rows = []
    for station in stations:
        along = station.get("along") or {}
        cells = [
            station["name"],
            *ground_cells(station, results["places"]),
            elevation(station),
            along.get("alignment", ""),
            along.get("station") or DASH,
            along.get("offset") or DASH,
            along.get("remark", ""),
        ]
        rows.append(Row(cells))
    return Table(columns, rows)


def alignment_table(results: Record, alignment: Record) -> Table:
    system = results["system"]
    columns = [
        Column("Point"),
        Column("Station"),
        *coordinate_columns(results["ground_name"], system["ground_unit"]),
        *coordinate_columns("Grid", system["grid_unit"]),
        Column("Ahead", is_text=True, wraps=True),
    ]
    rows = [
        Row([point["name"], point["station"], *_pair(point["ground"]), *_pair(point["grid"]), point["ahead"]])
        for point in alignment["points"]
    ]
    return Table(columns, rows)


def field_checks_table(results: Record) -> Table:
    system = results["system"]
    columns = [
        Column("Result"),
        Column("Point", is_text=True),
        Column((f"{results['ground_name']} N, E", f"({system['ground_unit']})")),
        Column(("Computed grid N, E", f"({system['grid_unit']})")),
        Column(("GNSS grid N, E", f"({system['grid_unit']})")),
        Column("ΔN"),
        Column("ΔE"),
        Column("Distance"),
        Column("Remark", is_text=True, wraps=True),
    ]
    rows = []
    for check in results["field_checks"]:
        cells: list[Cell] = [
            verdict(check["passed"]),
            check["name"],
            _pair(check["ground"]),
            _pair(check["computed"]),
            _pair(check["measured"]),
            signed(check["delta_northing"], 3),
            signed(check["delta_easting"], 3),
            fixed(check["distance"], 3),
            check["remark"],
        ]
        rows.append(Row(cells))
    return Table(columns, rows)

"""Tables of a project's control: as entered, as computed, and as checked."""

from collections.abc import Iterable, Sequence

from django.template.defaultfilters import truncatechars
from django.utils.html import format_html

from projects.documents import figures
from projects.documents.figures import fixed, signed
from projects.documents.tables.table import (
    Cell,
    Column,
    Record,
    Row,
    Styled,
    Table,
    coordinate_columns,
    verdict,
)
from surveycalc.geodesy.zones import zone_title

_TYPED_COLUMNS = (
    Column("Station"),
    Column(("Grid northing", "or latitude")),
    Column(("Grid easting", "or longitude")),
    Column("Elevation"),
    Column(("Geoid", "height")),
    Column(("Ellipsoid", "height")),
    Column("Unit", is_text=True),
    Column("Datums and notes", is_text=True),
)


def typed_table(stations: Iterable[Record], zone: str) -> Table:
    """A revision's stations as they were entered. `zone` is the project's."""
    rows = [Row([station["name"], *_typed_cells(station, zone)]) for station in stations]
    return Table(_TYPED_COLUMNS, rows, css_class="typed")


def _typed_cells(station: Record, zone: str) -> list[Cell]:
    return [
        station["northing"] or station["latitude"],
        station["easting"] or station["longitude"],
        station["elevation"],
        station["geoid_height"],
        station["ellipsoid_height"],
        station["unit"],
        _datums_and_notes(station, zone),
    ]


def _datums_and_notes(station: Record, zone: str) -> Cell:
    height_datums = [station[name] for name in ("vertical_datum", "geoid_model") if station.get(name)]
    sentences = [", ".join([station["datum"], *height_datums])]
    if station.get("pid"):
        sentences.append(f"PID {station['pid']}")
    sentences += [station[name] for name in ("description", "source") if station.get(name)]
    text = ". ".join(sentences)
    if station["zone"] == zone or not station["northing"]:
        return text
    other_zone = f"Zone {truncatechars(zone_title(station['zone']), 40)}."
    return Styled(f"{other_zone} {text}", format_html("<strong>{}</strong> {}", other_zone, text))


def coordinates_table(results: Record, stations: Iterable[Record], *, plain: bool) -> Table:
    """A plain table leaves out the distortion."""
    system = results["system"]
    unit = system["ground_unit"]
    is_scaled = not results.get("unscaled")
    is_near_grid = results.get("near_grid")

    columns = [Column("Station"), *coordinate_columns("Grid", system["grid_unit"])]
    if is_scaled:
        columns += coordinate_columns(results["ground_name"], unit)
    columns.append(Column(("Elevation", f"({unit})")))
    if is_near_grid:
        columns += [Column(("ΔN", f"({unit})")), Column(("ΔE", f"({unit})"))]
    if not plain:
        columns.append(Column(("Distortion", "(ppm)")))

    rows = []
    for station in stations:
        cells = [
            station["name"],
            *station.get("printed_grid", (station["grid_northing"], station["grid_easting"])),
        ]
        if is_scaled:
            cells += ground_cells(station, results["places"])
        cells.append(figures.elevation(station))
        if is_near_grid:
            cells += [signed(station.get("delta_northing"), 3), signed(station.get("delta_easting"), 3)]
        if not plain:
            cells.append(signed(station.get("distortion_ppm"), 1))
        rows.append(Row(cells, is_bold=station["name"] == system["origin"].get("name")))
    return Table(columns, rows)


def ground_cells(station: Record, places: int) -> list[str]:
    return [fixed(station.get("ground_northing"), places), fixed(station.get("ground_easting"), places)]


def factors_table(stations: Iterable[Record], unit: str) -> Table:
    columns = [
        Column("Station"),
        Column("Latitude"),
        Column("Longitude"),
        Column("Convergence"),
        Column(("Ellipsoid", f"height ({unit})")),
        Column(("Scale", "factor")),
        Column(("Elevation", "factor")),
        Column(("Combined", "factor")),
    ]
    rows = []
    for station in stations:
        cells = [
            station["name"],
            figures.latitude(station["latitude"]),
            figures.longitude(station["longitude"]),
            figures.dms(station["convergence"]),
            station.get("printed_ellipsoid_height", "").replace("-", "−")
            or fixed(station.get("ellipsoid_height"), 3),
            _factor(station, "scale"),
            _factor(station, "elevation"),
            _factor(station, "combined"),
        ]
        rows.append(Row(cells))
    return Table(columns, rows)


def _factor(station: Record, kind: str) -> str:
    text = station.get("published", {}).get(kind, [fixed(station.get(f"{kind}_factor"), 10)])[0]
    return f"*{text}" if station.get(f"{kind}_published") else str(text)


def lines_table(results: Record, lines: Iterable[Record]) -> Table:
    unit = results["system"]["ground_unit"]
    columns = [
        Column("Result"),
        Column("Line", is_text=True),
        Column("Grid bearing"),
        Column(("Grid", f"({unit})")),
        Column("Line factor"),
        Column(("True ground", f"({unit})")),
        Column((f"From {results['ground_name'].lower()}", f"coordinates ({unit})")),
        Column("Ratio"),
    ]
    rows = []
    for line in lines:
        name = f"{line['start']} to {line['end']}"
        was_checked = line["passed"] or line["ratio"]
        cells = [
            verdict(line["passed"]) if was_checked else "No height",
            f"{name} †" if line["picked"] else name,
            line["bearing"],
            fixed(line["grid"], 3),
            fixed(line["line_factor"], 10),
            fixed(line["ground"], 3),
            fixed(line["localized"], 3),
            figures.ratio(line["ratio"]),
        ]
        rows.append(Row(cells))
    return Table(columns, rows)


def moves_table(moves: Sequence[Record], unit: str) -> Table:
    """How far each station has moved since the last checked revision."""
    columns = [
        Column("Station"),
        Column(f"Ground ΔN ({unit})"),
        Column(f"Ground ΔE ({unit})"),
        Column(f"Distance ({unit})"),
    ]
    rows = [
        Row(
            [
                move["name"],
                signed(move["northing"], 4),
                signed(move["easting"], 4),
                fixed(move["distance"], 4),
            ]
        )
        for move in moves
    ]
    return Table(columns, rows)

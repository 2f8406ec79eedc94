"""Tables of a traverse and of a least-squares network."""

from collections.abc import Iterable, Sequence

from django.utils.html import format_html
from django.utils.safestring import SafeString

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


def reduction_table(traverse: Record) -> Table:
    """Each line from ground to grid."""
    unit = traverse["unit"]
    columns = [
        Column("Line"),
        Column(f"Ground ({unit})"),
        Column(f"H ({unit})"),
        Column("K"),
        Column(Styled("CH", SafeString("C<sub>H</sub>"))),
        Column("C"),
        Column(f"Grid ({unit})"),
    ]
    rows = []
    for line in traverse["lines"]:
        cells = [
            f"{line['at']} to {line['to']}",
            fixed(line["measured"], 3),
            fixed(line["mean_elevation"], 3),
            fixed(line["scale"], 9),
            fixed(line["elevation_factor"], 9),
            fixed(line["combined"], 9),
            fixed(line["length"], 3),
        ]
        rows.append(Row(cells))
    return Table(columns, rows)


def adjusted_points_table(results: Record, points: Sequence[Record]) -> Table:
    """A network's points have standard deviations and error ellipses. A traverse's have neither."""
    system = results["system"]
    has_errors = any(point.get("sigmas") for point in points)
    columns = [
        Column("Station"),
        *coordinate_columns("Grid", system["grid_unit"]),
        *coordinate_columns(results["ground_name"], system["ground_unit"]),
    ]
    if has_errors:
        columns += [
            Column("σN"),
            Column("σE"),
            Column(("95%", "major")),
            Column(("95%", "minor")),
            Column(("Azimuth", "(°)")),
        ]
    rows = []
    for point in points:
        cells = [point["name"], *(fixed(value, 3) for value in (*point["grid"], *point["ground"]))]
        if has_errors:
            major, minor, azimuth = point["ellipse"]
            cells += [fixed(value, 4) for value in (*point["sigmas"][:2], major, minor)]
            cells.append(fixed(azimuth, 0))
        rows.append(Row(cells, is_bold=point.get("is_control", False)))
    return Table(columns, rows)


def residuals_table(residuals: Iterable[Record], unit: str) -> Table:
    columns = [
        Column("Observation"),
        Column("From", is_text=True, wraps=True),
        Column(("Observed", f"({unit})")),
        Column("Residual"),
        Column("σ"),
        Column("Redundancy"),
        Column("Standardized"),
    ]
    rows = []
    for residual in residuals:
        cells = [
            residual["label"],
            residual["source"],
            residual["observed"],
            residual["residual"],
            residual["sigma"],
            fixed(residual["redundancy"], 2),
            _standardized(residual),
        ]
        rows.append(Row(cells))
    return Table(columns, rows)


def _standardized(residual: Record) -> Cell:
    text = signed(residual["standardized"], 2)
    if residual["suspect"]:
        return Styled(text, format_html('<span class="status fail"></span>{}', text))
    return text


def precision_table(pairs: Iterable[Record], unit: str) -> Table:
    """The relative precision of pairs of stations."""
    columns = [
        Column("Result"),
        Column("Pair", is_text=True),
        Column(f"Distance ({unit})"),
        Column("At 95%"),
        Column("Allowed"),
    ]
    rows = []
    for pair in pairs:
        cells: list[Cell] = [
            verdict(pair["passed"]),
            f"{pair['start']} to {pair['end']}",
            fixed(pair["distance"], 3),
            fixed(pair["precision"], 4),
            fixed(pair["allowed"], 4),
        ]
        rows.append(Row(cells))
    return Table(columns, rows)

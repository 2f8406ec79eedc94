"""The sheet's words and tables, from an edition's stored data."""

import math
from collections.abc import Sequence
from html.parser import HTMLParser

import numpy as np
from django.template.loader import render_to_string

from projects.documents.edition import Edition
from projects.documents.figures import DASH, fixed
from projects.documents.plan_sheet.flow import Block, Paragraph, TitledTable, heading
from projects.documents.tables.control import coordinates_table
from projects.documents.tables.retracement import alignment_table
from projects.documents.tables.table import Cell, Column, Record, Row, Table
from surveycalc.alignment.drafting import Curve, curves
from surveycalc.alignment.model import Alignment
from surveycalc.formats.write.lettering import text_width
from surveycalc.geodesy.angles import format_dms
from surveycalc.geodesy.units import Unit

_SMALLEST_NOTE = 0.84


def alignments_of(data: Record) -> list[Alignment]:
    return [Alignment.from_record(each["name"], each["geometry"]) for each in data.get("alignments", ())]


class _Prose(HTMLParser):
    """The headings and paragraphs of some HTML. A table's row is a paragraph that opens with its heading."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.paragraphs: list[Paragraph] = []
        self._lead = self._text = ""
        self._is_lead = False
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in ("strong", "th"):
            self._is_lead = not (self._lead or self._text.strip())

    def handle_data(self, data: str) -> None:
        if self._is_lead:
            self._lead += data
        else:
            self._text += data

    def handle_endtag(self, tag: str) -> None:
        self._is_lead = False
        if tag == "h2":
            self.paragraphs.append(heading(self._text))
        elif tag == "p":
            self.paragraphs.append(Paragraph(self._text, self._lead))
        elif tag == "tr":
            self.paragraphs.append(Paragraph(self._text, f"{self._lead}:", space_before=0.15))
        else:
            return
        self._lead = self._text = ""


def note(results: Record, width: float) -> list[Paragraph]:
    """A little smaller where that keeps each line whole. `width` is in multiples of the type's size."""
    title, *lines = results["note"]
    widths = [text_width(line, 1) for line in lines]
    scale = min([1, *(width / each for each in widths if 0 < each * _SMALLEST_NOTE < width)])
    return [
        Paragraph(lead=title, scale=1.4, centered=True, space_before=0.1, is_heading=True),
        *(
            Paragraph(line, scale=scale, centered=True, space_before=0 if n else 0.4)
            for n, line in enumerate(lines)
        ),
    ]


def statements(edition: Edition) -> list[Paragraph]:
    """From the templates that the other sheets use, so that every sheet says the same."""
    context = {"edition": edition, "data": edition.data, "results": edition.data["results"]}
    return _Prose(render_to_string("documents/plan_sheet_notes.html", context)).paragraphs


def tables(data: Record, alignments: Sequence[Alignment]) -> list[Block]:
    results = data["results"]
    unit = Unit(results["system"]["ground_unit"])
    blocks: list[Block] = [TitledTable("CONTROL", _control_table(data))] if results["stations"] else []
    for stored in results.get("alignments", ()):
        title = f"ALIGNMENT {stored['name']}: {fixed(stored['length'], 3)} {unit}"
        blocks.append(TitledTable(title, _grid_first(alignment_table(results, stored))))
        if stored["breaks"]:
            blocks.append(Paragraph(" ".join(stored["breaks"]), "Not continuous."))
    if any(map(curves, alignments)):
        blocks.append(TitledTable("CURVE DATA", curve_table(alignments, unit)))
    return blocks


def _grid_first(table: Table) -> Table:
    """An alignment's columns in the order of the control's, which are right above them."""
    order = (0, 1, 4, 5, 2, 3, 6)
    rows = [Row([row.cells[index] for index in order]) for row in table.rows]
    return Table([table.columns[index] for index in order], rows)


def _control_table(data: Record) -> Table:
    results = data["results"]
    stations = results["stations"]
    table = coordinates_table({**results, "near_grid": False}, stations, plain=True)
    typed = {station["name"]: station for station in data["stations"]}
    places = [station.get("along") or {} for station in stations]
    extra: list[tuple[Column, list[str]]] = []
    if any(places):
        unit = results["system"]["ground_unit"]
        extra += [
            (Column("Alignment", is_text=True), [place.get("alignment", "") for place in places]),
            (Column("Station"), [place.get("station") or DASH for place in places]),
            (Column(("Offset", f"({unit})")), [place.get("offset") or DASH for place in places]),
        ]
    remarks = [_remarks(typed.get(s["name"], {}), place) for s, place in zip(stations, places, strict=True)]
    if any(remarks):
        extra.append((Column("Remarks", is_text=True), remarks))
    rows = [
        Row([*row.cells, *(cells[index] for _, cells in extra)], is_bold=row.is_bold)
        for index, row in enumerate(table.rows)
    ]
    return Table([Column("Point"), *table.columns[1:], *(column for column, _ in extra)], rows)


def _remarks(typed: Record, along: Record) -> str:
    parts = [typed.get("pid") and f"PID {typed['pid']}", typed.get("description"), along.get("remark")]
    return ". ".join(part.rstrip(".") for part in parts if part)


def curve_table(alignments: Sequence[Alignment], unit: Unit) -> Table:
    """The degree of curve is a measure of plans in feet."""
    in_feet = unit is not Unit.METER
    has_spirals = any(element.kind == "spiral" for each in alignments for element in each.elements)
    columns = [
        Column("Curve"),
        Column("Begins"),
        Column("PI station"),
        Column("Δ"),
        *([Column("D (arc)")] if in_feet else []),
        Column(f"Radius ({unit})"),
        Column(f"Length ({unit})"),
        Column(f"Tangent{', back / ahead' if has_spirals else ''} ({unit})"),
        Column(f"Chord ({unit})"),
    ]
    rows = [Row(_curve_cells(each, curve, in_feet=in_feet)) for each in alignments for curve in curves(each)]
    return Table(columns, rows)


def _curve_cells(alignment: Alignment, curve: Curve, *, in_feet: bool) -> list[Cell]:
    element = curve.element
    is_arc = element.kind == "curve"
    curvatures = dict.fromkeys((element.start_curvature, element.end_curvature))
    intersection = tangents = DASH
    if lengths := curve.tangents:
        # A PI is stationed along the back tangent, whatever equation the curve holds.
        (begins,), _ = alignment.stations_at(np.array([curve.start]))
        intersection = alignment.written(float(begins) + lengths[0])
        tangents = " / ".join(fixed(length, 3) for length in lengths[: 1 if is_arc else 2])
    return [
        f"{alignment.name} {curve.name}",
        alignment.label_at(curve.start),
        intersection,
        f"{format_dms(abs(math.degrees(element.turn)), 1)} {'RT' if element.turn > 0 else 'LT'}",
        *([format_dms(curve.degree, 1) if is_arc else DASH] if in_feet else []),
        " to ".join(fixed(1 / abs(curvature), 3) if curvature else "∞" for curvature in curvatures),
        fixed(element.length, 3),
        tangents,
        fixed(curve.chord, 3),
    ]

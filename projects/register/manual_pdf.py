"""Printing a manual in short runs of pages, so that progress shows and memory stays small, and joining them."""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pypdf import PdfReader, PdfWriter

from projects.register.datums import local_datums
from projects.register.manual import Contents, chosen_marks
from projects.register.models import LocalDatum
from projects.register.sheets import printed, sheet_of, with_sheets
from surveycalc.geodesy.units import Unit
from surveycalc.ground.crs import zone_parameters

_DATUM_STATEMENT = "Datum statement"
_MAPS_A_RUN = 5
_SHEETS_A_RUN = 20
_ROWS_A_RUN = 400


def _in_runs(items: Sequence[Any], size: int) -> list[Sequence[Any]]:
    """No items give one empty run, so that an empty table still prints its heading."""
    return [items[start : start + size] for start in range(0, len(items), size)] or [[]]


@dataclass(frozen=True)
class _Run:
    """A few pages of one section, which are rendered together."""

    section: str
    template: str
    context: dict[str, Any]


def _quadrant_runs(contents: Contents) -> Iterator[_Run]:
    for section, sheets in contents.sections():
        if sheets[0].monument.position:
            maps = contents.index_maps(sheets)
            for some_maps in _in_runs(maps, _MAPS_A_RUN):
                yield _Run(section, "index_maps", {"maps": some_maps, "is_divided": len(maps) > 1})
        for some_sheets in _in_runs(sheets, _SHEETS_A_RUN):
            yield _Run(section, "data_sheets", {"sheets": some_sheets})


def _table_runs(contents: Contents) -> Iterator[_Run]:
    current = [
        {
            "monument": sheet.monument,
            "grid": contents.grid(sheet.monument),
            "equal": sheet.heights and sheet.heights[0][1],
        }
        for sheet in contents.current
    ]
    azimuths = [
        mark
        for sheet in contents.sheets
        if sheet.monument.condition != "destroyed"
        for mark in sheet.monument.azimuth_marks.all()
    ]
    tables: list[tuple[str, str, Sequence[Any]]] = [
        ("Table A: current marks", "table_a", current),
        ("Table B: older datums", "table_b", contents.older),
        ("Table C: azimuth marks", "table_c", [*contents.towers, *azimuths]),
    ]
    if since := contents.choices["since"]:
        tables.append((f"Changes since {since}", "changes", contents.changes()))
    for section, template, rows in tables:
        for some_rows in _in_runs(rows, _ROWS_A_RUN):
            yield _Run(section, template, {"rows": some_rows})


def _render(contents: Contents, run: _Run) -> PdfReader:
    context = {"choices": contents.choices, "contents": contents, "section": run.section, **run.context}
    return PdfReader(io.BytesIO(printed(run.template, contents.choices["title"], context)))


def _front_matter(
    contents: Contents, local: Iterable[LocalDatum], section_starts: Mapping[str, int]
) -> PdfReader:
    """The cover, contents and datum statement. `section_starts` counts pages from the end of these."""
    parameters = zone_parameters(contents.zone, Unit(contents.choices["unit"]))

    def render(own_pages: int) -> PdfReader:
        listing = [(section, own_pages + start + 1) for section, start in section_starts.items()]
        context = {"parameters": parameters, "local": local, "listing": listing}
        return _render(contents, _Run(_DATUM_STATEMENT, "front", context))

    # The sheet numbers in the contents depend on the front matter's own length, so a first pass measures it.
    return render(len(render(0).pages))


def manual_pdf(choices: Mapping[str, Any], report: Callable[[int], None]) -> tuple[bytes, int]:
    """The PDF and its number of sheets. `report` is told the percentage done."""
    local_by_name = local_datums()
    sheets = [sheet_of(monument, local_by_name) for monument in with_sheets(chosen_marks(choices))]
    contents = Contents(choices, sheets)
    runs = [*_quadrant_runs(contents), *_table_runs(contents)]

    body = []
    section_starts: dict[str, int] = {}
    page_count = 0
    for done, run in enumerate(runs, 1):
        pdf = _render(contents, run)
        body.append(pdf)
        section_starts.setdefault(run.section, page_count)
        page_count += len(pdf.pages)
        report(85 * done // len(runs))
    front = _front_matter(contents, local_by_name.values(), section_starts)

    book = PdfWriter()
    for pdf in (front, *body):
        book.append(pdf, import_outline=False)
    book.add_outline_item(title=_DATUM_STATEMENT, page_number=1)
    for section, start in section_starts.items():
        book.add_outline_item(title=section, page_number=len(front.pages) + start)
    _stamp_sheet_numbers(book, report)
    book.add_metadata({"/Title": choices["title"]})
    file = io.BytesIO()
    book.write(file)
    return file.getvalue(), len(book.pages)


def _stamp_sheet_numbers(book: PdfWriter, report: Callable[[int], None]) -> None:
    """Lay "Sheet n of m" over each page. A run cannot print it, as it does not know the others' lengths."""
    total = len(book.pages)
    for numbers in _in_runs(range(1, total + 1), _ROWS_A_RUN):
        overlay = PdfReader(io.BytesIO(printed("numbers", "", {"numbers": numbers, "total": total})))
        for number, page in zip(numbers, overlay.pages, strict=True):
            book.pages[number - 1].merge_page(page)
            book.pages[number - 1].compress_content_streams()
            if number % 50 == 0:
                report(85 + 14 * number // total)

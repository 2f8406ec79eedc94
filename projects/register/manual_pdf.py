"""Printing a manual in short runs of pages, so that progress shows and memory stays small, and binding them."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from pypdf import PdfReader, PdfWriter

from projects.register.datums import local_datums
from projects.register.manual import Contents, chosen_marks
from projects.register.sheets import printed, sheet_of, with_sheets
from surveycalc.geodesy.units import Unit
from surveycalc.ground.crs import zone_parameters

_SHEETS_A_RUN = 20
_ROWS_A_RUN = 400


def _runs(items: Sequence[Any], size: int) -> list[Sequence[Any]]:
    return [items[start : start + size] for start in range(0, len(items), size)] or [[]]


def _parts(contents: Contents) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Each run's section, template and context, after the front matter."""
    for name, sheets in contents.sections():
        for run in _runs(maps := contents.index_maps(sheets), 5) if sheets[0].monument.position else ():
            yield name, "index_maps", {"maps": run, "is_divided": len(maps) > 1}
        yield from ((name, "data_sheets", {"sheets": run}) for run in _runs(sheets, _SHEETS_A_RUN))
    current = [
        {"monument": s.monument, "grid": contents.grid(s.monument), "equal": s.heights and s.heights[0][1]}
        for s in contents.current
    ]
    azimuths = [
        mark
        for s in contents.sheets
        if s.monument.condition != "destroyed"
        for mark in s.monument.azimuth_marks.all()
    ]
    tables: list[tuple[str, str, Sequence[Any]]] = [
        ("Table A: current marks", "table_a", current),
        ("Table B: older datums", "table_b", contents.older),
        ("Table C: azimuth marks", "table_c", [*contents.towers, *azimuths]),
    ]
    if since := contents.choices["since"]:
        tables.append((f"Changes since {since}", "changes", contents.changes()))
    for name, template, rows in tables:
        yield from ((name, template, {"rows": run}) for run in _runs(rows, _ROWS_A_RUN))


def manual_pdf(choices: Mapping[str, Any], report: Callable[[int], None]) -> tuple[bytes, int]:
    """The PDF and its number of sheets. `report` is told the percentage done."""
    known = local_datums()
    contents = Contents(
        choices, [sheet_of(monument, known) for monument in with_sheets(chosen_marks(choices))]
    )
    shared = {"choices": choices, "contents": contents}
    parts = list(_parts(contents))
    runs = []
    starts = dict[str, int]()
    count = 0
    for done, (section, template, context) in enumerate(parts, 1):
        runs.append(
            PdfReader(
                io.BytesIO(printed(template, choices["title"], {**shared, **context, "section": section}))
            )
        )
        starts.setdefault(section, count)
        count += len(runs[-1].pages)
        report(85 * done // len(parts))
    shared |= {
        "parameters": zone_parameters(contents.zone, Unit(choices["unit"])),
        "local": known.values(),
        "section": "Datum statement",
    }

    def front(pages: int) -> PdfReader:
        listing = [(section, pages + start + 1) for section, start in starts.items()]
        return PdfReader(io.BytesIO(printed("front", choices["title"], shared | {"listing": listing})))

    first = front(len(front(0).pages))
    book = PdfWriter()
    for run in (first, *runs):
        book.append(run, import_outline=False)
    for section, start in {"Datum statement": 1 - len(first.pages), **starts}.items():
        book.add_outline_item(title=section, page_number=len(first.pages) + start)
    _number(book, report)
    book.add_metadata({"/Title": choices["title"]})
    file = io.BytesIO()
    book.write(file)
    return file.getvalue(), len(book.pages)


def _number(book: PdfWriter, report: Callable[[int], None]) -> None:
    """ "Sheet n of m" is laid over each page, as no run knows the others' lengths."""
    total = len(book.pages)
    for numbers in _runs(range(1, total + 1), _ROWS_A_RUN):
        overlay = PdfReader(io.BytesIO(printed("numbers", "", {"numbers": numbers, "total": total})))
        for number, page in zip(numbers, overlay.pages, strict=True):
            book.pages[number - 1].merge_page(page)
            book.pages[number - 1].compress_content_streams()
            if number % 50 == 0:
                report(85 + 14 * number // total)

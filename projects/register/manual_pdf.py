"""Printing a manual in short runs, so that progress shows and memory stays small, and joining them.

Each run starts as far down its first page as the run before it ended, and the two pages are laid over one
another. So the manual flows like one document, with no page left part empty where a run ends.
"""

import io
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pypdf import PdfReader, PdfWriter

from projects.documents import svg
from projects.register.datums import local_datums
from projects.register.manual import Contents, chosen_marks
from projects.register.models import LocalDatum
from projects.register.sheets import printed, sheet_of, with_sheets
from surveycalc.geodesy.units import Unit
from surveycalc.ground.crs import zone_parameters

_DATUM_STATEMENT = "Datum statement"
_ROWS_A_RUN = 400
_ROWS_A_SHEET = 20
"""A data sheet takes about as long to lay out as this many rows of a table."""

# In points, from the letter page of static/documents/sheet.css.
_TEXT_TOP = 748.8
_TEXT_HEIGHT = 640.8
_TEXT_WIDTH = 511.2
_BESIDE_A_MAP = 110
"""Its heading, caption and margins."""

# In SVG units.
_LOWEST_MAP = 280
_TALLEST_MAP = 480


def _in_runs(items: Sequence[Any], size: int) -> list[Sequence[Any]]:
    """No items give one empty run, so that an empty table still prints its heading."""
    return [items[start : start + size] for start in range(0, len(items), size)] or [[]]


@dataclass(frozen=True)
class _Part:
    """An index map, a data sheet, or some rows of a table."""

    section: str
    template: str
    content: Any
    rows: int
    """How much work it is."""


def _quadrant_parts(contents: Contents) -> Iterator[_Part]:
    for section, sheets in contents.sections():
        groups = contents.map_groups(sheets)
        for number, marks in enumerate(groups, 1):
            of_several = f" {number} of {len(groups)}" if len(groups) > 1 else ""
            content = {"marks": marks, "names": [mark.name for mark in marks], "number": of_several}
            yield _Part(section, "index_map", content, _ROWS_A_SHEET)
        for sheet in sheets:
            yield _Part(section, "data_sheet", sheet, _ROWS_A_SHEET)


def _table_parts(contents: Contents) -> Iterator[_Part]:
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
            yield _Part(section, template, some_rows, len(some_rows))


def _runs(parts: Iterable[_Part]) -> Iterator[list[_Part]]:
    """A map begins a run, as only there is the room that is left for it known.

    A short part stays with the one before it, so that a last page with little on it can draw rows over.
    """
    run: list[_Part] = []
    for part in parts:
        is_full = sum(each.rows for each in run) >= _ROWS_A_RUN and part.rows >= _ROWS_A_SHEET
        if run and (is_full or part.template == "index_map"):
            yield run
            run = []
        run.append(part)
    yield run


def _map_height(used: float) -> float:
    """What fills the rest of the page. With too little left, the map goes on the next."""
    room = (_TEXT_HEIGHT - used - _BESIDE_A_MAP) * svg.WIDTH / _TEXT_WIDTH
    return min(room, _TALLEST_MAP) if room >= _LOWEST_MAP else _TALLEST_MAP


def _render(contents: Contents, template: str, **context: Any) -> PdfReader:
    context |= {"choices": contents.choices, "contents": contents, "unit": contents.choices["unit"]}
    return PdfReader(io.BytesIO(printed(template, contents.choices["title"], context)))


def _render_run(contents: Contents, run: Sequence[_Part], used: float, begun: Iterable[str]) -> PdfReader:
    """`begun` has the sections whose heading is printed already."""
    headed = set(begun)
    parts = []
    for part in run:
        shown = vars(part) | {
            "file": f"register/print/{part.template}.html",
            "is_first": part.section not in headed,
        }
        if part.template == "index_map":
            shown["picture"] = contents.index_map(part.content["marks"], _map_height(used))
        headed.add(part.section)
        parts.append(shown)
    return _render(contents, "run", parts=parts, used=f"{used:.1f}")


def _page_of(pdf: PdfReader, anchor: str) -> int:
    return pdf.get_destination_page_number(pdf.named_destinations[anchor]) or 0


def _used(pdf: PdfReader) -> float:
    """How far down its last page the text reaches, in points."""
    return min(max(_TEXT_TOP - float(pdf.named_destinations["end"].top or 0), 0), _TEXT_HEIGHT - 1)


def _front_matter(contents: Contents, local: Iterable[LocalDatum], starts: Mapping[str, int]) -> PdfReader:
    """The cover, contents and datum statement. `starts` has the index of each section's first page."""
    return _render(
        contents,
        "front",
        parameters=zone_parameters(contents.zone, Unit(contents.choices["unit"])),
        local=local,
        listing=[(section, start + 1) for section, start in starts.items()],
    )


def manual_pdf(choices: Mapping[str, Any], report: Callable[[int], None]) -> tuple[bytes, int]:
    """The PDF and its number of sheets. `report` is told the percentage done."""
    local_by_name = local_datums()
    sheets = [sheet_of(monument, local_by_name) for monument in with_sheets(chosen_marks(choices))]
    contents = Contents(choices, sheets)
    parts = [*_quadrant_parts(contents), *_table_parts(contents)]
    runs = list(_runs(parts))

    # The sheet numbers in the contents depend on the front matter's own length, so a first pass measures it.
    previous = _front_matter(contents, local_by_name.values(), {part.section: 0 for part in parts})
    last_page = len(previous.pages) - 1
    starts: dict[str, int] = {}
    sections_on: dict[int, dict[str, None]] = defaultdict(dict, {1: {_DATUM_STATEMENT: None}})
    body = []
    for done, run in enumerate(runs, 1):
        pdf = _render_run(contents, run, _used(previous), starts)
        for index, part in enumerate(run):
            first, last = (last_page + _page_of(pdf, f"{edge}-{index}") for edge in ("start", "end"))
            starts.setdefault(part.section, first)
            for page in range(first, last + 1):
                sections_on[page][part.section] = None
        body.append(pdf)
        previous = pdf
        last_page += len(pdf.pages) - 1
        report(75 * done // len(runs))

    book = PdfWriter()
    for page_of_front in _front_matter(contents, local_by_name.values(), starts).pages:
        book.add_page(page_of_front)
    for pdf in body:
        book.pages[-1].merge_page(pdf.pages[0])
        for later_page in pdf.pages[1:]:
            book.add_page(later_page)
    for section, start in {_DATUM_STATEMENT: 1, **starts}.items():
        book.add_outline_item(title=section, page_number=start)
    _stamp_title_blocks(contents, book, sections_on, report)
    book.add_metadata({"/Title": choices["title"]})
    file = io.BytesIO()
    book.write(file)
    return file.getvalue(), len(book.pages)


def _stamp_title_blocks(
    contents: Contents,
    book: PdfWriter,
    sections_on: Mapping[int, Iterable[str]],
    report: Callable[[int], None],
) -> None:
    """Lay the title block and "Sheet n of m" over each page. A run knows neither its pages' numbers nor all on them."""
    total = len(book.pages)
    for indexes in _in_runs(range(total), 50):
        pages = [(index + 1, " · ".join(sections_on.get(index, ()))) for index in indexes]
        overlay = _render(contents, "title_blocks", pages=pages, total=total)
        for index, page in zip(indexes, overlay.pages, strict=True):
            book.pages[index].merge_page(page)
            book.pages[index].compress_content_streams()
        report(75 + 24 * (indexes[-1] + 1) // total)

"""Excel workbooks, read and written."""

import io
import re
import warnings
import zipfile
from dataclasses import replace
from typing import IO, Any

import openpyxl
import polars as pl
from openpyxl.cell import WriteOnlyCell

from surveycalc.errors import InputError, listed, quoted
from surveycalc.formats.stated_system import LABELS, StatedSystem, read_stated_system, system_values
from surveycalc.formats.table.cells import SHEET, has_numbers
from surveycalc.formats.table.delimited import MOST_COLUMNS, read_delimited
from surveycalc.formats.table.layout import NoPoints
from surveycalc.formats.table.model import Hints, Table
from surveycalc.formats.text import require_count, require_size
from surveycalc.formats.write.listing import PLACES, Listing
from surveycalc.formats.xml_text import legal

_MOST_ROWS = 1_048_575
_LINE_BREAK = "\u2028"
_SYSTEM_SHEET = "System"


def read_xlsx(data: bytes, hints: Hints) -> Table:
    """The first sheet that holds points."""
    sheets = sheet_texts(data)
    for title, text in sheets:
        try:
            table = read_delimited(text, hints, SHEET)
        except NoPoints:
            continue
        others = [quoted(other) for other, _ in sheets if other not in (title, _SYSTEM_SHEET)]
        notes = [f"The sheet {quoted(title)} was read, and not {listed(others)}."] if others else []
        cells = [series.str.replace_all(_LINE_BREAK, "\n", literal=True) for series in table.cells]
        return replace(
            table,
            kind="Excel workbook",
            cells=cells,
            notes=table.notes + notes,
            stated_system=_stated_system(dict(sheets).get(_SYSTEM_SHEET, "")),
        )
    raise InputError("No sheet of the workbook has points: a name, a northing and an easting in each row.")


def _stated_system(sheet_text: str) -> StatedSystem:
    """The System sheet has a sentence, and under it rows of a label and a value."""
    values = {}
    other_lines = []
    for line in sheet_text.split("\n"):
        label, _, value = line.partition(SHEET)
        if label in LABELS:
            values[label] = value.partition(SHEET)[0].strip()
        else:
            other_lines.append(line)
    return read_stated_system("\n".join(other_lines), values)


def sheet_texts(data: bytes) -> list[tuple[str, str]]:
    """Each visible sheet's title, and its rows as delimited text."""
    sheets = []
    size = 0
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:  # a member never unpacks past its declared size
            require_size(sum(member.file_size for member in archive.infolist()), "Unpacked, the workbook")
        with warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                if sheet.sheet_state != "visible":
                    continue
                sheet.reset_dimensions()
                lines = []
                for row in sheet.iter_rows():
                    if len(row) > MOST_COLUMNS and any(cell.value is not None for cell in row[MOST_COLUMNS:]):
                        raise InputError(f"The workbook is past the limit of {MOST_COLUMNS} columns.")
                    lines.append(_line([_text(cell) for cell in row[:MOST_COLUMNS]]))
                    size += len(lines[-1])  # one shared string can fill every cell
                    require_size(size, "Unpacked, the workbook")
                    require_count(len(lines))
                if any(lines):
                    sheets.append((sheet.title, "\n".join(lines)))
    except InputError:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged file
        raise InputError(
            "The file is not a readable .xlsx workbook. Save it again as .xlsx or CSV."
        ) from None
    return sheets


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int) and re.fullmatch("00+", cell.number_format or ""):
        return f"{value:0{len(cell.number_format)}d}"  # 7, shown as 007
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else re.sub(r"\r\n?|\n", _LINE_BREAK, str(value))


def _line(cells: list[str]) -> str:
    """Cells that look like a comment or a guarded formula are guarded, as a sheet's text is always literal."""
    if cells and cells[0][:1] in tuple("#!;/") and has_numbers(cells[1:]):
        return SHEET.join(["'" + cells[0], _line(cells[1:])])
    return SHEET.join(
        re.sub(r"^'+[=+\-@#!;/]", r"'\g<0>", cell) if cell[:1] == "'" else cell for cell in cells
    ).rstrip(SHEET)


def write_xlsx(listing: Listing, stream: IO[bytes]) -> None:
    if len(listing) > _MOST_ROWS:
        raise InputError(f"A workbook holds at most {_MOST_ROWS:,} points. Choose CSV.")
    book = openpyxl.Workbook(write_only=True)
    points = book.create_sheet("Points")
    system = book.create_sheet(_SYSTEM_SHEET)

    def cell(text: str, places: int | None = None) -> Any:
        if not text:
            return None
        written = WriteOnlyCell(points, legal(text) if places is None else float(text))
        if places is None:
            written.data_type = "s"  # never a formula
            written.number_format = "@"
        else:
            written.number_format = "0." + "0" * places
        return written

    points.freeze_panes = "A2"
    points.sheet_format.defaultColWidth = 22
    points.append([cell(heading) for heading in listing.labeled_headings()])
    places = [
        None if isinstance(values, pl.Series) else PLACES[heading] for heading, values in listing.columns
    ]
    for row in listing.rows():
        points.append(list(map(cell, row, places)))
    system.append([cell(listing.frame.description if listing.frame else "")])
    if listing.frame and listing.frame.system:
        for label, value in system_values(listing.frame).items():
            system.append([cell(label), cell(value)])
    book.save(stream)

"""The one way in for a file of points. A file's kind is told from its content, never from its name."""

from collections.abc import Callable

from surveycalc.errors import InputError
from surveycalc.formats import landxml
from surveycalc.formats.ngs import data_explorer, datasheet, opus
from surveycalc.formats.table.delimited import read_delimited
from surveycalc.formats.table.model import Hints, Table
from surveycalc.formats.table.points import Points, interpret
from surveycalc.formats.text import decode, require_size
from surveycalc.formats.xml_text import has_root

_READERS: tuple[tuple[Callable[[str], bool], Callable[[str, Hints], Table]], ...] = (
    (lambda head: has_root(head, "LandXML"), landxml.read_landxml),
    (lambda head: has_root(head, "OPUS_SOLUTION"), opus.read_solutions),
    (data_explorer.is_json, data_explorer.read_data_explorer),
    (datasheet.is_datasheet, datasheet.read_datasheets),
    (opus.is_report, opus.read_reports),
)
_UNREAD = {
    b"%PDF": "A PDF is not read. Copy its text and paste that.",
    b"\xd0\xcf\x11\xe0": "An .xls or password-protected workbook is not read. Save it as .xlsx or CSV.",
}


def read_table(data: bytes, hints: Hints) -> Table:
    require_size(len(data))
    if data[:4] in _UNREAD:
        raise InputError(_UNREAD[data[:4]])
    if data.startswith(b"PK\x03\x04"):
        from surveycalc.formats.xlsx import read_xlsx

        return read_xlsx(data, hints)
    text = decode(data)
    head = text[:50_000]
    if reader := next((read for recognizes, read in _READERS if recognizes(head)), None):
        return reader(text, hints)
    if head.lstrip().lower().startswith(("<?xml", "<!doctype", "<html")):
        raise InputError("This XML or web page is not LandXML, an OPUS solution or an NGS datasheet.")
    return read_delimited(text, hints)


def read_points(data: bytes, hints: Hints) -> Points:
    """The file as understood. Bad cells are in the result's `problems`, so that all are reported at once."""
    return interpret(read_table(data, hints), hints)


def table_text(data: bytes) -> str:
    """A table that is not of points, as delimited text: the file's own, or a workbook's first sheet."""
    if data.startswith(b"PK\x03\x04"):
        from surveycalc.formats.xlsx import sheet_texts

        return "".join(text for _, text in sheet_texts(data)[:1])
    return decode(data)

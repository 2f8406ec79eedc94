"""A table as columns and rows of cells."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from django.utils.html import format_html
from django.utils.safestring import SafeString

Record = Mapping[str, Any]
"""Stored results or inputs. A signed revision is never recomputed, so an old one may lack a newer figure."""


@dataclass(frozen=True)
class Styled:
    """A cell with markup, and the plain text that a fixed-width listing shows for it."""

    text: str
    html: SafeString


Cell = str | tuple[str, ...] | Styled
"""Text that is not yet escaped. A tuple has one string for each line."""


@dataclass(frozen=True)
class Column:
    heading: Cell
    _: KW_ONLY
    is_text: bool = False
    """Text is aligned left, as the first column always is. Figures are aligned right."""
    wraps: bool = False
    """In HTML, its cells may run over several lines."""


@dataclass(frozen=True)
class Row:
    cells: Sequence[Cell]
    _: KW_ONLY
    is_bold: bool = False


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Row]
    _: KW_ONLY
    css_class: str = ""


def coordinate_columns(surface: str, unit: str) -> list[Column]:
    """Northing and easting. `surface` is "Grid", or the project's name for its ground coordinates."""
    return [Column((f"{surface} northing", f"({unit})")), Column((f"{surface} easting", f"({unit})"))]


def verdict(passed: bool) -> Styled:
    text = "Pass" if passed else "Fail"
    return Styled(text, format_html('<span class="status {}">{}</span>', text.lower(), text))

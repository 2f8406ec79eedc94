"""Keeping text such as -L- from being run as a formula when a CSV file is opened in a spreadsheet.

An apostrophe goes in front, and comes off when the file is read back. Text that would read back as a
comment, or that already looks guarded, gets one too. A plain negative number needs none.
"""

import polars as pl

_RISKY = r"'*[=+\-@#!;/\t\r]"


def guard(cells: pl.Series) -> pl.Series:
    risky = cells.str.contains(f"^{_RISKY}")
    if not risky.any():
        return cells
    risky &= ~cells.str.contains(r"^-\d+(\.\d+)?$")
    return ("'" + cells).zip_with(risky, cells).alias(cells.name)


def unguard(cells: pl.Series) -> pl.Series:
    return cells.str.replace(f"^'({_RISKY})", "${1}") if cells.str.starts_with("'").any() else cells

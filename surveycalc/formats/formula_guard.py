"""Keeping text such as =1+1 from being run as a formula when a CSV file is opened in a spreadsheet.

An apostrophe goes in front, and comes off when the file is read back. Text that would read back as a
comment, or that already looks guarded, gets one too. A plain negative number needs none.
"""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # Polars is slow to load, and some commands write CSV without it
    import polars as pl

_RISKY = r"'*[=+\-@#!;/\t\r]"
_NUMBER = r"-\d+(\.\d+)?"
_HARMLESS = r"-[A-Za-z]\w*-[\w .+]*|[#!;/].*"
"""An alignment's name, such as -L- or -Y1- 10+00, can call no function. What looks like a comment is only text."""


def guard_text(text: str, *, keep_names: bool = False) -> str:
    """`keep_names` leaves alone what is harmless, for output that shows a file as it was understood."""
    if not re.match(_RISKY, text) or re.fullmatch(_NUMBER, text):
        return text
    if keep_names and re.fullmatch(_HARMLESS, text):
        return text
    return f"'{text}"


def guard(cells: "pl.Series", *, keep_names: bool = False) -> "pl.Series":
    risky = cells.str.contains(f"^{_RISKY}")
    if not risky.any():
        return cells
    return cells.replace(
        {text: guard_text(text, keep_names=keep_names) for text in cells.filter(risky).unique()}
    )


def unguard(cells: "pl.Series") -> "pl.Series":
    return cells.str.replace(f"^'({_RISKY})", "${1}") if cells.str.starts_with("'").any() else cells

"""What every reader produces: columns of text, and what each one holds."""

from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from surveycalc.formats.columns import Column


@dataclass(frozen=True)
class Hints:
    """What the user knows about a file that it may not say itself."""

    order: str = ""
    """PENZD, for a file without a header; or column names with commas between, which overrule a header."""
    decimal: str = ""
    """ "point" or "comma"."""
    frame: str = ""
    """ "grid" or "ground": which coordinates are wanted."""


@dataclass(frozen=True)
class Table:
    kind: str
    columns: list[Column]
    cells: list[pl.Series]
    """One series of trimmed text for each column; an empty cell is ""."""
    rows: NDArray[np.int64]
    """Each point's row in the file, counted from 1."""
    notes: list[str] = field(default_factory=list)
    """What was skipped or assumed."""
    faults: dict[int, str] = field(default_factory=dict)
    """By index, the rows that could not be divided into cells."""

    def place(self, index: int) -> str:
        return f"Row {self.rows[index]}"

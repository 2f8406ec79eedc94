"""What every reader produces: columns of text, and what each one holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from surveycalc.formats.stated_system import StatedSystem
from surveycalc.formats.table.columns import Column


@dataclass(frozen=True)
class Hints:
    """What the user knows about a file that it may not say itself."""

    order: str = ""
    """PENZD, for a file without a header; or column names with commas between, which overrule a header."""
    decimal: str = ""
    """ "point" or "comma"."""
    frame: str = ""
    """ "grid" or "ground": which coordinates are wanted."""
    zone: str = ""
    """The NGS code of the zone to take, where a mark is published in several."""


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
    skipped_title: str = ""
    """The one of the `notes` that reports rows skipped above the points, if any were."""
    noun: str = "Row"
    """What a message calls one point of the file."""
    has_fixed_columns: bool = False
    """Whether the format itself says what each value is, so that there is nothing to correct."""
    is_from_ngs: bool = False
    stated_system: StatedSystem = field(default_factory=StatedSystem)
    """What a file that we wrote says of its own system."""
    records: Sequence[Mapping[str, str]] = ()
    """Each point as its reader found it, with whatever has no column."""

    def place(self, index: int) -> str:
        return f"{self.noun} {self.rows[index]}"


def table_of_records(
    kind: str, noun: str, columns: Sequence[Column], records: Sequence[Mapping[str, str]], notes: list[str]
) -> Table:
    """A table from records keyed by heading, without the columns that none of them fills."""
    cells = [
        pl.Series([record.get(column.heading, "").strip() for record in records], dtype=pl.String)
        for column in columns
    ]
    kept = [index for index, series in enumerate(cells) if (series != "").any()]
    return Table(
        kind=kind,
        columns=[columns[index] for index in kept],
        cells=[cells[index] for index in kept],
        rows=np.arange(1, len(records) + 1),
        notes=notes,
        noun=noun,
        has_fixed_columns=True,
        records=records,
    )

"""Writing points as CSV."""

import codecs
import csv
import io
from collections.abc import Sequence
from typing import IO

import polars as pl

from surveycalc.formats.formula_guard import guard
from surveycalc.formats.listing import Listing


def write_csv(
    listing: Listing, stream: IO[bytes], headings: Sequence[str] = (), *, guarded: bool = True
) -> None:
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(
        guard(pl.Series(headings or [name for name, _ in listing.columns]))
    )
    stream.write(header.getvalue().encode())
    for block in listing.blocks():
        texts = [guard(cells) if guarded else cells for cells in block if cells.dtype == pl.String]
        text = io.BytesIO()
        block.with_columns(cells.set(cells == "", None) for cells in texts).write_csv(
            text, include_header=False
        )
        stream.write(text.getbuffer())


def write_labelled_csv(listing: Listing, stream: IO[bytes]) -> None:
    """CSV to hand on. Excel needs the byte-order mark to read anything but ASCII, and other programs dislike it."""
    texts = (values for _, values in listing.columns if isinstance(values, pl.Series))
    if any(cells.str.contains(r"[^\x00-\x7f]").any() for cells in texts):
        stream.write(codecs.BOM_UTF8)
    write_csv(listing, stream, listing.labelled_headings())

"""Writing points as CSV."""

import codecs
import csv
import io
from collections.abc import Sequence
from typing import IO, cast

import polars as pl

from surveycalc.formats.formula_guard import guard
from surveycalc.formats.write.listing import Listing


class _WatchedStream:
    """Keeps the error that a stream raises, as Polars turns every one into a plain OSError without its number."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream
        self.error: OSError | None = None

    def write(self, data: bytes) -> int:
        try:
            count = self.stream.write(data)
            self.stream.flush()
        except OSError as error:
            self.error = error
            raise
        return count

    def flush(self) -> None:
        """Every write is flushed already."""


def write_csv(
    listing: Listing, stream: IO[bytes], headings: Sequence[str] = (), *, keep_names: bool = False
) -> None:
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(
        guard(pl.Series(headings or [name for name, _ in listing.columns]))
    )
    stream.write(header.getvalue().encode())
    stream.flush()
    table = listing.printed(lambda cells: guard(cells, keep_names=keep_names))
    # An empty string would be written as "", and a missing one as nothing.
    texts = [name for name, kind in table.collect_schema().items() if kind == pl.String]
    table = table.with_columns(pl.when(pl.col(name) != "").then(pl.col(name)) for name in texts)
    watched = _WatchedStream(stream)
    try:
        table.sink_csv(cast(IO[bytes], watched), include_header=False)
    except OSError as error:
        raise watched.error or error from None


def write_labeled_csv(listing: Listing, stream: IO[bytes]) -> None:
    """CSV to hand on. Excel needs the byte-order mark to read anything but ASCII, and other programs dislike it."""
    texts = (values for _, values in listing.columns if isinstance(values, pl.Series))
    if any(cells.str.contains(r"[^\x00-\x7f]").any() for cells in texts):
        stream.write(codecs.BOM_UTF8)
    write_csv(listing, stream, listing.labeled_headings())

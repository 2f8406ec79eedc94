"""Writing points as CSV."""

import csv
import io
from typing import IO

import polars as pl

from surveycalc.formats.formula_guard import guard
from surveycalc.formats.listing import PLACES, Listing, printed

_BLOCK = 200_000


def write_csv(listing: Listing, stream: IO[bytes]) -> None:
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(
        guard(pl.Series([heading for heading, _ in listing.columns]))
    )
    stream.write(header.getvalue().encode())
    for start in range(0, len(listing.columns[0][1]), _BLOCK):
        block = {}
        for index, (heading, values) in enumerate(listing.columns):
            if isinstance(values, pl.Series):
                block[str(index)] = guard(values.slice(start, _BLOCK)).replace("", None)
            else:
                block[str(index)] = printed(values[start : start + _BLOCK], PLACES[heading])
        text = io.BytesIO()
        pl.DataFrame(block).write_csv(text, include_header=False)
        stream.write(text.getbuffer())

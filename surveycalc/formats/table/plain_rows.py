"""The fast way through delimited text that has nothing to be careful about."""

import polars as pl

from surveycalc.formats.table.columns import NUMERIC
from surveycalc.formats.table.layout import COMMENT, Layout


def plain_cells(text: str, delimiter: str, layout: Layout, lines: int) -> list[pl.Series] | None:
    """Each column's cells if every line under the header is one plain point; otherwise None."""
    if delimiter not in ",;\t|" or '"' in text:
        return None
    first_line = text[:1_000_000].split("\n", layout.first + 1)[layout.first : layout.first + 1]
    width = min(len(layout.columns), "".join(first_line).count(delimiter) + 1)
    schema = {str(index): pl.String for index in range(width)}
    try:
        table = pl.read_csv(
            text.encode(),
            has_header=False,
            separator=delimiter,
            quote_char=None,
            skip_lines=layout.first,
            schema=schema,
        )
    except pl.exceptions.PolarsError:  # a row has more cells than the first
        return None
    padded = not text.isascii() or any(space in text for space in " \t\v\f" if space != delimiter)
    table = table.select((pl.all().str.strip_chars() if padded else pl.all()).fill_null(""))
    table = table.with_columns(pl.lit("").alias(str(index)) for index in range(width, len(layout.columns)))
    # A blank row, a repeated header, or a coordinate cut at a comma would each fail the first test.
    number = next(index for index, column in enumerate(layout.columns) if column.role in NUMERIC)
    plain = pl.nth(number).str.contains(r"^-?[0-9]+\.[0-9]") & ~pl.nth(0).str.contains(f"^{COMMENT}")
    if len(table) != lines - layout.first or not len(table) or not table.select(plain.all()).item():
        return None
    return table.get_columns()

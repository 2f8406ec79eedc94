import html

import pytest

from projects.documents.tables.render import render_table
from projects.documents.tables.table import Column, Row, Table, verdict

COLUMNS = [Column("Point"), Column(("Northing", "(m)")), Column("Remark", is_text=True, wraps=True)]


def table_of(count, *first_rows):
    filler = [Row(["P", "1.000", ""])] * (count - len(first_rows))
    return Table(COLUMNS, [*first_rows, *filler])


@pytest.mark.parametrize(
    ("count", "for_pdf", "kind"), [(149, True, "figures"), (150, True, "listing"), (150, False, "figures")]
)
def test_only_a_pdf_lists_a_table_of_over_150_rows_with_its_head(count, for_pdf, kind):
    assert render_table(table_of(count), for_pdf=for_pdf).startswith(f'<table class="{kind}">')


@pytest.mark.parametrize("for_pdf", [True, False])
def test_typed_text_is_escaped(for_pdf):
    printed = render_table(table_of(200, Row(["<i>", "1", ("<i>", "a & b")])), for_pdf=for_pdf)
    assert "<i>" not in printed
    assert printed.count("&lt;i&gt;") == 2
    assert "a &amp; b" in printed


def test_a_listing_aligns_text_left_and_figures_right():
    rows = Row(["A\u202eB", "12.500", "two\n lines"], is_bold=True), Row([verdict(True), ("1.0", "22.0"), ""])
    printed = render_table(table_of(200, *rows), for_pdf=True)
    assert "<th>Point  Northing  Remark\n            (m)</th>" in printed
    assert "<td><b>AB       12.500  two lines</b>\nPass        1.0\n           22.0\n" in printed


def test_a_listing_wraps_long_text_to_the_sheet():
    printed = render_table(table_of(200, Row(["A", "1.000", "word " * 60])), for_pdf=True)
    first_block = html.unescape(printed.split("<td>")[1].split("</td>")[0])
    assert printed.startswith('<table class="listing small">')
    assert first_block.count("word") == 60
    assert max(len(line) for line in first_block.splitlines()) <= 130


def test_figures_too_wide_for_a_listing_stay_whole_in_a_table():
    printed = render_table(table_of(200, Row(["A", "9" * 130, ""])), for_pdf=True)
    assert f"<td>{'9' * 130}</td>" in printed

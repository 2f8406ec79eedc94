"""Points as text for the clipboard, which a spreadsheet pastes into columns."""

from surveycalc.formats.formula_guard import guard_text
from surveycalc.formats.write.listing import Listing


def tab_separated(listing: Listing) -> str:
    rows = [listing.labeled_headings(), *listing.rows()]
    return "\n".join("\t".join(guard_text(" ".join(cell.split())) for cell in row) for row in rows)

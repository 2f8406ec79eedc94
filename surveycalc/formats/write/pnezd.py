"""PNEZD text for a data collector: no header, no quotes, no other columns."""

import re
from typing import IO

from surveycalc.formats.text import one_line
from surveycalc.formats.write.listing import Listing


def write_pnezd(listing: Listing, stream: IO[bytes]) -> None:
    listing.plane_frame("PNEZD text")
    for row in listing.pnezd():
        # A collector divides a line at every comma.
        cells = (one_line(re.sub(r"\s*[,\r\n]\s*", " ", cell)) for cell in row)
        stream.write((",".join(cells) + "\r\n").encode())

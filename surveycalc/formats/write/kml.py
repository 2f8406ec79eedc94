"""Points as KML, lying on the ground."""

from typing import IO

from surveycalc.formats.write.listing import Listing
from surveycalc.formats.xml_text import escaped


def write_kml(listing: Listing, stream: IO[bytes]) -> None:
    headings = [escaped(heading) for heading in listing.labeled_headings()]
    stream.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n'
        # A description is HTML inside XML, so it is escaped twice.
        f"<description>{escaped(escaped(listing.map_description))}</description>\n".encode()
    )
    for row, (longitude, latitude) in zip(listing.rows(), listing.map_positions(), strict=True):
        data = "".join(
            f'<Data name="{heading}"><value>{escaped(cell)}</value></Data>'
            for heading, cell in zip(headings[1:], row[1:], strict=True)
            if cell
        )
        stream.write(
            f"<Placemark><name>{escaped(row[0])}</name><ExtendedData>{data}</ExtendedData>"
            f"<Point><coordinates>{longitude:.10f},{latitude:.10f}</coordinates></Point></Placemark>\n".encode()
        )
    stream.write(b"</Document></kml>\n")

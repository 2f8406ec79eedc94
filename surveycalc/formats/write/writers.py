"""The formats that points are written in. Each module is imported only when it is used."""

from dataclasses import dataclass
from importlib import import_module
from typing import IO

from surveycalc.formats.write.listing import Listing


@dataclass(frozen=True)
class Writer:
    label: str
    suffix: str
    media_type: str
    module: str
    function: str

    def write(self, listing: Listing, stream: IO[bytes]) -> None:
        getattr(import_module(f"surveycalc.formats.{self.module}"), self.function)(listing, stream)


WRITERS = {
    "csv": Writer("CSV", "csv", "text/csv; charset=utf-8", "write.csv_file", "write_labeled_csv"),
    "pnezd": Writer(
        "PNEZD text for a data collector", "txt", "text/plain; charset=utf-8", "write.pnezd", "write_pnezd"
    ),
    "xlsx": Writer(
        "Excel",
        "xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "xlsx",
        "write_xlsx",
    ),
    "landxml": Writer("LandXML", "xml", "application/xml", "landxml", "write_landxml"),
    "dxf": Writer("DXF", "dxf", "application/dxf", "write.dxf", "write_dxf"),
    "geojson": Writer("GeoJSON", "geojson", "application/geo+json", "write.geojson", "write_geojson"),
    "kml": Writer("KML", "kml", "application/vnd.google-earth.kml+xml", "write.kml", "write_kml"),
}

"""Points as GeoJSON, in longitude and latitude whatever system their columns are in."""

import json
from typing import IO

import polars as pl

from surveycalc.formats.write.listing import Listing


def _number(cell: str) -> float | None:
    return float(cell) if cell else None


def write_geojson(listing: Listing, stream: IO[bytes]) -> None:
    headings = listing.labeled_headings()
    numeric = [not isinstance(values, pl.Series) for _, values in listing.columns]
    stream.write(
        f'{{"type": "FeatureCollection", "description": {json.dumps(listing.map_description)}, "features": ['.encode()
    )
    for index, (row, (longitude, latitude)) in enumerate(
        zip(listing.rows(), listing.map_positions(), strict=True)
    ):
        values = [_number(cell) if is_number else cell for cell, is_number in zip(row, numeric, strict=True)]
        feature = {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [longitude, latitude]},
            "properties": dict(zip(headings, values, strict=True)),
        }
        stream.write(f"{',' if index else ''}\n{json.dumps(feature)}".encode())
    stream.write(b"\n]}\n")

"""Computed points, ready to be written in any format."""

from dataclasses import dataclass, field

import polars as pl

from surveycalc.geodesy.units import Floats

PLACES = {
    **dict.fromkeys(
        ("northing", "easting", "elevation", "ellipsoid_height", "geoid_height", "distortion_ppm"), 4
    ),
    **dict.fromkeys(
        ("latitude", "longitude", "convergence", "scale_factor", "elevation_factor", "combined_factor"), 10
    ),
}


@dataclass(frozen=True)
class Listing:
    columns: list[tuple[str, Floats | pl.Series]]
    """Headings with numbers (NaN for an empty cell) or text. Headings of numbers are keys of PLACES."""
    warnings: list[str] = field(default_factory=list)


def printed(values: Floats, places: int) -> pl.Series:
    """Numbers as exact decimals, so that each prints with all its places."""
    return pl.Series(values, nan_to_null=True).cast(pl.Decimal(38, places))

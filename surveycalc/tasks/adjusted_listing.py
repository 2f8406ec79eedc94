"""The adjusted points of a traverse or a network, as a listing to hand on."""

from collections.abc import Mapping, Sequence
from typing import Any

import polars as pl

from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.numbers import fixed
from surveycalc.ground.system import GroundSystem


def adjusted_listing(points: Sequence[Mapping[str, Any]], system: GroundSystem) -> Listing:
    """From stored rows. Each heading says grid or ground, and its unit. A network's points add their precision."""
    unit = system.ground_unit
    columns = {"name": [point["name"] for point in points]}
    for surface, surface_unit in (("grid", system.grid_unit), ("ground", unit)):
        for index, axis in enumerate(("northing", "easting")):
            columns[f"{surface}_{axis}_{surface_unit}"] = [
                fixed(point[surface][index], 4) for point in points
            ]
    columns[f"elevation_{unit}"] = [
        "" if point["elevation_m"] is None else fixed(unit.from_meters(point["elevation_m"]), 4)
        for point in points
    ]
    if all(point.get("sigmas") for point in points):
        for heading, key, index, places in (
            (f"sigma_northing_{unit}", "sigmas", 0, 4),
            (f"sigma_easting_{unit}", "sigmas", 1, 4),
            (f"ellipse_95_major_{unit}", "ellipse", 0, 4),
            (f"ellipse_95_minor_{unit}", "ellipse", 1, 4),
            ("ellipse_azimuth_degrees", "ellipse", 2, 0),
        ):
            columns[heading] = [fixed(point[key][index], places) for point in points]
        columns["is_control"] = ["yes" if point["is_control"] else "no" for point in points]
    return Listing([(heading, pl.Series(cells, dtype=pl.String)) for heading, cells in columns.items()])

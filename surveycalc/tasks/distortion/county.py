"""A county as the area of a study."""

import json

import numpy as np
import shapely

from surveycalc.errors import InputError
from surveycalc.geodesy.counties.outlines import county_rings
from surveycalc.geodesy.counties.table import County


def county_geojson(county: County) -> str:
    """Its outline, as an uploaded area would give it."""
    land: list[shapely.Geometry] = []
    holes: list[shapely.Geometry] = []
    for ring in county_rings(county):
        if len(ring.latitude) >= 4:
            corners = np.column_stack([ring.longitude, ring.latitude]).round(5)
            (holes if ring.is_hole else land).append(shapely.make_valid(shapely.Polygon(corners)).buffer(0))
    outline = shapely.union_all(land)
    for hole in holes:
        outline = outline.difference(hole)
    if outline.is_empty:
        raise InputError(f"{county.title} is too small for the built-in outlines. Give its area as GeoJSON.")
    return json.dumps(shapely.geometry.mapping(outline))

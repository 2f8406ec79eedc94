"""An area from a GeoJSON file."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from surveycalc.distortion.area import Area, buffered, extent_of
from surveycalc.errors import InputError, quoted
from surveycalc.formats.text import decode

_GEOGRAPHIC = re.compile(r".*(CRS:?8[34]|\D(4326|4269|6318|4152|4759))")


def _shapes(node: Any) -> Iterator[Area]:
    if node is None:
        return
    crs = node.get("crs") or {}
    name = str(crs.get("properties", {}).get("name", ""))
    if name and not _GEOGRAPHIC.fullmatch(name):
        raise InputError(f"The area is in {quoted(name)}. Export it in longitude and latitude.")
    if node["type"] == "Feature":
        yield from _shapes(node["geometry"])
    elif members := {"FeatureCollection": "features", "GeometryCollection": "geometries"}.get(node["type"]):
        for member in node[members]:
            yield from _shapes(member)
    else:
        yield shapely.force_2d(shape(node))


def read_area(data: bytes, buffer_m: float | None = None) -> Area:
    """All the file's polygons as one area. With a buffer, its lines and points count too."""
    text = decode(data)
    try:
        with np.errstate(invalid="ignore"):
            shapes = [found for found in _shapes(json.loads(text)) if not found.is_empty]
    except InputError:
        raise
    except (
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        ArithmeticError,
        RecursionError,
        ShapelyError,
    ):
        raise InputError(
            "The area is not GeoJSON. Export a polygon as GeoJSON, in longitude and latitude."
        ) from None
    x, y = np.abs(shapely.get_coordinates(shapes)).T
    if not (np.all(x <= 180) and np.all(y <= 90)):
        swapped = np.all(y <= 180) and np.all(x <= 90)
        raise InputError(
            "The area has latitude before longitude; GeoJSON has longitude first."
            if swapped
            else "The area's coordinates are not longitudes and latitudes. Export it in those."
        )
    if buffer_m is None and any(shapely.get_dimensions(found) < 2 for found in shapes):
        raise InputError("The area has lines or points. Give a buffer round them, or leave only polygons.")
    area = shapely.union_all(shapely.make_valid(shapes)) if shapes else shapely.Polygon()
    if buffer_m is not None and shapes:
        area = buffered(area, buffer_m)
    if not area.area:
        raise InputError("The area is empty.")
    area = shapely.union_all([part for part in shapely.get_parts(area) if part.area])
    extent_of(area)
    return area

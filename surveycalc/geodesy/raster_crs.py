"""A terrain model's coordinate system: where a position falls in it, and what its heights are."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyproj
from pyproj.exceptions import CRSError, ProjError

from surveycalc.errors import InputError
from surveycalc.geodesy.units import Floats


@dataclass(frozen=True)
class RasterCrs:
    name: str
    x: Floats
    y: Floats
    meters_a_unit: float
    """Of x and y; zero where they are angles."""
    height_unit: str
    is_ellipsoidal: bool


@lru_cache(maxsize=16)
def _from_nad83(plane: pyproj.CRS) -> pyproj.Transformer:
    return pyproj.Transformer.from_crs("EPSG:4269", plane, always_xy=True)


def in_raster_crs(wkt: str, latitude: Floats, longitude: Floats) -> RasterCrs:
    """NAD 83 positions in the model's system. Whatever shift PROJ applies is good enough to pick a cell."""
    try:
        crs = pyproj.CRS(wkt)
        plane = crs.to_2d()
        move = _from_nad83(plane)
    except (CRSError, ProjError):
        raise InputError(
            "The terrain model's coordinate system is not tied to the earth. Assign it one."
        ) from None
    # pyproj takes an array of one for a scalar, so one more point goes with every call.
    x, y = move.transform(np.append(longitude, longitude[0]), np.append(latitude, latitude[0]))
    up = next((axis for axis in crs.axis_info if axis.direction == "up"), None)
    size = float(plane.axis_info[0].unit_conversion_factor) if plane.is_projected else 0
    return RasterCrs(
        name=crs.name,
        x=x[:-1],
        y=y[:-1],
        meters_a_unit=size,
        height_unit=up.unit_name if up else "",
        is_ellipsoidal=bool(up) and not crs.is_compound,
    )

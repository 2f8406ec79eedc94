"""An area on the earth: polygons whose x is longitude and y latitude."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.affinity import scale
from shapely.geometry.base import BaseGeometry

from surveycalc.errors import InputError
from surveycalc.geodesy.ellipsoid import GRS80
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.units import MILE_M

Area = BaseGeometry
Rings = list[list[list[list[float]]]]
"""An area as plain data: the coordinates of a GeoJSON MultiPolygon."""

_WIDEST_DEGREES = 30
_WIDEST_BUFFER_M = 50 * MILE_M


def meters_a_degree(latitude: float) -> tuple[float, float]:
    """Northwards and eastwards."""
    north = GRS80.gaussian_radius(np.array(latitude))
    east = GRS80.parallel_radius(np.array(latitude))
    # The Gaussian radius is √(MN), and the parallel's N cos φ.
    meridian = float(north) ** 2 * math.cos(math.radians(latitude)) / float(east)
    return math.radians(meridian), math.radians(float(east))


def extent_of(area: Area) -> Extent:
    west, south, east, north = area.bounds
    if max(east - west, north - south) > _WIDEST_DEGREES or max(north, -south) > 85:
        raise InputError(
            f"The area is over {_WIDEST_DEGREES}° across, crosses the 180th meridian, or nears a pole."
        )
    return Extent(south, north, west, east)


def buffered(shape: Area, distance_m: float) -> Area:
    if not 1 <= distance_m <= _WIDEST_BUFFER_M:
        raise InputError("The buffer must be between 1 m (3.3 feet) and 50 miles.")
    north, east = meters_a_degree(float(extent_of(shape).center[0][0]))
    grown = shapely.buffer(scale(shape, east, north, origin=(0, 0)), distance_m)
    return scale(grown, 1 / east, 1 / north, origin=(0, 0))


def round_points(positions: Sequence[tuple[float, float]], distance_m: float) -> Area:
    """A buffer round the convex hull of latitudes and longitudes."""
    return buffered(shapely.MultiPoint([(east, north) for north, east in positions]).convex_hull, distance_m)


def rings_of(area: Area) -> Rings:
    """Thinned to a two-thousandth of the area's size, which no map or cell shows."""
    west, south, east, north = area.bounds
    thinned = shapely.simplify(area, min(east - west, north - south) / 2000)
    return [
        [np.round(shapely.get_coordinates(ring), 8).tolist() for ring in shapely.get_rings(polygon)]
        for polygon in shapely.get_parts(thinned)
    ]


def area_of(rings: Rings) -> Area:
    return shapely.MultiPolygon([shapely.Polygon(polygon[0], polygon[1:]) for polygon in rings])

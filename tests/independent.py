"""Expected values from PROJ and from closed formulas. Nothing here imports surveycalc."""

import math

import pyproj

NORTH_CAROLINA = 32119  # EPSG's code of zone 3200, in meters
MILE_M = 5280 * 0.3048
GRS80 = pyproj.Geod(ellps="GRS80")
# Not pyproj.Proj, whose positions in this zone are 0.1 mm from a Transformer's.
_TO_GRID = pyproj.Transformer.from_crs(4269, NORTH_CAROLINA, always_xy=True)
_FACTORS = pyproj.Proj(f"EPSG:{NORTH_CAROLINA}")


def on_grid(latitude, longitude):
    """Northing + i·easting in North Carolina, in meters."""
    easting, northing = _TO_GRID.transform(longitude, latitude)
    return complex(northing, easting)


def geographic(point):
    longitude, latitude = _TO_GRID.transform(point.imag, point.real, direction="INVERSE")
    return latitude, longitude


def scale_at(point):
    latitude, longitude = geographic(point)
    return _FACTORS.get_factors(longitude, latitude).parallel_scale


def gaussian_radius_m(latitude):
    """a√(1 − e²) / (1 − e² sin²φ)."""
    return GRS80.a * math.sqrt(1 - GRS80.es) / (1 - GRS80.es * math.sin(math.radians(latitude)) ** 2)


def ground_distance_m(start, end, ellipsoid_height_m):
    """The geodesic between two grid points, lifted to a height."""
    start_latitude, start_longitude = geographic(start)
    end_latitude, end_longitude = geographic(end)
    geodesic = GRS80.inv(start_longitude, start_latitude, end_longitude, end_latitude)[2]
    return geodesic * (1 + ellipsoid_height_m / gaussian_radius_m((start_latitude + end_latitude) / 2))

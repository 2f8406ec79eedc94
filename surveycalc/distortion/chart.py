"""What a distortion map shows, as plain data."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Any, TypedDict

import numpy as np

from surveycalc.distortion.area import Rings
from surveycalc.distortion.surface import Surface, packed
from surveycalc.geodesy.conformal import Lambert, ObliqueMercator, TransverseMercator
from surveycalc.geodesy.units import Floats
from surveycalc.geodesy.zones import Projection

BAND_PPM = 10
NO_BAND = -32768


class Chart(TypedDict):
    extent: list[float]
    """South, north, west and east."""
    shape: list[int]
    """The rows and columns of `bands`."""
    bands: str
    """Packed 16-bit integers. Band n holds distortion from 10n to 10(n + 1) ppm."""
    rings: Rings
    axis: list[list[float]]
    stations: list[list[Any]]
    """Each station's name, latitude and longitude."""


def chart(
    surface: Surface,
    distortion_ppm: Floats,
    projection: Projection,
    rings: Rings,
    stations: Sequence[tuple[str, float, float]],
) -> Chart:
    """A station is its name, latitude and longitude."""
    bands = np.nan_to_num(
        surface.spread(np.floor(distortion_ppm / BAND_PPM).clip(-30_000, 30_000)), nan=NO_BAND
    )
    return {
        "extent": list(astuple(surface.extent)),
        "shape": list(bands.shape),
        "bands": packed(bands.astype("<i2")),
        "rings": rings,
        "axis": _axis(projection, surface),
        "stations": [list(station) for station in stations],
    }


def _axis(projection: Projection, surface: Surface) -> list[list[float]]:
    """The line of least scale, as longitudes and latitudes. Other kinds of projection have no such line."""
    box = surface.extent
    if isinstance(projection, Lambert):
        return [[box.west - 5, projection.latitude], [box.east + 5, projection.latitude]]
    if isinstance(projection, TransverseMercator):
        return [[projection.longitude, box.south - 5], [projection.longitude, box.north + 5]]
    if not isinstance(projection, ObliqueMercator):
        return []
    north, east = projection.to_grid(np.array([projection.latitude]), np.array([projection.longitude]))
    line = north + 1j * east + np.linspace(-6e5, 6e5, 121) * np.exp(1j * np.radians(projection.skew))
    return [
        [round(x, 6), round(y, 6)]
        for y, x in np.transpose(projection.to_geographic(line.real, line.imag)).tolist()
    ]

"""A map's window in Web Mercator, the projection of map tiles. Page coordinates run right and down."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.ellipsoid import GRS80
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.units import MILE_M, Floats
from surveycalc.register.finding import chords_m

WIDTH = 960
HEIGHT = 600
TILE = 256
ZOOMS = range(2, 20)
REACH_M = MILE_M / 2
"""Cincinnati's goal: no place is farther than this from a monument."""
GAP_CELL = 5
_MOST_PIXELS = 4000


def _world(latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
    """From 0 to 1 on both axes."""
    return (longitude + 180) / 360, 0.5 - np.arcsinh(np.tan(np.radians(latitude))) / math.tau


@dataclass(frozen=True)
class View:
    latitude: float
    longitude: float
    zoom: float
    """A whole number, where there are tiles."""
    width: int = WIDTH
    height: int = HEIGHT

    @classmethod
    def at(
        cls, latitude: float, longitude: float, zoom: float, width: int = WIDTH, height: int = HEIGHT
    ) -> "View":
        """The nearest view that can be drawn."""
        return cls(
            latitude=min(max(latitude, -84), 84),
            longitude=min(max(longitude, -180), 180),
            zoom=min(max(math.floor(zoom), ZOOMS[0]), ZOOMS[-1]),
            width=min(max(width, GAP_CELL), _MOST_PIXELS),
            height=min(max(height, GAP_CELL), _MOST_PIXELS),
        )

    @classmethod
    def filled_by(cls, box: Extent, width: int, height: int, margin: int) -> "View":
        x, y = _world(np.clip([box.north, box.south], -84, 84), np.array([box.west, box.east]))
        across = float(x[1] - x[0]) / (width - 2 * margin)
        down = float(y[1] - y[0]) / (height - 2 * margin)
        latitude = math.degrees(math.atan(math.sinh((0.5 - y.mean()) * math.tau)))
        return cls(
            latitude, (box.west + box.east) / 2, -math.log2(max(across, down, 1e-12) * TILE), width, height
        )

    @classmethod
    def holding(cls, box: Extent) -> "View":
        filled = cls.filled_by(box, WIDTH, HEIGHT, margin=30)
        return cls.at(filled.latitude, filled.longitude, min(filled.zoom, 16))

    @property
    def _scale(self) -> float:
        return TILE * math.pow(2, self.zoom)

    @property
    def corner(self) -> tuple[float, float]:
        """The top left, in pixels from that of the world."""
        x, y = _world(np.array(self.latitude), np.array(self.longitude))
        return float(x) * self._scale - self.width / 2, float(y) * self._scale - self.height / 2

    @property
    def meters_a_pixel(self) -> float:
        return math.tau * float(GRS80.parallel_radius(np.array(self.latitude))) / self._scale

    @property
    def extent(self) -> Extent:
        latitudes, longitudes = self.on_earth(np.array([0.0, self.width]), np.array([self.height, 0.0]))
        south, north = latitudes.tolist()
        west, east = longitudes.tolist()
        return Extent(south, north, max(west, -180), min(east, 180))

    def on_page(self, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
        x, y = _world(latitude, longitude)
        return x * self._scale - self.corner[0], y * self._scale - self.corner[1]

    def on_earth(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        across = (x + self.corner[0]) / self._scale
        down = (y + self.corner[1]) / self._scale
        return np.degrees(np.arctan(np.sinh((0.5 - down) * math.tau))), across * 360 - 180

    def moved(self, right: float = 0, down: float = 0, closer: int = 0) -> "View":
        latitude, longitude = self.on_earth(
            np.array(self.width / 2 + right), np.array(self.height / 2 + down)
        )
        return self.at(float(latitude), float(longitude), self.zoom + closer, self.width, self.height)

    def _tile_range(self, start: float, size: int) -> range:
        return range(
            max(math.floor(start / TILE), 0), min(math.ceil((start + size) / TILE), 1 << int(self.zoom))
        )

    def tiles(self) -> Iterator[tuple[int, int, float, float]]:
        """Each tile's column and row, and its corner on the page."""
        left, top = self.corner
        columns = self._tile_range(left, self.width)
        rows = self._tile_range(top, self.height)
        return ((column, row, column * TILE - left, row * TILE - top) for row in rows for column in columns)

    def gaps(self, latitude: Floats, longitude: Floats) -> np.typing.NDArray[np.bool_]:
        """For rows and columns of small cells, whether the center is over half a mile from all of these marks."""
        y, x = (np.mgrid[: self.height // GAP_CELL, : self.width // GAP_CELL] + 0.5) * GAP_CELL
        reach = chords_m((latitude, longitude), *self.on_earth(x.ravel(), y.ravel()), REACH_M)
        return np.isinf(reach).reshape(x.shape)

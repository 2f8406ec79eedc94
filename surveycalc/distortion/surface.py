"""The ground over an area: ellipsoid heights on cells of latitude and longitude."""

import base64
import math
import zlib
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from typing import Any, TypedDict

import numpy as np
import shapely
from numpy.typing import NDArray

from surveycalc.distortion.area import Area, extent_of, meters_a_degree
from surveycalc.errors import InputError
from surveycalc.geodesy.ellipsoid import GRS80
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.factors import elevation_factor
from surveycalc.geodesy.units import Floats
from surveycalc.geodesy.zones import Projection

_MOST_CELLS_IN_THE_BOX = 1_000_000
_VOID = -(2**31)
_STEPS_A_METER = 10


class SurfaceRecord(TypedDict):
    """A surface as it is stored."""

    extent: list[float]
    """South, north, west and east."""
    shape: list[int]
    """The rows and columns of `heights`."""
    heights: str
    """Packed 32-bit integers, in tenths of a meter."""


def packed(values: NDArray[Any]) -> str:
    return base64.b64encode(zlib.compress(values.tobytes())).decode()


def unpacked(text: str, kind: str, shape: Sequence[int]) -> NDArray[Any]:
    size = shape[0] * shape[1] * np.dtype(kind).itemsize
    return np.frombuffer(zlib.decompressobj().decompress(base64.b64decode(text), size), kind).reshape(shape)


@dataclass(frozen=True)
class Surface:
    """Rows run from north to south. A cell outside the area, or without a height, is NaN."""

    extent: Extent
    heights_m: Floats

    @classmethod
    def over(cls, area: Area, cells: int) -> "Surface":
        """About that many square cells within the area, at a height of zero until `filled`."""
        box = extent_of(area)
        north, east = meters_a_degree(float(box.center[0][0]))
        tall = (box.north - box.south) * north
        wide = box.width * east
        side = math.sqrt(max(area.area * north * east / cells, tall * wide / _MOST_CELLS_IN_THE_BOX))
        whole = cls(box, np.zeros((math.ceil(tall / side), math.ceil(wide / side))))
        shapely.prepare(area)
        inside = shapely.contains_xy(area, whole.longitude, whole.latitude)
        if not inside.any():
            raise InputError(
                "The area's parts are too small for the distance between them. Study each alone."
            )
        return whole.filled(np.where(inside, 0, np.nan))

    def spread(self, values: Floats) -> Floats:
        """One value for each cell that has a height, as rows and columns."""
        cells = np.full(self.heights_m.shape, np.nan)
        cells[self._cells] = values
        return cells

    def filled(self, heights_m: Floats) -> "Surface":
        return replace(self, heights_m=self.spread(heights_m))

    @cached_property
    def _cells(self) -> tuple[NDArray[np.intp], ...]:
        return np.nonzero(~np.isnan(self.heights_m))

    @cached_property
    def latitude(self) -> Floats:
        """Of each cell that has a height, as are the next four."""
        box = self.extent
        return np.linspace(box.north, box.south, 2 * self.heights_m.shape[0] + 1)[2 * self._cells[0] + 1]

    @cached_property
    def longitude(self) -> Floats:
        box = self.extent
        return np.linspace(box.west, box.east, 2 * self.heights_m.shape[1] + 1)[2 * self._cells[1] + 1]

    @cached_property
    def height_m(self) -> Floats:
        return self.heights_m[self._cells]

    @cached_property
    def area_m2(self) -> Floats:
        box = self.extent
        radius = GRS80.gaussian_radius(self.latitude)
        square = math.radians(box.north - box.south) * math.radians(box.width) / self.heights_m.size
        return radius**2 * np.cos(np.radians(self.latitude)) * square

    @cached_property
    def elevation_factor(self) -> Floats:
        return elevation_factor(GRS80.gaussian_radius(self.latitude), self.height_m)

    @property
    def cell_m(self) -> float:
        return math.sqrt(float(self.area_m2.mean()))

    def at(self, latitude: float, longitude: float) -> float:
        box = self.extent
        rows, columns = self.heights_m.shape
        down = (box.north - latitude) / (box.north - box.south)
        across = (longitude - box.west) / box.width
        within = 0 <= down < 1 and 0 <= across < 1
        return float(self.heights_m[int(down * rows), int(across * columns)]) if within else math.nan

    def combined(self, projection: Projection) -> Floats:
        """k·R/(R + h)."""
        return projection.scale_and_convergence(self.latitude, self.longitude)[0] * self.elevation_factor

    def record(self) -> SurfaceRecord:
        """Heights are kept to 0.1 m, which is 0.016 ppm."""
        steps = np.where(np.isnan(self.heights_m), _VOID, np.round(self.heights_m * _STEPS_A_METER))
        return {
            "extent": list(astuple(self.extent)),
            "shape": list(steps.shape),
            "heights": packed(steps.astype("<i4")),
        }

    @classmethod
    def from_record(cls, record: SurfaceRecord) -> "Surface":
        steps = unpacked(record["heights"], "<i4", record["shape"])
        return cls(Extent(*record["extent"]), np.where(steps == _VOID, np.nan, steps / _STEPS_A_METER))


def between_stations(surface: Surface, latitude: Floats, longitude: Floats, height_m: Floats) -> Surface:
    """Heights weighted by the inverse square of the distance to the eight nearest stations."""
    from scipy.spatial import KDTree

    north, east = meters_a_degree(float(latitude.mean()))
    distances, nearest = KDTree(np.c_[latitude * north, longitude * east]).query(
        np.c_[surface.latitude * north, surface.longitude * east], k=list(range(1, min(len(height_m), 8) + 1))
    )
    return surface.filled(np.average(height_m[nearest], axis=1, weights=np.maximum(distances, 0.01) ** -2))

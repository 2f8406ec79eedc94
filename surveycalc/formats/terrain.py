"""Reading a GeoTIFF terrain model onto the cells of a surface."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from surveycalc.distortion.area import Area
from surveycalc.distortion.surface import Surface
from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.factors import geoid_fault
from surveycalc.geodesy.geoid import GeoidChoice
from surveycalc.geodesy.raster_crs import RasterCrs, in_raster_crs
from surveycalc.geodesy.units import Floats, Unit

_MOST_READ = 9_000_000
_LARGEST_BLOCK_BYTES = 450_000_000
_LAND_M = (-500, 9000)
"""Beyond this a value is a void that the file did not declare, such as −9999."""
# No other file is looked for beside it, and the vertical system is reported.
_GDAL = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_CACHEMAX": 64_000_000,
    "GTIFF_REPORT_COMPD_CS": "YES",
}
_UNIT_WORDS = {
    r"m|met(er|re)s?": Unit.METER,
    r"us(survey)?(ft|foot|feet)|(ft|foot|feet)us|surveyf(oo|ee)t": Unit.US_FOOT,
    r"i?ft|(international)?f(oo|ee)t": Unit.INTERNATIONAL_FOOT,
}


class TerrainFacts(TypedDict):
    """How a terrain model was read."""

    dem_unit: str
    dem_unit_source: str
    dem_step: int
    """1 if every cell was read, 2 if every second one, and so on."""
    geoid: str
    percent_covered: float


@dataclass(frozen=True)
class Sampled:
    surface: Surface
    facts: TerrainFacts
    warnings: list[str]


@contextmanager
def _opened(source: Path | bytes) -> Iterator[Any]:
    try:
        with ExitStack() as stack:
            stack.enter_context(rasterio.Env(**_GDAL))
            stack.enter_context(warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning))
            if isinstance(source, Path):
                if not source.is_file():
                    raise InputError(f"{source} cannot be read: there is no such file.")
                yield stack.enter_context(rasterio.open(source.resolve(), driver="GTiff"))
            elif source:
                yield stack.enter_context(
                    stack.enter_context(rasterio.MemoryFile(source)).open(driver="GTiff")
                )
            else:
                raise RasterioError
    except (RasterioError, rasterio.errors.CRSError):
        raise InputError("The terrain model is not a GeoTIFF, or is damaged. Export it as GeoTIFF.") from None


def _require_terrain(dataset: Any) -> None:
    if not dataset.crs or dataset.transform.is_identity or dataset.transform.is_degenerate:
        raise InputError(
            "The terrain model has no coordinate system inside it. Assign one, and export it as GeoTIFF."
        )
    if (
        dataset.count > 2
        or dataset.dtypes[0].startswith("complex")
        or dataset.colorinterp[0].name == "palette"
    ):
        raise InputError("This GeoTIFF is a picture, not one band of heights.")
    if math.prod(dataset.block_shapes[0]) * np.dtype(dataset.dtypes[0]).itemsize > _LARGEST_BLOCK_BYTES:
        raise InputError("The terrain model is one block too large to unpack. Export it as a tiled GeoTIFF.")


def _height_unit(stated: str, given: Unit | None, crs: RasterCrs, notes: list[str]) -> tuple[Unit, str]:
    key = re.sub("[^a-z]", "", stated.lower())
    own = next((unit for pattern, unit in _UNIT_WORDS.items() if re.fullmatch(pattern, key)), None)
    if given:
        if own and (own is Unit.METER) != (given is Unit.METER):
            notes.append(
                f"The terrain model says that its heights are in {own.label}, but {given.label} were given and used."
            )
        return given, "as given"
    if own:
        return own, "as the file states"
    if key not in ("", "unknown", "unspecified"):
        raise InputError(
            f"The terrain model's height unit, {quoted(stated)}, is not known. Give it: m, usft or ift."
        )
    if 0 < crs.meters_a_unit < 1:
        notes.append(
            "The terrain model's grid is in feet, and it names no height unit. Meters were taken: confirm that."
        )
    return Unit.METER, "as the file names none"


def _values(dataset: Any, crs: RasterCrs) -> tuple[Floats, int]:
    """The model's nearest cell to each position, and the step that it was read at."""
    values = np.full(len(crs.x), np.nan)
    x = crs.x
    t = ~dataset.transform
    if not crs.meters_a_unit and dataset.bounds.right > 181:  # longitudes from 0° to 360°
        x = np.where(x < dataset.bounds.left, x + 360, x)
    with np.errstate(invalid="ignore"):
        column = t.a * x + t.b * crs.y + t.c
        row = t.d * x + t.e * crs.y + t.f
    inside = (column >= 0) & (column < dataset.width) & (row >= 0) & (row < dataset.height)
    if not inside.any():
        raise InputError(f"The terrain model, in {crs.name}, does not reach the area.")
    column = column[inside]
    row = row[inside]
    left = int(column.min())
    top = int(row.min())
    wide = int(column.max()) + 1 - left
    tall = int(row.max()) + 1 - top
    step = math.ceil(math.sqrt(wide * tall / _MOST_READ))
    shape = math.ceil(tall / step), math.ceil(wide / step)
    cells = dataset.read(1, window=Window(left, top, wide, tall), out_shape=shape, masked=True)
    picked = cells[
        ((row - top) * (shape[0] / tall)).astype(int), ((column - left) * (shape[1] / wide)).astype(int)
    ]
    values[inside] = picked.astype(float).filled(np.nan) * dataset.scales[0] + dataset.offsets[0]
    return values, step


def _geoid(surface: Surface, choice: GeoidChoice, notes: list[str]) -> tuple[Floats, str]:
    found = choice.heights(surface.latitude, surface.longitude, one_source=True)
    if not found.is_complete:
        raise InputError(
            "The terrain model has elevations, and no installed geoid grid covers all of the area. "
            "Install one (under Grids, or with surveycalc grids fetch), "
            "or give one geoid height (under Settings, or --geoid-height-m)."
        )
    if found.model_names:
        return found.heights_m, found.model_names
    height_m = float(found.heights_m[0])
    if fault := geoid_fault(height_m, float(surface.latitude.mean()), float(surface.longitude.mean())):
        notes.append(fault)
    source = "the mean of the stations'" if choice.given_m is None else "one value"
    return found.heights_m, f"{source}, {height_m:.3f} m"


def read_terrain(
    source: Path | bytes, area: Area, cells: int, unit: Unit | None, geoid: GeoidChoice
) -> Sampled:
    """Ellipsoid heights over the area. Voids are left out, and counted."""
    whole = Surface.over(area, cells)
    notes = list[str]()
    with _opened(source) as dataset:
        _require_terrain(dataset)
        crs = in_raster_crs(dataset.crs.to_wkt(version="WKT2_2019"), whole.latitude, whole.longitude)
        unit, unit_source = _height_unit(dataset.units[0] or crs.height_unit, unit, crs, notes)
        values, step = _values(dataset, crs)
        if dataset.dtypes[0] == "uint8":
            notes.append(
                "The terrain model has 8-bit values, as a shaded picture does. Confirm that they are heights."
            )
    if 0.01 < np.mean(values == 0) < 1 and np.nanmin(np.abs(values[values != 0]), initial=np.inf) > 20:
        notes.append(
            "Part of the terrain model is exactly 0, far below the rest. If those are voids, declare 0 as no data."
        )
    heights = unit.to_meters(values)
    too_high = int(np.sum((heights > _LAND_M[1]) & (heights < 3.3 * _LAND_M[1]) & (values != 9999)))
    if too_high > len(heights) / 1000:
        raise InputError(
            f"Taken as {unit.label}, the terrain model is higher than any mountain. Give its height unit."
        )
    surface = whole.filled(np.where((heights >= _LAND_M[0]) & (heights <= _LAND_M[1]), heights, np.nan))
    if not len(surface.height_m):
        raise InputError("The terrain model has only voids in the area.")
    geoid_source = "none, as the model has ellipsoid heights"
    if not crs.is_ellipsoidal:
        separation, geoid_source = _geoid(surface, geoid, notes)
        surface = surface.filled(surface.height_m + separation)
    covered = 100 * float(surface.area_m2.sum() / whole.area_m2.sum())
    if covered < 99:
        notes.append(f"The terrain model has heights for {covered:.1f}% of the area. The rest is left out.")
    facts = TerrainFacts(
        dem_unit=unit.value,
        dem_unit_source=unit_source,
        dem_step=step,
        geoid=geoid_source,
        percent_covered=covered,
    )
    return Sampled(surface, facts, notes)

"""Distortion as a GeoTIFF, in ppm on cells of longitude and latitude."""

import numpy as np
import rasterio
from rasterio.transform import Affine

from surveycalc.distortion.surface import Surface
from surveycalc.geodesy.crs_text import geographic_wkt
from surveycalc.geodesy.units import Floats
from surveycalc.geodesy.zones import Zone

_VOID = -99999.0


def distortion_geotiff(surface: Surface, distortion_ppm: Floats, zone: Zone, title: str) -> bytes:
    box = surface.extent
    rows, columns = surface.heights_m.shape
    with rasterio.MemoryFile() as file:
        with file.open(
            driver="GTiff",
            width=columns,
            height=rows,
            count=1,
            dtype="float32",
            crs=geographic_wkt(zone),
            transform=Affine(box.width / columns, 0, box.west, 0, (box.south - box.north) / rows, box.north),
            nodata=_VOID,
            compress="deflate",
        ) as raster:
            raster.write(np.nan_to_num(surface.spread(distortion_ppm), nan=_VOID).astype("float32"), 1)
            raster.units = ["ppm"]
            raster.descriptions = [f"Linear distortion, {title}"]
        return bytes(file.read())

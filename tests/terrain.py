"""Terrain models and areas whose distortion a test can work out."""

import json
from functools import cache

import numpy as np
import rasterio
from rasterio.transform import Affine

from tests.published import ROOT, rows, sample

BISMARCK = (-100.9, 46.7, -100.6, 46.9)


def table(name):
    return rows(ROOT / f"tests/data/ndcrs-{name}.csv")


def geotiff(heights, bounds=(-101.0, 46.6, -100.5, 47.0), crs="EPSG:4269", unit=None, scale=None, **profile):
    heights = np.asarray(heights)
    (west, south, east, north), (tall, wide) = bounds, heights.shape[-2:]
    bands = heights.reshape(-1, tall, wide)
    transform = Affine((east - west) / wide, 0, west, 0, (south - north) / tall, north)
    shape = {"width": wide, "height": tall, "count": len(bands), "dtype": heights.dtype}
    with rasterio.MemoryFile() as file:
        with file.open(driver="GTiff", crs=crs, transform=transform, **shape, **profile) as raster:
            raster.write(bands)
            if unit:
                raster.units = [unit]
            if scale:
                raster.scales = [scale]
        return file.read()


def level(height, **options):
    return geotiff(np.full((40, 50), height, "float32"), **options)


def box(west, south, east, north):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return json.dumps({"type": "Polygon", "coordinates": [ring]})


@cache
def counties_of(code):
    """A zone's counties from the public sample, as GeoJSON."""
    names = {row["county"].replace(" ", "").lower() for row in table("counties") if code in ("", row["code"])}
    features = json.loads(sample("terrain/north-dakota-counties.geojson").read_text())["features"]
    wanted = [f for f in features if f["properties"]["name"].replace(" ", "").lower() in names]
    assert len(wanted) == len(names)
    return json.dumps({"type": "FeatureCollection", "features": wanted})

"""An edition's distortion as a map and as a GeoTIFF. Matplotlib and GDAL are slow to load, so they load on demand."""

import json
from base64 import b64encode
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import MILE_M, Unit
from surveycalc.ground.datum import project_control
from surveycalc.ground.inputs import Settings, Station
from surveycalc.ground.place.wording import height
from surveycalc.ground.record import system_from_record
from surveycalc.tasks.distortion.study import distortion_ppm, ground_of


def _title(results: Mapping[str, Any], caution: str) -> str:
    factor = "" if results.get("unscaled") else f", ground to grid {results['factor']['ground_to_grid']}"
    return ". ".join(filter(None, [f"{results['zone']}{factor}", caution]))


@lru_cache(maxsize=16)
def _drawn(chart: str, title: str, is_metric: bool) -> bytes:
    from surveycalc.formats.write.distortion_map import draw_map

    return draw_map(json.loads(chart), title, is_metric=is_metric)


def map_png(results: Mapping[str, Any], caution: str = "") -> bytes:
    is_metric = results["system"]["ground_unit"] == Unit.METER
    return _drawn(json.dumps(results["area"]["chart"]), _title(results, caution), is_metric)


def area_sizes(results: Mapping[str, Any]) -> dict[str, str]:
    """The area, its cells and its heights, in the job's unit."""
    area = results["area"]
    unit = Unit(results["system"]["ground_unit"])
    is_metric = unit is Unit.METER
    low, high = (unit.from_meters(area[f"{end}_height_m"]) for end in ("minimum", "maximum"))
    return {
        "unit": unit,
        "area": f"{area['area_km2']:.2f} km²"
        if is_metric
        else f"{area['area_km2'] * 1e6 / MILE_M**2:.2f} mi²",
        "cell": height(area["cell_m"], unit),
        "heights": f"{fixed(low, 0)} to {fixed(high, 0)}",
    }


def map_uri(results: Mapping[str, Any]) -> str:
    return f"data:image/png;base64,{b64encode(map_png(results)).decode()}"


def geotiff(data: Mapping[str, Any], caution: str = "") -> bytes:
    """The stations' heights are those of the results, so that a geoid grid installed since changes nothing."""
    from surveycalc.formats.write.distortion_raster import distortion_geotiff

    results = data["results"]
    settings = Settings.from_values(data["settings"])
    stations = [
        Station(
            row["name"],
            settings.zone,
            settings.unit,
            latitude=f"{row['latitude']:.12f}",
            longitude=f"{row['longitude']:.12f}",
            ellipsoid_height="" if row["ellipsoid_height"] is None else f"{row['ellipsoid_height']:.6f}",
        )
        for row in results["stations"]
    ]
    surface = ground_of(data["study"], project_control(settings, stations)).surface
    system = system_from_record(results["system"])
    return distortion_geotiff(surface, distortion_ppm(surface, system), system.zone, _title(results, caution))

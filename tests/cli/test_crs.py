import json

import numpy as np
import pyproj
import pytest

from surveycalc.geodesy.catalog import find_zone, search_zones
from surveycalc.ground.crs import as_projection
from surveycalc.ground.record import system_from_record
from tests.cli.test_convert import R2120

DIALECTS = ["wkt2", "esri", "gdal", "proj"]
FEET = {"m": 1, "usft": 1200 / 3937, "ift": 0.3048}


def record(zone, unit):
    offset = {"northing": 100000, "easting": -50000, "unit": "usft"}
    return R2120 | {"zone": zone, "combined_factor": "0.99971234", "ground_unit": unit, "offset": offset}


def miss_m(text, zone, unit):
    """How far PROJ, given only the text, lands from the ground formula worked on the zone's grid."""
    # Through WKT2, or the transformer would parse Esri's slow dialect a second time.
    box, crs = zone.extent, pyproj.CRS(pyproj.CRS(text).to_wkt())
    latitude, longitude = np.array([box.south, box.north]), np.array([box.east, box.west])
    northing, easting = zone.projection.to_grid(latitude, longitude)
    x, y = pyproj.Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True).transform(longitude, latitude)
    north = 263823.350 + (northing - 263823.350) / 0.99971234 + 100000 * FEET["usft"]
    east = 453199.446 + (easting - 453199.446) / 0.99971234 - 50000 * FEET["usft"]
    return np.hypot(y * FEET[unit] - north, x * FEET[unit] - east).max()


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize(
    ("zone", "unit"),
    [("3200", "m"), ("4602", "usft"), ("0202", "ift"), ("5001", "usft"), ("EPSG:2264", "usft")],
)
def test_proj_lands_on_our_ground_coordinates(run, file, zone, unit, dialect):
    text = run("crs", file(json.dumps(record(zone, unit))), "--format", dialect).out
    assert miss_m(text, find_zone(zone), unit) < 0.0001
    assert pyproj.CRS(text).axis_info[0].unit_conversion_factor == pytest.approx(FEET[unit], rel=1e-12)
    assert dialect == "proj" or "2011" in pyproj.CRS(text).datum.name


@pytest.mark.sweep
def test_every_zone_survives_a_prj_file():
    for zone in search_zones(""):
        assert (
            miss_m(as_projection(system_from_record(record(zone.code, "usft"))).text("esri"), zone, "usft")
            < 0.0001
        )


def test_a_projection_without_closed_formulas_is_scaled_too(run, file):
    text = run("crs", file(json.dumps(record("EPSG:28992", "m") | {"datum": ""}))).out
    assert miss_m(text, find_zone("EPSG:28992"), "m") < 0.0001


def test_r2120_has_the_check_values(run, file):
    operation = pyproj.CRS(run("crs", file(json.dumps(R2120))).out).coordinate_operation
    values = {parameter.code: parameter.value for parameter in operation.params}
    assert (values["8801"], values["8805"]) == pytest.approx((35.2517586001744, 0.99992790789), abs=5e-12)
    northing = pyproj.Transformer.from_crs(4269, 32119).transform(35.2517586001744, -79)[1]
    assert (values["8806"], values["8807"]) == pytest.approx(
        (609609.8726, 263823.350 + (northing - 263823.350) / 0.99994468), abs=0.00005
    )


def test_a_prj_file_is_a_zone(run, file):
    prj = file(run("crs", file(json.dumps(R2120)), "--format", "esri").out, "ground.prj")
    (row,) = run("factors", file("name,latitude,longitude\nA,36.5,-81.5"), "--zone", prj).rows
    assert float(row["scale_factor"]) == pytest.approx(1.00011011 / 0.99994468, abs=1e-8)


def test_a_realization_that_epsg_lacks_gets_a_warning(run, file):
    assert "no code for NAD 83(2001)" in run("crs", file(json.dumps(R2120 | {"datum": "NAD 83(2001)"}))).err

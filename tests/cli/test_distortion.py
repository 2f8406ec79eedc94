import json
import math

import numpy as np
import pyproj
import pytest
import rasterio
from PIL import Image

from tests import grids
from tests.published import sample
from tests.terrain import BISMARCK, box, counties_of, geotiff, level, table


def by_proj(crs, latitude, longitude, height_m):
    """Distortion in ppm, from PROJ's scale factor."""
    radius = (
        6378137 * math.sqrt(1 - 0.0066943800229) / (1 - 0.0066943800229 * np.sin(np.radians(latitude)) ** 2)
    )
    return (
        np.array(pyproj.Proj(crs).get_factors(longitude, latitude).meridional_scale)
        * radius
        / (radius + height_m)
        - 1
    ) * 1e6


ZONE = "+proj=lcc +lat_0=46.8 +lat_1=46.8 +lon_0=-100.75 +k_0=1.000081 +ellps=GRS80"
LEVEL_MEAN = by_proj(ZONE, np.linspace(46.7005, 46.8995, 200), np.full(200, -100.75), 480).mean()


@pytest.fixture
def study(run, file):
    def study(
        dem, *more, area=None, command=("distortion", "--zone", "381010"), geoid=("--geoid-height-m", "-20")
    ):
        area = file(area or box(*BISMARCK), "area.geojson")
        return run(*command, "--dem", file(dem, "dem.tif"), "--area", area, *geoid, *more)

    return study


def result(outcome):
    assert outcome.code == 0, outcome.err
    return json.loads(outcome.out)


@pytest.mark.parametrize(
    ("dem", "more", "unit"),
    [
        (level(500), [], "m"),
        (level(500 / 0.3048, unit="ft"), [], "ift"),
        (level(500 * 3.937 / 1.2, unit="US survey foot"), [], "usft"),
        (level(500 / 0.3048), ["--dem-unit", "ift"], "ift"),
        (level(500 * 3.937 / 1.2, crs="EPSG:4269+6360"), [], "usft"),
        (level(5000, scale=0.1), [], "m"),
        (level(480, crs="EPSG:6319"), [], "m"),
        (level(500, crs="EPSG:26914", bounds=(340e3, 5160e3, 400e3, 5210e3)), [], "m"),
        (level(500, crs="EPSG:5070", bounds=(-500e3, 2500e3, -200e3, 2800e3)), [], "m"),
        (level(500, bounds=(259, 46.6, 259.5, 47)), [], "m"),
        (level(500, bounds=(-101, 47, -100.5, 46.6)), [], "m"),
    ],
    ids=[
        "meters",
        "feet",
        "US feet",
        "flag",
        "compound",
        "scaled",
        "ellipsoidal",
        "UTM",
        "Albers",
        "0-360",
        "south-up",
    ],
)
def test_level_ground_gives_one_answer_however_it_is_stored(study, dem, more, unit):
    found = result(study(dem, *more))
    assert found["mean_ppm"] == pytest.approx(LEVEL_MEAN, abs=0.01)
    assert (found["dem_unit"], found["percent_within_10"], found["percent_covered"]) == (unit, 100, 100)


@pytest.mark.parametrize(
    ("void", "profile"), [(0, {"nodata": 0}), (np.nan, {}), (-9999, {}), (-3.4e38, {}), (32767, {})]
)
def test_voids_are_skipped_and_counted(study, void, profile):
    heights = np.full((40, 50), 500, "float32")
    heights[:, 25:] = void
    outcome = study(geotiff(heights, **profile))
    assert result(outcome)["mean_ppm"] == pytest.approx(LEVEL_MEAN, abs=0.01)
    assert result(outcome)["percent_covered"] == pytest.approx(50, abs=0.3)
    assert "left out" in outcome.err


def test_a_hole_in_the_area_is_left_out(study):
    heights = np.full((40, 50), 500, "float32")
    heights[17:23, 22:28] = 900
    rings = [
        json.loads(box(*edges))["coordinates"][0] for edges in (BISMARCK, (-100.79, 46.76, -100.71, 46.84))
    ]
    assert result(study(geotiff(heights)))["minimum_ppm"] < -50
    assert (
        result(study(geotiff(heights), area=json.dumps({"type": "Polygon", "coordinates": rings})))[
            "minimum_ppm"
        ]
        > 0
    )


def test_a_large_model_is_read_at_a_coarser_step(study):
    heights = np.tile(np.linspace(400, 600, 6000, dtype="float32"), (6000, 1))
    found = result(
        study(geotiff(heights, compress="deflate", tiled=True), area=box(-101, 46.7, -100.5, 46.9))
    )
    assert (found["dem_step"], found["mean_ppm"]) == (2, pytest.approx(LEVEL_MEAN, abs=0.02))


def test_the_geotiff_and_the_map_hold_the_distortion(study, tmp_path):
    heights = np.add.outer(np.arange(40) * 3, np.arange(50)).astype("int16") + 450
    result(study(geotiff(heights), "--geotiff", tmp_path / "out.tif", "--map", tmp_path / "map.png"))
    with rasterio.open(tmp_path / "out.tif") as raster:
        ((value,),) = raster.sample([(-100.855, 46.875)])
        assert (raster.units, raster.crs.to_epsg()) == (("ppm",), 4269)
    assert value == pytest.approx(by_proj(ZONE, 46.875, -100.855, heights[12, 14] - 20), abs=0.01)
    assert Image.open(tmp_path / "map.png").width > 1000


def test_without_a_model_the_stations_heights_are_used_and_it_says_so(run, file):
    points = file("name,latitude,longitude,ellipsoid_height\nA,46.8,-100.8,480\nB,46.8,-100.7,480\n")
    outcome = run("distortion", "--zone", "381010", "--points", points, "--unit", "m", "--buffer-m", "1000")
    assert "no terrain model" in outcome.err
    assert "no terrain model" in result(outcome)["heights"]
    assert result(outcome)["mean_ppm"] == pytest.approx(by_proj(ZONE, 46.8, -100.75, 480), abs=0.01)
    length_km = pyproj.Geod(ellps="GRS80").inv(-100.8, 46.8, -100.7, 46.8)[2] / 1000
    assert result(outcome)["area_km2"] == pytest.approx(2 * length_km + math.pi, rel=0.01)


def test_a_ground_systems_factor_is_applied(study, file):
    system = {
        "format": 1,
        "zone": "381010",
        "combined_factor": "1.00001",
        "grid_unit": "m",
        "ground_unit": "m",
    }
    found = result(study(level(500), command=("distortion", "--system", file(json.dumps(system), "s.json"))))
    assert found["mean_ppm"] == pytest.approx(LEVEL_MEAN - 10, abs=0.01)


VRT = b'<VRTDataset rasterXSize="1" rasterYSize="1"><VRTRasterBand dataType="Byte" band="1"/></VRTDataset>'


@pytest.mark.parametrize(
    ("dem", "area", "words"),
    [
        (VRT, None, "not a GeoTIFF"),
        (b"", None, "not a GeoTIFF"),
        (level(500)[:3000], None, "damaged"),
        (level(500, crs=None), None, "no coordinate system"),
        (level(500, bounds=(-90, 40, -89, 41)), None, "does not reach"),
        (level(-9999), None, "only voids"),
        (level(12_000), None, "higher than any mountain"),
        (level(500, unit="fathom"), None, "not known"),
        (geotiff(np.zeros((3, 4, 4), "uint8")), None, "a picture"),
        (level(500), box(46.7, -100.9, 46.9, -100.6), "longitude first"),
        (level(500), box(3e6, 1e5, 3.1e6, 2e5), "not longitudes"),
        (level(500), box(100.6, 46.7, 100.9, 46.9), "miles outside"),
        (level(500), "[1, 2]", "not GeoJSON"),
        (level(500), '{"type": "FeatureCollection", "features": []}', "empty"),
        (level(500), '{"type": "Point", "coordinates": [-100.7, 46.8]}', "Give a buffer"),
    ],
    ids=lambda value: value if isinstance(value, str) and " " in value[:12] else "",
)
def test_bad_input_is_refused(study, dem, area, words):
    assert words in study(dem, area=area).refusal


def test_a_missing_geoid_is_never_zero(study, monkeypatch, tmp_path):
    grids.install(monkeypatch, tmp_path)
    assert "geoid" in study(level(500), geoid=()).refusal
    grids.install(monkeypatch, tmp_path, g2018u0=grids.sloping_geoid(46, -102, -20.8))
    found = result(study(level(500), geoid=()))
    assert (found["geoid"], found["mean_ppm"]) == ("GEOID18", pytest.approx(LEVEL_MEAN, abs=0.01))


def parameters(outcome):
    assert outcome.code == 0, outcome.err
    crs = pyproj.CRS(outcome.out)
    return crs, {
        p.name.split()[0 if "origin" in p.name else 1]: p.value for p in crs.coordinate_operation.params
    }


def require_publishable(outcome, latitude, longitude, others):
    crs, values = parameters(outcome)
    for angle in ("Latitude", "Longitude"):
        assert values[angle] * 60 == pytest.approx(round(values[angle] * 60), abs=1e-9)
    assert values["Scale"] == round(values["Scale"], 6)
    assert values["easting"] % 50_000 == values["northing"] % 50_000 == 0
    own = np.array(pyproj.Proj(crs)(longitude, latitude))
    assert own.min() > 0
    for code in others:
        assert np.hypot(*(own - np.array(pyproj.Proj(code)(longitude, latitude)))).min() > 10_000


def test_a_design_leans_its_axis_to_cancel_a_slope(study):
    # Ground that rises 0.5% northwards is level in a Lambert whose parallel is 0.005 R, or 17′, to the south.
    heights = np.tile(np.linspace(722.3, 500, 400, dtype="float32")[:, None], (1, 5))
    outcome = study(geotiff(heights), command=["design"])
    crs, values = parameters(outcome)
    assert crs.coordinate_operation.method_name == "Lambert Conic Conformal (1SP)"
    assert values["Latitude"] == pytest.approx(46.8 - 17 / 60, abs=1.1 / 60)
    latitude = np.linspace(46.7, 46.9, 9)
    assert (
        np.abs(
            by_proj(crs, latitude, np.full(9, -100.7), np.interp(latitude, [46.6, 47], [480, 702.3]))
        ).max()
        < 1.6
    )
    require_publishable(outcome, latitude, np.linspace(-100.9, -100.6, 9), ["EPSG:32121", "EPSG:26914"])


def test_the_least_worst_design_gives_up_some_rms(study, file):
    heights = np.full((40, 50), 500, "float32")
    heights[19:21, 24:26] = 700
    found = {}
    for least in ("rms", "worst"):
        prj = file(
            study(geotiff(heights), "--least", least, "--format", "esri", command=["design"]).out, "d.prj"
        )
        found[least] = result(study(geotiff(heights), command=("distortion", "--zone", prj)))
    assert found["worst"]["worst_ppm"] < 17 < 30 < found["rms"]["worst_ppm"]
    assert found["rms"]["rms_ppm"] < found["worst"]["rms_ppm"]


@pytest.fixture
def north_dakota(run, file, monkeypatch, tmp_path):
    (tmp_path / "grids").symlink_to(sample("grids"))
    monkeypatch.setenv("SURVEYCALC_DATA", str(tmp_path))
    dem = sample("terrain/north-dakota-30s.tif")
    return lambda code, *words: run(*words, "--dem", dem, "--area", file(counties_of(code), "area.geojson"))


@pytest.mark.sweep
def test_table_6_is_reproduced(north_dakota):
    *zones, state = table("statistics")
    found = [result(north_dakota(row["code"], "distortion", "--zone", row["code"])) for row in zones]
    whole = {
        key: np.average([each[key] for each in found], weights=[each["area_km2"] for each in found])
        for key in ("mean_ppm", "percent_within_20")
    }
    for ours, published in zip([*found, whole], [*zones, state], strict=True):
        assert ours["mean_ppm"] == pytest.approx(float(published["mean_ppm"]), abs=1.5)
        assert ours["percent_within_20"] == pytest.approx(float(published["percent_within_20"]), abs=2)


@pytest.mark.sweep
@pytest.mark.parametrize("code", [row["code"] for row in table("zones")])
def test_a_design_is_no_worse_than_the_official_zone(north_dakota, file, code):
    outcome = north_dakota(code, "design")
    designed, official = (
        result(north_dakota(code, "distortion", "--zone", zone))
        for zone in (file(outcome.out, "d.wkt"), code)
    )
    assert designed["rms_ppm"] <= official["rms_ppm"] + 0.1
    points = np.array(
        [p for f in json.loads(counties_of(code))["features"] for p in f["geometry"]["coordinates"][0]]
    )
    require_publishable(
        outcome, points[:, 1], points[:, 0], ["EPSG:32120", "EPSG:32121", "EPSG:26913", "EPSG:26914"]
    )


def test_factors_name_the_earlier_origin_where_a_position_shows_it(run, file):
    points = file("name,northing,easting,latitude,longitude\nA,111953.9,3205000,46.907504,-100.684378\n")
    assert "earlier false origin" in run("factors", points, "--zone", "Burleigh", "--unit", "m").err


def test_compare_names_the_earlier_origin(run, file):
    one = file("A,120000,3200000\nB,126000,3205000\nC,118000,3209000\n", "one.csv")
    other = file("A,105700,3199600\nB,111700,3204600\nC,103700,3208600\n", "other.csv")
    assert "earlier false origin" in run("compare", one, other, "--zone", "381010", "--unit", "m").out


def test_an_enlarged_ellipsoid_has_its_scale_from_grs_80(run, file):
    crs = pyproj.CRS("ESRI:103714")
    (x, y), (x2, y2) = (
        pyproj.Proj(crs, preserve_units=False)(*at) for at in ((-94.1, 44.05), (-94.099, 44.0507))
    )
    scale = math.hypot(x2 - x, y2 - y) / pyproj.Geod(ellps="GRS80").inv(-94.1, 44.05, -94.099, 44.0507)[2]
    prj, points = file(crs.to_wkt("WKT1_ESRI"), "mn.prj"), file("name,latitude,longitude\nA,44.05,-94.1\n")
    (row,) = run("factors", points, "--zone", prj, "--unit", "m").rows
    assert (float(row["scale_factor"]), float(row["easting"])) == (
        pytest.approx(scale, abs=1e-7),
        pytest.approx(x, abs=0.001),
    )
    assert "6378403.701" in run("zones", prj, "--format", "wkt2").out


def test_the_other_foot_in_a_definition_is_named(run, file):
    text = run("zones", "381010", "--format", "esri").out.replace(
        '"foot",0.3048', '"Foot_US",0.3048006096012192'
    )
    assert "US survey feet in place of" in run("zones", file(text, "z.prj"), "--format", "esri").err


def test_stations_expose_a_model_in_the_wrong_unit(study, file):
    points = file("name,latitude,longitude,ellipsoid_height\nA,46.8,-100.8,480\n")
    assert "FAILED" in study(level(1640), "--points", points, "--unit", "m").err
    assert "FAILED" not in study(level(500), "--points", points, "--unit", "m").err
    assert (
        "give the --unit"
        in study(level(500), "--points", points, command=("design", "--zone", "381010")).refusal
    )


def test_registered_zones_are_found_by_state_and_by_name(run):
    assert {"1401", "EPSG:7057"} <= {row["code"] for row in run("zones", "Iowa").rows}
    assert all("Dane" in row["name"] for row in run("zones", "Dane").rows)
    assert [row["code"] for row in run("zones", "Washington").rows] == ["4601", "4602"]

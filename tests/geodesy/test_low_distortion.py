import numpy as np
import pyproj
import pytest

from surveycalc.errors import InputError
from surveycalc.geodesy.angles import parse_angle
from surveycalc.geodesy.catalog import find_zone, search_zones
from surveycalc.geodesy.crs_text import zone_text
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.factors import elevation_factor, ppm
from surveycalc.geodesy.nearby import low_distortion_zones, registered_zones, zones_near
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.proj import by_proj, definition_doubt, zone_from_crs
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zone_check import check_points
from tests.terrain import table


def position(row):
    return np.array([float(row["latitude"])]), np.array([float(row["longitude"])])


def distortion(zone, at, height_m):
    scale = zone.projection.scale_and_convergence(*at)[0]
    return ppm(scale * elevation_factor(zone.ellipsoid.gaussian_radius(at[0]), height_m))[0]


@pytest.mark.parametrize("row", table("centroids"), ids=lambda row: row["name"])
def test_each_centroid_agrees_with_the_report(row):
    zone, at = find_zone(row["code"]), position(row)
    grid = [float(row["northing_m"]), float(row["easting_m"])]
    assert np.ravel(zone.projection.to_grid(*at)) == pytest.approx(grid, abs=0.0002)
    earlier = np.ravel(defined_zones()[row["code"]].earlier.projection.to_grid(*at))
    assert earlier == pytest.approx(
        [float(row["draft_northing_m"]), float(row["draft_easting_m"])], abs=0.0002
    )
    assert distortion(zone, at, float(row["ellipsoid_height_m"])) == pytest.approx(
        float(row["distortion_ppm"]), abs=0.001
    )
    convergence = parse_angle(row["convergence"][1:]) * (-1 if row["convergence"][0] == "-" else 1)
    assert zone.projection.scale_and_convergence(*at)[1][0] == pytest.approx(convergence, abs=0.01 / 3600)
    for dialect in ("esri", "wkt2", "gdal", "proj"):
        crs = pyproj.CRS(zone_text(zone, dialect))
        east, north = pyproj.Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True).transform(
            at[1][0], at[0][0]
        )
        assert [north * 0.3048, east * 0.3048] == pytest.approx(grid, abs=0.0002)


def test_the_94_places_agree_and_lie_within_their_zones():
    places = table("places")
    assert len(places) == 94
    for row in places:
        zone, height_m = find_zone(row["code"]), float(row["ellipsoid_height_ift"]) * 0.3048
        assert distortion(zone, position(row), height_m) == pytest.approx(
            float(row["distortion_ppm"]), abs=0.05
        )
        assert zone.extent.degrees_outside(*position(row))[0] == 0


def test_zones_are_found_by_code_name_abbreviation_and_county():
    for row in table("zones"):
        names = [
            row["code"],
            row["name"],
            row["abbreviation"],
            f"NDCRS {row['name']}",
            find_zone(row["code"]).label,
        ]
        assert {find_zone(name).code for name in names} == {row["code"]}
    for row in table("counties"):
        names = [row["county"], f"{row['county']} County", f"{row['county']} County, North Dakota"]
        assert {find_zone(name).code for name in names} == {row["code"]}
    assert (find_zone("ND North").code, find_zone("North Dakota South").code) == ("3301", "3302")
    assert (len(search_zones("NDCRS")), len(search_zones("North Dakota")), len(search_zones("ND"))) == (
        16,
        18,
        18,
    )


def test_the_check_page_agrees_and_can_disagree():
    checks = check_points()
    assert [check.agrees for check in checks] == [True] * 16
    checks[0].ours["easting_m"] += 0.0003
    assert not checks[0].agrees


def warning_for(code, northing, easting):
    return place_grid(
        find_zone(code), np.array([northing]), np.array([easting]), Unit.METER, lambda _: "P"
    ).warning


def test_coordinates_that_fit_only_the_earlier_origin_are_named():
    # A point near the south edge falls outside the zone on an origin that is 14,300 m lower.
    north, east = defined_zones()["381009"].earlier.projection.to_grid(np.array([46.56]), np.array([-103.2]))
    assert "earlier false origin" in warning_for("381009", north[0], east[0])
    assert "add 14,300 m" in warning_for("381009", north[0], east[0])
    assert warning_for("381009", north[0] + 14_300, east[0] - 4400) == ""


def test_a_published_centroid_is_recognized():
    assert "earlier false origin" in warning_for("381001", 185405.3030, 450557.9273)


def test_a_definition_with_the_earlier_origin_is_recognized():
    entry = defined_zones()["381010"]
    assert "earlier false origin" in definition_doubt(find_zone(zone_text(entry.earlier, "esri")))
    assert definition_doubt(find_zone(zone_text(entry.zone, "esri"))) == ""


@pytest.mark.parametrize(
    ("place", "name"),
    [
        (("44.06", "-121.31"), "Oregon Bend-Redmond-Prineville"),
        (("41.59", "-93.62"), "IaRCS zone 8"),
        (("39.77", "-86.16"), "InGCS Johnson-Marion"),
        (("37.69", "-97.34"), "KS RCS zone 17"),
        (("43.07", "-89.40"), "WISCRS Dane"),
        (("46.81", "-100.78"), "NDCRS Bismarck"),
    ],
)
def test_low_distortion_zones_are_offered_by_location(place, name):
    assert any(name in zone.name for zone in zones_near(*place))


def test_a_zone_is_offered_up_to_six_miles_beyond_its_extent():
    north = find_zone("381001").extent.north
    for miles, offered in ((5.8, True), (6.2, False)):
        at = north + miles / 69
        assert (
            any(zone.code == "381001" for zone in low_distortion_zones(Extent(at, at, -103.5, -103.5)))
            is offered
        )


@pytest.mark.sweep
def test_every_registered_zone_agrees_with_proj():
    assert len(registered_zones()) > 200
    for extent, codes in registered_zones().values():
        zone = zone_from_crs(codes[-1])
        at = np.array([extent.south, extent.north]), np.array([extent.west, extent.east])
        assert (
            np.abs(np.subtract(zone.projection.to_grid(*at), by_proj(zone.crs).to_grid(*at))).max() < 0.0001
        )
        assert find_zone(zone.label).code == zone.code


def test_a_state_plane_zone_needs_a_unit_to_be_written():
    with pytest.raises(InputError, match="fixes no unit"):
        zone_text(find_zone("3200"), "esri")


@pytest.mark.sweep
def test_every_state_plane_zone_is_written_and_a_lambert_keeps_its_parallels():
    texts = {
        zone.code: zone_text(zone, "wkt2", Unit.US_FOOT) for zone in search_zones("") if zone.state_plane
    }
    assert all(find_zone(text).state_plane == code for code, text in texts.items())
    parallels = [
        p.value for p in pyproj.CRS(texts["3402"]).coordinate_operation.params if "parallel" in p.name
    ]
    assert sorted(parallels) == pytest.approx([38 + 44 / 60, 40 + 2 / 60])

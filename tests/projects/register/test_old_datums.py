"""Local vertical datums, NAD 27 and NGVD 29."""

import pytest
from pyproj import Geod

from projects.register import uses
from tests import grids
from tests.projects.conftest import text_of
from tests.projects.register.conftest import load, mark, pick, post
from tests.published import sample


def test_a_local_datum_is_listed_as_it_is_and_copied_with_its_offset(ohio, browser):
    define = {"define": "", "name": "Old city", "datum": "NGVD 29"}
    assert "unit after it" in text_of(browser.post("/register/datums/", define | {"offset": "431.29"}))
    browser.post("/register/datums/", define | {"offset": "431.29 usft"})
    load("name,northing,easting,elevation\nCourt,410000,1398000,120.62\n", vertical_datum="old city")
    page = text_of(browser.get(mark("Court").get_absolute_url()))
    assert ("120.62 usft" in page, "551.91 usft, NGVD 29" in page) == (True, True)
    pick(browser, ohio, "Court")
    assert ohio.stations.values_list("elevation", "vertical_datum").get() == ("551.91", "NGVD 29")
    assert uses.notices(ohio) == []
    browser.post("/register/datums/", define | {"offset": "413.29 usft"})
    assert "now defined as Old city + 413.29 usft" in uses.notices(ohio)[0][1]


OLD = "name,latitude,longitude,datum,elevation\nOLD,36 03 42.07200 N,079 07 19.51800 W,NAD 27,262.000\n"


def test_without_a_grid_nothing_is_converted_or_mapped(browser, monkeypatch, tmp_path):
    grids.install(monkeypatch, tmp_path)
    load(OLD, zone="3200", unit="m")
    assert "No NADCON grid" in text_of(post(browser, "OLD", act="convert-position"))
    assert (mark("OLD").latitude, mark("OLD").positions.count()) == (None, 1)
    assert "Left out, for want of a NAD 83 position: 1" in text_of(
        browser.get("/register/?latitude=36.06&longitude=-79.12")
    )


def test_a_converted_position_is_mapped_and_refused_as_control(browser, project, monkeypatch, tmp_path):
    grids.install(monkeypatch, tmp_path, us_noaa_vertcone=grids.sloping_geoid(35, -80, -1.3))
    (tmp_path / "grids/us_noaa_conus.tif").write_bytes(grids.shifts(35, -80, 0.5, 1.0))
    load(OLD + "FAR,35.5,-82,NAD 27,1\n", zone="3200", unit="m")
    assert "No installed NADCON grid covers" in text_of(post(browser, "FAR", act="convert-position"))
    post(browser, "OLD", act="convert-position")
    post(browser, "OLD", act="convert-height")
    monument = mark("OLD")
    assert (monument.latitude - 36) * 3600 == pytest.approx(3 * 60 + 42.572, abs=1e-4)
    assert (monument.position.datum, monument.height.vertical_datum) == ("NAD 27", "NGVD 29")
    assert monument.heights.get(is_current=False).elevation == "261.76"
    page = text_of(browser.get(monument.get_absolute_url()))
    assert ("Approximate" in page, "us_noaa_conus.tif" in page, "us_noaa_vertcone.gtx" in page) == (
        True,
        True,
        True,
    )
    assert "WSDOT 6-04.3" in text_of(pick(browser, project, "OLD"))
    assert "mapping only" in text_of(
        post(browser, "OLD", act=f"position:{monument.positions.get(is_current=False).pk}")
    )
    assert not project.stations.filter(name="OLD").exists()


def test_nadcon_agrees_with_the_published_position(browser, monkeypatch, tmp_path):
    (tmp_path / "grids").symlink_to(sample("grids"))
    monkeypatch.setenv("SURVEYCALC_DATA", str(tmp_path))
    load(OLD, zone="3200", unit="m")
    browser.post("/register/datums/", {"convert": ""})
    post(browser, "OLD", act="convert-height")
    # HILLSBORO's datasheet has 36 03 42.57141 N, 079 07 18.56959 W on NAD 83(1986). The shift is 28 m.
    monument = mark("OLD")
    assert Geod(ellps="GRS80").inv(monument.longitude, monument.latitude, -79.12182489, 36.06182539)[2] < 0.3
    assert -0.35 < float(monument.heights.get(is_current=False).elevation) - 262 < -0.15

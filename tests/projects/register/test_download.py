"""The register as CSV, and back."""

import codecs
import csv
import io

import pytest

from projects.register.models import AzimuthMark, Entry, Height, Monument, Position, Recovery
from surveycalc.errors import InputError
from tests.projects.register.conftest import load, mark, post, report

ODD = (
    "number,name,latitude,longitude,elevation_m,description,to reach,datum\n"
    '=1+1,@École,39 08 00.1 N,-84 36 00.2,-1.25,+disk,"Go north,\nthen east",NAD 83(2011)\n'
)


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def held():
    return {
        each.number: (
            each.name,
            each.kind,
            each.condition,
            each.description,
            each.to_reach.split(),
            each.position and each.position.values,
            each.height and each.height.values,
            [str(azimuth) for azimuth in each.azimuth_marks.all()],
        )
        for each in Monument.objects.all()
    }


def test_a_download_has_what_the_search_finds_in_its_order(browser, register):
    def numbers(**query):
        return [row["number"] for row in rows_of(browser.get("/register/monuments.csv", query).content)]

    assert (numbers(), numbers(q="park"), numbers(q="nowhere")) == (["6903", "7028"], ["7028"], [])
    assert numbers(latitude="39.13", longitude="-84.5") == ["7028", "6903"]
    first = rows_of(browser.get("/register/monuments.csv").content)[0]
    assert (first["grid_northing_usft"], first["elevation_usft"]) == ("419784.372", "885.630")
    assert browser.get("/register/monuments.csv?latitude=39").status_code == 400


def test_a_download_of_mixed_zones_and_units_reads_back_as_it_was(browser, register):
    load(ODD, unit="m", vertical_datum="NAVD 88")
    load("name,northing,easting\nK1,263823.350,453199.446\n", zone="3200", unit="m")
    load("name,northing,easting,elevation\n1001,419000,1401000,700.25\n", zone="EPSG:32023")
    Monument.objects.create(number="BM 1", key="bm 1", sort_key="bm 1", kind="vertical")
    values = {"elevation": "500.1", "unit": "ift", "source": "Book 4", "vertical_datum": "NAVD 88"}
    post(browser, "BM 1", "height/", remark="scaled from a map", is_current="on", **values)
    report(browser, "7028", "destroyed")
    before = held()
    assert before["BM 1"][6].remark == "scaled from a map"
    content = browser.get("/register/monuments.csv").content
    assert content.startswith(codecs.BOM_UTF8)
    assert not [cell for row in rows_of(content) for cell in row.values() if cell.startswith(("=", "+", "@"))]

    changes = [what for item in load(content, unit=None).items for what, _, _ in item.changes]
    assert changes == ["File and row of the height"], "only the typed height, which had none"
    for table in (Entry, Recovery, AzimuthMark, Height, Position, Monument):
        table.objects.all().delete()
    load(content, zone="4601", unit=None, vertical_datum="")
    assert held() == before
    assert mark("K1").latitude == pytest.approx(36.1158, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,northing,easting,position unit\nA,419000,1369000,feet", "Write m, usft or ift"),
        ("name,northing,easting,position unit\nA,419000,1369000,", "Write m, usft or ift"),
        ("name,northing_usft,easting_usft,position unit\nA,419000,1369000,ift", "One of them is wrong"),
        ("name,northing,easting,position unit\nA,419000,1369000,usft\nB,,,usft", "They are empty"),
        (
            "name,northing,easting,recovered on,recovered condition\nA,419000,1369000,2020,bent",
            "no condition",
        ),
    ],
)
def test_a_doubtful_unit_or_report_is_refused(calculator, text, words):
    with pytest.raises(InputError, match=words):
        load(text)

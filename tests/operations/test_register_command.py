import pytest
from pyproj import Geod

from tests.cli.conftest import file  # noqa: F401


@pytest.fixture
def office(new_office):
    return new_office().run


def test_marks_are_imported_and_found(office, file):  # noqa: F811
    text = "name,latitude,longitude,elevation\nA,39.10,-84.50,250\nB,39.20,-84.50,260\nC,39.12,-84.52,\n"
    load = ("register", "import", "--zone", "3402", "--unit", "m", "--vertical-datum", "NAVD 88")
    assert office(*load, file(text)).out == "3 read: 3 new, 0 changed, 0 unchanged.\n"
    assert (
        "B, height: 261 m, NAVD 88 (was 260 m, NAVD 88)"
        in office(*load, file(text.replace("260", "261")), "--dry-run").out
    )
    assert "letter O" in office(*load, file(text + "D,39.3,-84.5,26O\n")).refusal
    rows = office("register", "near", "39.19", "-84.51", "--count", "2").rows
    assert [(row["name"], row["elevation_m"]) for row in rows] == [("B", "260.0000"), ("C", "")]
    assert float(rows[0]["distance_m"]) == pytest.approx(
        Geod(ellps="GRS80").inv(-84.51, 39.19, -84.5, 39.2)[2], abs=0.0001
    )
    assert "west longitudes are negative" in office("register", "near", "39.19", "84.51").err

"""What `surveycalc` exports."""

import doctest
import subprocess
import sys

import pytest

import surveycalc
from tests.published import R2120, ROOT, WSDOT, WSDOT_DATUM, rows

DATUMS = {"datum": "NAD 83", "vertical_datum": "NAVD 88"}


def test_the_examples_in_the_docs_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile(str(ROOT / "docs/library.md"), module_relative=False)
    assert (outcome.failed, outcome.attempted > 10) == (0, True)


def test_it_loads_lazily_and_never_loads_django():
    program = f"""
import sys, surveycalc
assert "numpy" not in sys.modules
assert all(getattr(surveycalc, name) for name in surveycalc.__all__)
points = surveycalc.read_points({str(R2120)!r}, zone="3200", unit="m")
surveycalc.compute(points, method="ncdot", datum="NAD 83", vertical_datum="NGVD 29")
assert "django" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0


def test_wsdots_example_comes_out_in_feet():
    points = surveycalc.read_points(WSDOT.read_bytes(), zone="4602", unit="m")
    system = surveycalc.compute(points, method="wsdot", **DATUMS).system
    northing_m, _ = system.to_ground(points.northing_m, points.easting_m)
    published = [float(row["northing_usft"]) for row in rows(WSDOT_DATUM)]
    assert system.ground_unit.from_meters(northing_m) == pytest.approx(published, abs=0.0001)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"method": "texas"}, "is not one of"),
        ({"method": "ncdot", "rule": "lnog"}, "is not one of short and long"),
        ({"method": "ncdot", "factor": "1.0001"}, "has no setting"),
        ({"method": "custom", "factor": 1.0001}, "as text"),
        ({"method": "wsdot"}, "is for Washington"),
        ({"method": "ncdot", "datum": ""}, "Give the datum"),
    ],
)
def test_a_setting_that_would_go_unused_or_be_misread_is_refused(settings, words):
    points = surveycalc.read_points(R2120, zone="3200", unit="m")
    with pytest.raises(surveycalc.InputError, match=words):
        surveycalc.compute(points, **DATUMS | settings)


def test_the_unit_is_never_guessed():
    with pytest.raises(surveycalc.InputError, match="unit is not known"):
        surveycalc.read_points(R2120, zone="3200")

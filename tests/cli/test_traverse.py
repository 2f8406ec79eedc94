import pytest

from tests.cli.test_note import SHORT
from tests.published import ROOT, rows
from tests.traverse.test_network import GHILANI

EXAMPLES = ROOT / "projects/examples"


@pytest.mark.parametrize("words", [["--radius", "20906000"], ["--scale", "lines"]])
def test_cincinnatis_traverse_reproduces(run, words):
    control = ["--control", EXAMPLES / "cincinnati-control.csv", "--zone", "3402", "--unit", "usft"]
    ours = run("traverse", EXAMPLES / "cincinnati-traverse.csv", *control, *words).rows
    for row, published in zip(ours, rows(ROOT / "tests/data/cincinnati-adjusted.csv"), strict=True):
        assert row["name"] == published["name"]
        for axis in ("northing", "easting"):
            assert float(row[axis]) == pytest.approx(float(published[axis]), abs=0.002)


def test_adjust_prints_coordinates_and_its_statistics(run, file):
    outcome = run("adjust", file(GHILANI), "--pair", "R,U")
    assert list(outcome.rows[-1].values())[:5] == ["U", "1099.9872", "1173.0886", "0.05264", "0.04194"]
    assert "3 degrees of freedom" in outcome.err
    assert "fail: Network: relative precision" in outcome.err


def test_the_grid_needs_heights(run, file):
    text = ".UNITS Meters\nC A 264000 453000 ! !\nB A-P 90-00-00 !\nD A-P 1000"
    words = "adjust", file(text), "--zone", "3200", "--geoid-height-m", "-33"
    assert "Elevations are needed" in run(*words).refusal
    assert float(run(*words, "--elevation", "302").rows[1]["easting"]) == pytest.approx(
        453999.9445, abs=0.0005
    )


def test_in_a_ground_system_distances_are_used_as_measured(run, file):
    control = file("name,northing,easting\n2,776170,2764900", "control.csv")
    system = file(run("note", file(SHORT)).out, "s.json")
    (start,) = run("convert", control, "--system", system, "--to", "ground").rows
    words = [
        file("from,to,azimuth,distance\n2,P,90-00-00,1000"),
        "--control",
        control,
        "--system",
        system,
        "--unit",
        "usft",
    ]
    (end,) = run("traverse", *words, "--zone", "3200").rows
    assert end["northing"] == start["northing"]
    assert float(end["easting"]) - float(start["easting"]) == pytest.approx(1000, abs=0.0001)
    assert "another zone" in run("traverse", *words, "--zone", "3900").refusal


def test_ground_coordinates_say_their_unit_where_the_systems_is_another(run, file):
    control = EXAMPLES / "wsdot-control.csv"
    zone = ["--zone", "4602", "--unit", "m"]
    system = file(run("datum", control, *zone, "--method", "wsdot").out, "s.json")
    notes = file(f"from,to,azimuth,distance\n{rows(control)[0]['name']},P,90-00-00,400")
    outcome = run("traverse", notes, "--control", control, "--system", system, *zone)
    assert outcome.rows[0]["unit"] == "m"
    assert "in meters, as the notes and the control are. The system's are in US survey feet" in outcome.err

    cure = ["--system", system, "--unit", "m", "--from", "ground", "--to", "ground"]
    (in_feet,) = run("convert", file(outcome.out), *cure).rows
    published = rows(ROOT / "tests/data/wsdot-project-datum.csv")[0]
    assert float(in_feet["northing"]) == pytest.approx(float(published["northing_usft"]), abs=0.0005)

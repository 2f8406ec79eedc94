"""Ground distances reduced to the grid land where PROJ's geodesics do."""

import pytest

from tests.independent import GRS80, ground_distance_m, on_grid

# Up the central meridian, so that the line is straight on the grid. Over these 30 km the scale at the middle
# is 0.9 ppm (28 mm) from the line's, and the geoid is worth 5 ppm (155 mm).
START = on_grid(35.9, -79)
END = START + 30_000
DISTANCE_M = ground_distance_m(START, END, (100 + 300) / 2 - 33)
PLACE = ["--zone", "3200", "--unit", "m"]


@pytest.fixture
def traverse(run, file):
    def traverse(*words, geoid_column=""):
        heading = "name,northing,easting,elevation" + (",geoid_height" if geoid_column else "")
        row = f"A,{START.real:.5f},{START.imag:.5f},100" + (f",{geoid_column}" if geoid_column else "")
        control = file(f"{heading}\n{row}", "control.csv")
        notes = file(f"from,to,azimuth,distance,elevation\nA,P,0-00-00,{DISTANCE_M:.5f},300")
        return run("traverse", notes, "--control", control, *PLACE, *words)

    return traverse


def position(row):
    return complex(float(row["northing"]), float(row["easting"]))


def test_a_traverse_takes_each_lines_scale_at_three_points_and_its_height_above_the_ellipsoid(traverse):
    (by_column,) = traverse("--scale", "lines", geoid_column="-33").rows
    (by_option,) = traverse("--scale", "lines", "--geoid-height-m", "-33").rows
    assert position(by_column) == pytest.approx(END, abs=0.0005)
    assert position(by_option) == pytest.approx(END, abs=0.0005)


def test_a_network_takes_each_lines_scale_at_three_points_and_its_height_above_the_ellipsoid(run, file):
    text = (
        f".UNITS Meters\nC A {START.real:.5f} {START.imag:.5f} 100 ! ! !\n"
        f"B A-P 0-00-00 !\nD A-P {DISTANCE_M:.5f}"
    )
    rows = run("adjust", file(text), *PLACE, "--geoid-height-m", "-33", "--elevation", "300").rows
    assert position(rows[1]) == pytest.approx(END, abs=0.0005)


@pytest.mark.parametrize(
    ("radius_m", "code"), [(6_299_999, 2), (6_300_001, 0), (6_449_999, 0), (6_450_001, 2)]
)
def test_a_given_radius_must_be_the_earths(traverse, radius_m, code):
    outcome = traverse("--radius", radius_m, geoid_column="-33")
    assert outcome.code == code
    assert ("not the earth's radius" in outcome.err) == bool(code)


def test_the_mean_scale_is_that_of_both_control_stations(run, file):
    """On the ellipsoid, so that scale alone reduces the side shot."""
    control = (
        "name,northing,easting,elevation,geoid_height,scale_factor\n"
        "A,264000,453000,33,-33,0.99990\nZ,264000,454000,33,-33,0.99994"
    )
    notes = "from,to,azimuth,distance,elevation\nA,S,0-00-00,1000,33\nA,Z,90-00-00,1000.08,33"
    (row,) = run("traverse", file(notes), "--control", file(control, "control.csv"), *PLACE).rows
    assert position(row) == pytest.approx(264_999.92 + 453_000j, abs=0.0001)


def test_an_angle_is_corrected_from_arc_to_chord_on_its_backsight_too(run, file):
    """The backsight runs 10 km east, far from the central parallel: its correction is 0.1 m at P."""
    at, back, ahead = (36.5, -81.5), (36.5, -81.39), (36.45, -81.5)
    to_back, to_ahead = (GRS80.inv(at[1], at[0], to[1], to[0])[0] for to in (back, ahead))
    minutes, seconds = divmod((to_ahead - to_back) * 3600, 60)
    angle = f"{minutes // 60:.0f}-{minutes % 60:02.0f}-{seconds:07.4f}"
    a, b, p = (on_grid(*place) for place in (at, back, ahead))
    text = (
        f".UNITS Meters\nC A {a.real:.5f} {a.imag:.5f} ! !\nC B {b.real:.5f} {b.imag:.5f} ! !\n"
        f"M A-B-P {angle} {ground_distance_m(a, p, 267):.5f}"
    )
    rows = run("adjust", file(text), *PLACE, "--geoid-height-m", "-33", "--elevation", "300").rows
    assert position(rows[2]) == pytest.approx(p, abs=0.0005)

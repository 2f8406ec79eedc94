import cmath
import math

import pytest

from surveycalc.errors import InputError
from surveycalc.formats.observations.field_notes import read_field_notes
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.traverse import judge_closure
from surveycalc.traverse.compass import ControlPoint, solve
from surveycalc.traverse.standards import read_standard

CONTROL = {
    name: ControlPoint(point, 1, 100, -30)
    for name, point in {"A": 0j, "BS": -500 + 0j, "Z": 300 + 700j, "FS": 300 + 900j}.items()
}
# North 300, east 400, north-east by a 3-4-5, and south-east by its mirror.
CONNECTING = """from,to,angle,distance
A,BS,,
A,1,180-00-00,300
1,2,270-00-00,400
2,S,90-00-00,10
2,3,126-52-11.63,250
3,Z,286-15-36.74,250
Z,FS,126-52-11.63,
"""
LOOP = (
    "from,to,bearing,angle,distance\n"
    "A,1,N 0 E,,100\n1,2,,270 00 05,100\n2,3,,270 00 05,100\n3,A,,270 00 05,100.04\nA,1,,270 00 05,"
)


def solved(notes):
    solution = solve(read_field_notes(notes, Unit.METER), CONTROL, None)
    return solution, judge_closure("", solution, read_standard("Test; 1:10000; 10; after"), Unit.METER)


def test_angles_right_carry_from_the_backsight_and_side_shots_take_no_part():
    solution, check = solved(CONNECTING)
    assert solution.points == pytest.approx(
        {"1": 300, "2": 300 + 400j, "3": 500 + 550j, "S": 310 + 400j}, abs=1e-4
    )
    assert (solution.carried.angles, solution.length_m, check.status) == (5, 1200, "pass")


def test_a_loops_angles_are_balanced_before_the_compass_rule():
    solution, check = solved(LOOP)
    assert math.degrees(solution.carried.misclosure) * 3600 == pytest.approx(20, abs=1e-6)
    assert solution.points["2"] == pytest.approx(100 + (100 + 0.04 * 200 / 400.04) * 1j, abs=1e-9)
    assert "before azimuth adjustment; 0.040 m, 1:10,000 after" in check.finding


@pytest.mark.parametrize(
    ("old", "new", "suspect"),
    [("400", "400.9", "the distance 1 to 2"), ("286-15", "286-25", "the angle at 3")],
)
def test_a_failure_points_to_the_blunder(old, new, suspect):
    check = solved(CONNECTING.replace(old, new))[1]
    assert check.status == "fail"
    assert suspect in check.remedy


def test_an_open_traverse_says_that_it_has_no_check_and_slopes_are_leveled():
    solution, check = solved("from,to,azimuth,sd,zenith,hi,ht\nA,1,30-00-00,50,53-07-48.37,1.5,1.8")
    assert solution.points["1"] == pytest.approx(cmath.rect(40, math.radians(30)), abs=0.0002)
    assert solution.elevations_m["1"] == pytest.approx(129.7, abs=0.0002)
    assert "has no check" in check.finding


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("A,BS,,\n", "", "needs a backsight"),
        ("A,", "Q,", "not a control station"),
        ("1,2,270-00-00,400\n", "", "exactly one distance"),
        ("270-00-00", "270.3015", "Row 4, angle"),
        ("distance", "length", "Unknown"),
        ("300", "-300", "more than zero"),
        ("400", '"400,250"', "decimals or thousands"),
    ],
)
def test_bad_notes_are_refused(old, new, cause):
    with pytest.raises(InputError, match=cause):
        solved(CONNECTING.replace(old, new))


def test_a_distance_split_by_its_comma_does_not_run_into_the_description():
    with pytest.raises(InputError, match="6 cells"):
        solved("from,to,azimuth,distance,description\nA,1,30-00-00,1,200.50,pin")


def test_a_loop_oriented_by_a_backsight_closes_on_its_first_leg():
    solution, check = solved(
        "from,to,backsight,angle,distance\nA,1,BS,180-00-00,100\n"
        "1,2,,270-01-00,100\n2,3,,270-01-00,100\n3,A,,270-01-00,100\nA,1,,270-01-00,"
    )
    assert "The 4 angles miss by +240.0″" in check.finding
    assert check.status == "fail"
    assert solution.points == pytest.approx({"1": 100, "2": 100 + 100j, "3": 100j}, abs=1e-9)


@pytest.mark.parametrize(("distance", "status"), [("200.01", "pass"), ("202", "warning")])
def test_a_check_shot_that_misses_is_not_a_pass(distance, status):
    assert solved(CONNECTING.strip() + distance)[1].status == status

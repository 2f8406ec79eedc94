"""A traverse against its closure standard, from just inside and just outside."""

import json
from decimal import Decimal

import pytest

from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.ground.record import system_record
from surveycalc.ground.system import Factor, GroundSystem
from surveycalc.traverse.standards import STANDARDS

# Due east from A to Z, 2000 m, with a backsight to the west and a foresight to the east.
CONTROL = "name,northing,easting\nBS,264000,452000\nA,264000,453000\nZ,264000,455000\nFS,264000,456000"
NORTH_CAROLINA_AA, NORTH_CAROLINA_A, WASHINGTON_10000, WASHINGTON_5000 = STANDARDS.splitlines()


@pytest.fixture
def closure(run, file):
    """The verdict, in a system whose factor is 1. The four angles are so many seconds over 180°."""
    control = file(CONTROL, "control.csv")
    unscaled = GroundSystem(find_zone("3200"), Factor(Decimal(1)), Unit.METER, Unit.METER)
    system = file(json.dumps(system_record(unscaled)), "system.json")

    def closure(standard, seconds=(0, 0, 0, 0), long_by_m=0, check_shot_m=""):
        at_a, at_1, at_2, at_z = (
            f"180-00-{s:05.2f}" if s >= 0 else f"179-59-{60 + s:05.2f}" for s in seconds
        )
        notes = (
            f"from,to,angle,distance\nA,BS,,\nA,1,{at_a},500\n1,2,{at_1},{1000 + long_by_m:.4f}\n"
            f"2,Z,{at_2},500\nZ,FS,{at_z},{check_shot_m}"
        )
        place = ["--control", control, "--system", system, "--zone", "3200", "--unit", "m"]
        outcome = run("traverse", file(notes), *place, "--standard", standard)
        (line,) = (line for line in outcome.err.splitlines() if "Misclosure" in line)
        return line.partition(":")[0]

    return closure


@pytest.mark.parametrize(
    ("standard", "ratio"),
    [
        (NORTH_CAROLINA_AA, 20_000),
        (NORTH_CAROLINA_A, 10_000),
        (WASHINGTON_10000, 10_000),
        (WASHINGTON_5000, 5000),
    ],
)
@pytest.mark.parametrize(("share", "expected"), [(0.998, "pass"), (1.002, "fail")])
def test_the_misclosure_is_within_the_standards_ratio(closure, standard, ratio, share, expected):
    assert closure(standard, long_by_m=share * 2000 / ratio) == expected


@pytest.mark.parametrize(
    ("standard", "seconds"),
    [(NORTH_CAROLINA_AA, 10), (NORTH_CAROLINA_A, 20), (WASHINGTON_10000, 10), (WASHINGTON_5000, 30)],
)
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("beyond", "expected"), [(-0.1, "pass"), (0.1, "fail")])
def test_four_angles_may_miss_by_twice_the_standards_seconds(
    closure, standard, seconds, sign, beyond, expected
):
    """√4 is 2. The error is placed so that the ratio passes both before and after balancing."""
    half = sign * (2 * seconds + beyond) / 2
    errors = (0, 0, half, half) if standard.endswith("before") else (0, half, half, 0)
    assert closure(standard, errors) == expected


@pytest.mark.parametrize(
    ("seconds", "when", "expected"),
    [
        ((0, 0, 0, 40), "before", "pass"),
        ((0, 0, 0, 40), "after", "fail"),
        ((10, 10, 10, 10), "before", "fail"),
        ((10, 10, 10, 10), "after", "pass"),
    ],
)
def test_a_standard_takes_its_ratio_before_or_after_the_angles_are_balanced(closure, seconds, when, expected):
    """Legs turned by 10″, 20″ and 30″ miss by 0.194 m, 1:10,300. Balancing causes that, or cures it."""
    assert closure(f"Test; 1:20000; 30; {when}", seconds) == expected


@pytest.mark.parametrize(
    ("standard", "expected"),
    [
        (NORTH_CAROLINA_AA, "before"),
        (NORTH_CAROLINA_A, "before"),
        (WASHINGTON_10000, "after"),
        (WASHINGTON_5000, "after"),
    ],
)
def test_north_carolina_judges_before_balancing_and_washington_after(standard, expected):
    assert standard.endswith(expected)


@pytest.mark.parametrize(("check_shot_m", "expected"), [("1000.199", "pass"), ("1000.201", "warning")])
def test_a_check_shot_may_miss_by_what_the_traverse_may(closure, check_shot_m, expected):
    assert closure(NORTH_CAROLINA_A, check_shot_m=check_shot_m) == expected

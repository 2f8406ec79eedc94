"""A network's statistical tests, from just inside and just outside."""

import math
import re

import pytest

SIGMA_M = 0.01
US_FOOT_M = 1200 / 3937


@pytest.fixture
def findings(run, file):
    """What `adjust` says of one line, due east, whose length was measured once for each error."""

    def findings(errors_m, *words, sigma_m=SIGMA_M):
        distances = "".join(f"D A-P {1000 + error:.7f} {sigma_m:.7f}\n" for error in errors_m)
        outcome = run("adjust", file(f".UNITS Meters\nC A 0 0 ! !\nB A-P 90-00-00 !\n{distances}"), *words)
        assert outcome.code == 0, outcome.err
        return outcome.err

    return findings


def status(findings, title):
    return re.search(rf"(?m)^(\w+): Network: {title}", findings)[1]


@pytest.mark.parametrize("count", [3, 6])
@pytest.mark.parametrize(
    ("score", "expected"), [(3.28, "pass"), (3.30, "fail"), (-3.28, "pass"), (-3.30, "fail")]
)
def test_a_standardized_residual_passes_up_to_3_29(findings, count, score, expected):
    """Of n equal measurements each has r = 1 − 1/n. One that is e too short has v = r·e, so v/(σ√r) = e√r/σ."""
    redundancy = 1 - 1 / count
    found = findings([-score * SIGMA_M / math.sqrt(redundancy)] + [0] * (count - 1))
    assert f"The largest is {score:+.2f}" in found
    assert f"redundancy {redundancy:.3f}" in found
    assert status(found, "standardized residuals") == expected


# The 2.5% and 97.5% points of chi-square, as tables print them.
@pytest.mark.parametrize(("freedom", "lower", "upper"), [(3, 0.2158, 9.348), (10, 3.247, 20.483)])
def test_the_chi_square_test_is_two_sided_at_5_percent_and_fails_only_above(findings, freedom, lower, upper):
    def with_sum_of_squares(total):
        error = SIGMA_M * math.sqrt(total / 2)
        found = findings([error, -error] + [0] * (freedom - 1))
        return status(found, "chi-square"), "under its lower limit" in found

    assert with_sum_of_squares(lower * 0.998) == ("pass", True)
    assert with_sum_of_squares(lower * 1.002) == ("pass", False)
    assert with_sum_of_squares(upper * 0.998) == ("pass", False)
    assert with_sum_of_squares(upper * 1.002) == ("fail", False)


@pytest.mark.parametrize(("count", "expected"), [(1, "warning"), (2, "pass")])
def test_nothing_passes_without_a_redundant_observation(findings, count, expected):
    assert status(findings([0] * count), "chi-square") == expected


@pytest.mark.parametrize(
    ("words", "allowed_m"),
    [([], 0.07 * US_FOOT_M + 0.050), (["--tolerance", "0.01 m + 20 ppm"], 0.030)],
    ids=["ALTA/NSPS", "given"],
)
@pytest.mark.parametrize(("share", "expected"), [(0.998, "pass"), (1.002, "fail")])
def test_relative_precision_at_95_percent_is_within_the_tolerance(
    findings, words, allowed_m, share, expected
):
    """A 95% ellipse is 2.4477 times the standard one."""
    found = findings([0], "--pair", "A,P", *words, sigma_m=share * allowed_m / 2.4477)
    assert status(found, "relative precision") == expected


@pytest.mark.parametrize(("distance_m", "code"), [("0.00011", 0), ("0.00009", 2)])
def test_stations_within_a_tenth_of_a_millimeter_are_at_the_same_place(run, file, distance_m, code):
    outcome = run("adjust", file(f".UNITS Meters\nC A 0 0 ! !\nB A-P 90-00-00\nD A-P {distance_m}"))
    assert outcome.code == code
    assert ("at the same place" in outcome.err) == bool(code)

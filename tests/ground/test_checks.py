import pytest

from surveycalc.errors import InputError
from surveycalc.geodesy.conformal import Lambert
from surveycalc.ground.corridor import neighbors
from surveycalc.ground.lines import format_ratio
from surveycalc.ground.methods.ncdot import factor as ncdot
from tests.ground.cases import NCDOT, WASHINGTON, changed, check, results_of, stations

CUSTOM = {"method": "custom", "factor": "0.99994468", "origin": "zero"}


@pytest.mark.parametrize(
    ("values", "title", "status", "words"),
    [
        ({"elevation": "700", "combined_factor": ""}, "Lines", "fail", "R-2120-12"),
        ({"combined_factor": "0.99994805"}, "Published", "warning", "R-2120-12"),
        ({"combined_factor": "0.99996605"}, "Published", "fail", "+20.1"),
        ({"datum": "NAD83(2011)"}, "One datum", "fail", "NAD 83(2011) (R-2120-12)"),
        ({"vertical_datum": "NAVD88"}, "One datum", "fail", "NAVD 88"),
        ({"datum": "nad83", "vertical_datum": "NGVD 1929", "pid": "AB1234"}, "One datum", "pass", "NGVD 29"),
        (
            {"datum": "nad83", "vertical_datum": "NGVD 1929"},
            "One datum",
            "unchecked",
            "source states a datum",
        ),
        ({"geoid_height": "33"}, "Geoid", "fail", "sign"),
        ({"geoid_height": "-108.3"}, "Geoid", "fail", "feet taken as meters"),
        ({"geoid_height": "-33 usft"}, "Geoid", "fail", "meters taken as feet"),
        ({"geoid_height": "-33", "ellipsoid_height": "281.67"}, "Geoid", "fail", "H + N"),
        ({"elevation": "", "combined_factor": ""}, "has a height", "warning", "R-2120-12"),
        ({"northing": "350000", "combined_factor": ""}, "within the zone", "warning", "outside"),
        ({"latitude": "36 06 39.00000 N", "longitude": "80 42 03.00000 W"}, "geographic", "fail", "apart"),
    ],
)
def test_a_faulty_station_is_named_with_a_remedy(values, title, status, words):
    found = check(results_of(NCDOT, changed(stations(NCDOT), "R-2120-12", **values)), title)
    assert found["status"] == status
    assert words in found["finding"]
    assert bool(found["remedy"]) == (status != "pass")


def test_two_geoid_models_are_noticed():
    control = changed(stations(WASHINGTON, geoid_model="Geoid 99"), "WA-2", geoid_model="GEOID96")
    assert "GEOID96 (WA-2)" in check(results_of(WASHINGTON, control), "One datum")["finding"]


def test_an_inverted_factor_fails_and_the_remedy_says_so():
    assert check(results_of(NCDOT, **CUSTOM, factor_direction="ground_to_grid"), "Lines")["status"] == "pass"
    assert (
        "reciprocal"
        in check(results_of(NCDOT, **CUSTOM, factor_direction="grid_to_ground"), "Lines")["remedy"]
    )


def test_a_custom_factor_has_no_default_direction():
    assert "which way" in results_of(NCDOT, **CUSTOM)["lacks"][0]


def test_the_wrong_foot_for_the_state_is_noticed():
    assert check(results_of(NCDOT, unit="ift"), "foot")["status"] == "warning"


def test_a_nad27_position_is_refused_as_control():
    with pytest.raises(InputError, match="NAD 27 positions cannot"):
        results_of(NCDOT, changed(stations(NCDOT), "R-2120-2", datum="NAD27"))


def test_the_second_computation_catches_a_wrong_rule(monkeypatch):
    assert check(results_of(NCDOT), "Second")["status"] == "pass"
    monkeypatch.setattr(ncdot, "one_sixth_rule", lambda a, b, c: (a + b + c) / 3)
    assert "Project factor differs" in check(results_of(NCDOT), "Second")["finding"]


def test_the_second_computation_catches_a_wrong_projection(monkeypatch):
    derivative = Lambert._derivative
    monkeypatch.setattr(Lambert, "_derivative", lambda self, w: derivative(self, w) * (1 + 5e-8))
    assert "Scale factor differs" in check(results_of(WASHINGTON), "Second")["finding"]


def test_neighbors_join_clusters_that_are_far_apart():
    assert (2, 3) in neighbors([0, 1, 2, 1000, 1001, 1002])


def test_a_ratio_just_under_the_limit_never_prints_as_the_limit():
    assert format_ratio(39_999) == "1:39,900"


def test_an_end_station_that_is_also_the_middle_fails():
    assert check(results_of(NCDOT, reference="R-2120-1"), "Middle")["status"] == "fail"
    assert check(results_of(NCDOT, reference="R-2120-1", middle="R-2120-8"), "Middle")["status"] == "pass"


def test_an_impossible_factor_is_refused_before_the_rest_is_filled_in():
    with pytest.raises(InputError, match="beyond"):
        results_of(NCDOT, method="custom", factor="1.003")

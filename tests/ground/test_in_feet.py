"""A job in feet reads in feet, and is the same job."""

import re
from dataclasses import replace
from decimal import Decimal

import pytest

from surveycalc.errors import InputError
from surveycalc.ground.datum import derive, project_control
from surveycalc.tasks.project.compute import compute
from tests.ground.cases import NCDOT, changed, check, results_of
from tests.ground.in_feet import JOBS, metric_lengths, typed_in


def keyed(step):
    """What a hand calculator gives for a step's numbers, and what the step prints."""
    keys = re.sub(r" (usft|ift|m)\b", "", step["numbers"]).replace("×", "*").replace("−", "-")
    printed = Decimal(re.match(r"[-\d.]+", step["result"])[0])
    return eval(re.sub(r"[\d.]+", r"Decimal('\g<0>')", keys)).quantize(printed, "ROUND_HALF_UP"), printed


@pytest.mark.parametrize("unit", ["usft", "ift"])
@pytest.mark.parametrize("method", JOBS)
def test_findings_and_the_working_are_in_feet_and_key_into_a_calculator(method, unit):
    results = compute(*typed_in(method, unit))
    steps = results["derivation"]["steps"] + results["conversion"]
    words = [each[part] for each in results["checks"] for part in ("title", "finding", "remedy")]
    words += [row["quantity"] for row in results["second"]]
    if method != "wsdot":  # its worksheet and its note are the agency's own, and metric
        words += [" ".join(step.values()) for step in steps] + results["note"]
    assert metric_lengths(" | ".join(words)) == []
    assert not metric_lengths(" ".join(steps[-1].values()))
    for step in steps:
        if step["numbers"] and "k(" not in step["numbers"]:
            by_hand, printed = keyed(step)
            assert by_hand == printed, step["title"]


@pytest.mark.parametrize(
    "text", ["is 0.321 m, at", "Height (m)", "2.1 km² in", "within 0.2 mm", "by a meter"]
)
def test_the_search_finds_a_metric_length(text):
    assert metric_lengths(text)


def test_an_agencys_metric_limit_is_given_once_in_brackets():
    found = check(results_of(NCDOT, unit="usft"), "Localized within")
    assert found["title"] == "Localized within 3.28 usft (NCDOT's 1 m) of grid"
    # NCDOT's 0.321 m is 1.05 feet.
    assert re.fullmatch(
        r"The largest difference is 1\.05\d usft, at R-2120-19: 2\.22\d usft under the limit\.",
        found["finding"],
    )


def test_the_mean_is_the_same_in_feet_even_where_it_falls_on_a_half():
    """A step of 0.00001 foot moves the factor by 0.5 in its twelfth decimal, so the sweep crosses a half."""
    settings, stations = typed_in("mean", "usft")
    (station,) = project_control(settings, stations[:1])
    per_meter = station.combined / (station.radius_m + station.ellipsoid_height_m)
    on_a_half = station.ellipsoid_height_m + (station.combined % 1e-9 - 0.5e-9) / per_meter
    worked_in = set()
    for step in range(-40, 41):
        control = [replace(station, ellipsoid_height_m=on_a_half + step * 3e-6)]
        in_feet = derive(settings, control)
        assert in_feet.system.factor == derive(replace(settings, unit="m"), control).system.factor
        assert all(len(set(keyed(each.record()))) == 1 for each in in_feet.steps)
        worked_in.add("The working is in meters" in in_feet.steps[-1].note)
    assert worked_in == {True, False}


def test_an_impossible_height_is_refused_in_the_unit_that_it_was_typed_in():
    settings, stations = typed_in("ncdot", "ift")
    with pytest.raises(InputError, match="99022 ift is outside -3280 to 29527 ift"):
        compute(settings, changed(stations, "R-2120-8", elevation="99022"))

import math
import re

import numpy as np
import pytest

from projects import services
from tests.geodesy.test_distances import BISMARCK, MANDAN, geocentric
from tests.projects.conftest import change, text_of

PUBLISHED = "<td>8336.551</td><td>8337.211</td><td>8337.209</td><td>8337.210</td>"
LINE = "Bismarck,46.8083,-100.7837,499\nMandan,46.8267,-100.8896,511"
START = {"latitude": "46 48 29.88 N", "longitude": "-100.7837", "height": "499", "unit": "m"}
END = {"end_latitude": "46.8267", "end_longitude": "-100.8896", "end_height": "511"}


def north_dakota(calculator, unit="m", **changes):
    """A ground system with no control."""
    values = {"name": "I-94", "method": "custom", "zone": "3302", "unit": unit, "datum": "NAD 83(2011)"}
    project = services.create_project(
        actor=calculator, values=values | {"vertical_datum": "NAVD 88"} | changes
    )
    factor = changes.get("factor", "1.0001485221")
    change(project, calculator, factor=factor, factor_direction="grid_to_ground", origin="zero")
    return project


def inverse(browser, project, text, **values):
    return browser.post(f"/projects/{project.pk}/inverse/", {"text": text, "given": "geographic"} | values)


def ecef(browser, task, **values):
    return browser.post("/ecef/", {task: "", **{f"{task}-{name}": value for name, value in values.items()}})


def keyed(numbers):
    """A step's numbers, as a calculator would work them."""
    text = numbers.translate(str.maketrans({"−": "-", "×": "*", "√": "sqrt", "°": "*pi/180"}))
    return eval(re.sub(r"sin²(\([^)]*\))", r"sin\1²", text).replace("²", "**2"), dict(vars(math)))


def test_the_inverse_takes_latitude_longitude_and_ellipsoid_height(browser, calculator):
    project = north_dakota(calculator)
    assert PUBLISHED in text_of(inverse(browser, project, LINE, heights="ellipsoid"))
    assert PUBLISHED in text_of(
        inverse(browser, project, f"name,latitude,longitude,ellipsoid_height\n{LINE}")
    )


def test_an_elevation_needs_a_geoid_height(browser, calculator):
    project, line = north_dakota(calculator), LINE.replace("499", "519").replace("511", "531")
    page = text_of(inverse(browser, project, line))
    assert "Mandan has an elevation but no geoid height" in page
    assert "<td>8336.551</td><td>–</td><td>–</td><td>–</td>" in page
    assert "Mandan has no height" in text_of(inverse(browser, project, line.removesuffix(",531")))
    change(project, calculator, geoid_height_m="-20")
    page = text_of(inverse(browser, project, line))
    assert PUBLISHED in page
    assert "531.0000 − 20.0000" in page


def test_heights_in_meters_in_a_project_in_feet(browser, calculator):
    response = inverse(browser, north_dakota(calculator, "ift"), LINE, heights="ellipsoid", height_unit="m")
    assert response.context["measured"].distance.scaled * 0.3048 == pytest.approx(8337.211, abs=0.0005)


@pytest.mark.parametrize(
    ("heading", "choice", "cause"),
    [
        ("elevation", {"heights": "ellipsoid"}, "heads elevations"),
        ("elevation_ft", {"height_unit": "m"}, "headed"),
    ],
)
def test_a_choice_that_the_heading_contradicts_is_refused(browser, calculator, heading, choice, cause):
    response = inverse(browser, north_dakota(calculator), f"name,lat,lon,{heading}\n{LINE}", **choice)
    assert cause in response.context["form"].non_field_errors()[0]


def test_distance_between_two_points_and_along_a_vector(browser):
    assert PUBLISHED in text_of(ecef(browser, "line", **START, **END))
    vector = np.subtract(geocentric(MANDAN), geocentric(BISMARCK))
    typed = {name: f"{part:.5f}" for name, part in zip(("dx", "dy", "dz"), vector, strict=True)}
    assert PUBLISHED in text_of(ecef(browser, "line", **START, **typed))


def test_to_xyz_and_back_in_survey_feet(browser):
    x, y, z = (f"{part * 3937 / 1200:.4f}" for part in geocentric(BISMARCK))
    page = text_of(ecef(browser, "geographic", **START | {"height": "499 m", "unit": "usft"}))
    assert f"<td>{x}</td><td>{y}</td><td>{z}</td>".replace("-", "−") in page
    page = text_of(ecef(browser, "cartesian", x=x, y=y, z=z, unit="usft"))
    for words in ("46°48′29.88000″ N", "100°47′01.32000″ W", "<td>1637.13"):
        assert words in page


def test_the_working_can_be_keyed_into_a_calculator(browser):
    x, y, z = geocentric(BISMARCK)
    steps = ecef(browser, "geographic", **START).context["tasks"][0]["result"]["steps"]
    steps += ecef(browser, "cartesian", x=x, y=y, z=z, unit="m").context["tasks"][1]["result"]["steps"]
    line = ecef(browser, "line", **START | {"unit": "ift"}, **END).context["tasks"][2]["result"]["distance"]
    for step in [*steps, line.steps[1], *line.steps[3:]]:
        tolerance = 2e-4 if " " in step.result else 1e-10
        assert keyed(step.numbers) == pytest.approx(keyed(step.result.split()[0]), abs=tolerance), step.title


@pytest.mark.parametrize(
    ("task", "values", "words"),
    [
        ("geographic", START | {"unit": ""}, "This field is required"),
        ("geographic", START | {"longitude": "100.7837"}, "eastern hemisphere"),
        ("geographic", START | {"height": "49900"}, "is outside -1000 to 9000"),
        ("cartesian", {"x": "-818000", "y": "-4296000", "z": "4627000", "unit": "ift"}, "were meters"),
        ("line", START | END | {"dx": "1"}, "all three of one"),
        ("line", START | {"dx": "1,234", "dy": "1", "dz": "1"}, "decimals or thousands"),
        ("line", START | {"dx": "0", "dy": "0", "dz": "50000"}, "The vector ends"),
        ("line", START | {"dx": "0", "dy": "0", "dz": "0"}, "the same latitude and longitude"),
        ("line", START | END | {"end_longitude": "-104"}, "longer than 100 miles"),
    ],
)
def test_doubtful_input_is_named(browser, task, values, words):
    assert words in text_of(ecef(browser, task, **values))

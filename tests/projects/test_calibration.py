import csv
import io
import math

import numpy as np
import pyproj
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pyproj.crs import ProjectedCRS

from projects import services
from surveycalc.ground.corridor import depth_inside, hull
from tests.projects.conftest import NORTH_CAROLINA, text_of
from tests.projects.test_distances import north_dakota

SQUARE = {"latitude": "46.8083", "longitude": "-100.7837", "side": "10000"}
LOCAL = {"A": (5000, 5000), "B": (5900, 5100), "C": (5800, 6200), "D": (4900, 6000)}
NOISE = {"A": (0.004, 0), "B": (-0.003, 0.002), "C": (0, -0.005), "D": (0.001, 0.001)}


def post(browser, project, /, **values):
    return browser.post(f"/projects/{project.pk}/calibration/", values)


def pasted(points):
    return "\n".join(f"{name},{north:.5f},{east:.5f}" for name, (north, east) in points.items())


def turned(points):
    """Turned 30° clockwise, 20 ppm larger, moved into North Carolina, and a few millimeters out."""
    cos, sin = 1.00002 * math.cos(math.pi / 6), 1.00002 * math.sin(math.pi / 6)
    return {
        name: (262000 + cos * n - sin * e + NOISE[name][0], 446000 + sin * n + cos * e + NOISE[name][1])
        for name, (n, e) in points.items()
    }


def fit(browser, project, /, local=LOCAL, ground=None, **values):
    lists = {"measured": pasted(local), "project": pasted(ground or turned(LOCAL))}
    return post(browser, project, **{"fit": "", "given": "local", "unit": "m", **lists, **values})


def warnings(shown):
    return {check.title: check.finding for check in shown["checks"] if check.status == "warning"}


def least_squares(local, ground):
    """a, b, shift N, shift E, and the design matrix that applies them."""

    def design(points):
        return np.array([row for n, e in points for row in ([n, -e, 1, 0], [e, n, 0, 1])])

    return np.linalg.lstsq(design(local), np.ravel(ground), rcond=None)[0], design


def test_the_fit_is_the_least_squares_one(browser, project):
    local, ground = list(LOCAL.values()), np.round(list(turned(LOCAL).values()), 5)
    solution, design = least_squares(local, ground)
    shown = fit(browser, project).context["fitted"]
    results = {step.title: step.result for step in shown["steps"]}
    assert float(results["Scale"].split()[0]) == pytest.approx(math.hypot(*solution[:2]), abs=1e-10)
    seconds = (math.degrees(math.atan2(solution[1], solution[0])) - 30) * 3600 % 60
    assert results["Rotation"] in (f"29°59′{seconds:07.4f}″", f"30°00′{seconds:07.4f}″")
    assert results["Shift in northing"] == f"{solution[2]:.4f} m"
    assert results["Shift in easting"] == f"{solution[3]:.4f} m"
    residuals = [part for row in shown["rows"] for part in (row.residual.real, row.residual.imag)]
    assert residuals == pytest.approx(design(local) @ solution - ground.ravel(), abs=1e-6)
    assert warnings(shown) == {}


def test_a_stretch_along_one_axis_is_not_absorbed(browser, project):
    stretched = {name: (n * 1.0001, e) for name, (n, e) in LOCAL.items()}
    assert list(warnings(fit(browser, project, stretched).context["fitted"])) == ["Residuals within 0.05 ft"]


@pytest.mark.parametrize(
    ("local", "unit", "title", "cause"),
    [
        ({name: (e, n) for name, (n, e) in LOCAL.items()}, "m", "Axes not mirrored", "swapped"),
        (LOCAL, "usft", "Scale plausible", "measured meters were read as feet"),
        (
            {k: (n / 0.3048, e / 0.3048) for k, (n, e) in LOCAL.items()},
            "m",
            "Scale plausible",
            "feet were read as m",
        ),
    ],
)
def test_a_warning_names_the_mistake(browser, project, local, unit, title, cause):
    assert cause in warnings(fit(browser, project, local, unit=unit).context["fitted"])[title]


def test_points_nearly_on_a_line(browser, project):
    line = {"A": (5000, 5000), "B": (5500, 5505), "C": (6000, 6000)}
    found = warnings(fit(browser, project, line, turned(line)).context["fitted"])
    assert "nearly on one line" in found["Points spread in both directions"]


def test_unpaired_names_are_listed(browser, project):
    page = text_of(
        fit(browser, project, {"X" if name == "D" else name.lower(): p for name, p in LOCAL.items()})
    )
    assert "project coordinates lack the name: X." in page
    assert "measured points lack the name: D." in page


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"local": {"A": LOCAL["A"], "B": LOCAL["B"]}}, "share only A and B"),
        ({"local": LOCAL | {"C": LOCAL["A"]}}, "A and C are the same point"),
        ({"local": LOCAL | {"a": (1, 2)}}, "duplicate"),
        ({"unit": ""}, "The unit is not known"),
        ({"measured": "name,northing_usft,easting_usft\n" + pasted(LOCAL)}, "the file says usft"),
        ({"measured": "northing,easting\n1000.0,1000.0\n2000.0,1000.0\n1000.0,2000.0"}, "no column of names"),
        ({"project": "name,grid_northing,grid_easting\n" + pasted(turned(LOCAL))}, "holds grid coordinates"),
        ({"ground": {name: (e, n) for name, (n, e) in turned(LOCAL).items()}}, "swapped"),
        ({"project": ""}, "share no name"),
        ({"measured": ""}, "Paste the measured points"),
    ],
)
def test_lists_that_cannot_be_fitted_are_refused(browser, project, values, cause):
    response = fit(browser, project, **values)
    assert cause in " ".join(response.context["form"].non_field_errors())
    assert "fitted" not in response.context


def test_latitudes_pair_with_control_and_a_shared_shift_is_caught(browser, project):
    def checks(shift):
        lines = [
            "{},{:.10f},{:.10f}".format(row["name"], *angles(row["easting_m"], row["northing_m"] + shift))
            for row in project.results["stations"][:5]
        ]
        file = SimpleUploadedFile("gnss.csv", "\n".join(lines).encode())
        return warnings(
            post(browser, project, fit="", given="geographic", measured_file=file).context["fitted"]
        )

    angles = pyproj.Transformer.from_crs("EPSG:32119", "EPSG:4269").transform
    assert checks(0) == {}
    assert list(checks(1)) == ["Projection agrees within 0.05 ft"]


def test_the_generated_list_and_its_worst_error_agree_with_proj(browser, calculator):
    project = north_dakota(calculator, "ift")
    rows = list(csv.DictReader(io.StringIO(text_of(post(browser, project, **SQUARE, download="")))))
    assert len(rows) == 9
    assert all("NOT A MONUMENT" in row["description"] and not row["ellipsoid_height_ift"] for row in rows)
    assert (rows[4]["latitude_dms_text"], rows[4]["latitude"]) == ("46 48 30.00000 N", "46.8083333333")
    zone = pyproj.Transformer.from_crs("EPSG:4269", "EPSG:32121")
    plane = pyproj.Proj(proj="tmerc", lat_0=46.8083, lon_0=-100.7837, ellps="GRS80")

    def both(angles):
        return (
            [np.array(plane(lon, lat)[::-1]) / 0.3048 for lat, lon in angles],
            [np.array(zone.transform(lat, lon)[::-1]) * 1.0001485221 / 0.3048 for lat, lon in angles],
        )

    local, ground = both([(float(row["latitude"]), float(row["longitude"])) for row in rows])
    listed = [(float(row["ground_northing_ift"]), float(row["ground_easting_ift"])) for row in rows]
    assert np.array(listed) == pytest.approx(np.array(ground), abs=1e-4)
    solution, design = least_squares(local, ground)
    east, north = zone.transform(46.8083, -100.7837)
    steps = np.linspace(-1524, 1524, 11)
    inside = both([zone.transform(east + x, north + y, direction="INVERSE") for x in steps for y in steps])
    errors = (design(local + inside[0]) @ solution).reshape(-1, 2) - (ground + inside[1])
    check = post(browser, project, **SQUARE).context["generated"]["checks"][1]
    assert float(check.finding.split("worst ")[1].split()[0]) == pytest.approx(
        np.hypot(*errors.T).max(), abs=2e-4
    )


def test_a_large_area_is_warned_of_in_a_zone_with_a_factor_of_one(browser, calculator):
    lambert = "+proj=lcc +lat_1=46.8 +lat_0=46.8 +lon_0=-100.75 +k_0=1.00008 +x_0=3e5 +y_0=1e5 +datum=NAD83"
    zone = ProjectedCRS(pyproj.CRS(lambert).coordinate_operation, "Lambert", geodetic_crs="EPSG:4269")
    project = north_dakota(calculator, zone=zone.to_wkt(), factor="1")
    assert warnings(post(browser, project, **SQUARE | {"side": "3300"}).context["generated"]) == {}
    assert list(warnings(post(browser, project, **SQUARE | {"side": "3500"}).context["generated"])) == [
        "Area within 3 miles"
    ]
    assert len(warnings(post(browser, project, **SQUARE | {"side": "40000"}).context["generated"])) == 3
    assert "WARNING" in text_of(post(browser, project, **SQUARE | {"side": "3500"}, download=""))
    assert "WARNING" not in text_of(post(browser, project, **SQUARE | {"side": "3300"}, download=""))


def test_the_page_opens_with_points_that_enclose_the_control_and_read_back(browser, project):
    rows = browser.get(f"/projects/{project.pk}/calibration/").context["generated"]["rows"]
    outline = hull([row.ground for row, _, _ in rows])
    for station in project.results["stations"]:
        assert depth_inside(outline, complex(station["ground_northing"], station["ground_easting"])) > 50
    listing = text_of(post(browser, project, download=""))
    again = post(browser, project, fit="", given="geographic", measured=listing, project=listing)
    assert [row.residual for row in again.context["fitted"]["rows"]] == pytest.approx(
        [row.residual for row, _, _ in rows], abs=2e-5
    )


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({}, "has no control"),
        (SQUARE | {"side": ""}, "Give the side"),
        (SQUARE | {"side": "3"}, "between 100 and 100,000 m"),
        (SQUARE | {"longitude": ""}, "Give both"),
        (SQUARE | {"longitude": "100.7837"}, "the other sign"),
    ],
)
def test_an_area_that_is_not_known_is_refused(browser, calculator, values, cause):
    assert cause in text_of(post(browser, north_dakota(calculator), generate="", **values))


def test_an_incomplete_project_says_what_it_lacks(browser, calculator):
    project = services.create_project(actor=calculator, values=NORTH_CAROLINA)
    assert "A calibration needs the project's ground system" in text_of(post(browser, project, fit=""))

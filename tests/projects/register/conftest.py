import pytest

from projects import services
from projects.register.importing import import_marks
from projects.register.models import Monument
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.register import Defaults, read_marks
from tests.projects.conftest import change

CINCINNATI = """name,northing,easting,elevation,scale_factor,geoid_height,azimuth mark,grid azimuth,to reach
6903,419784.372,1369818.747,885.630,0.99994545,-112.861,6904,35 55 03,From the school gate go north
7028,419920.703,1371512.837,878.970,0.99994542,-112.861,7019,92 07 43,In the park
"""


OHIO = {
    "name": "Lot A",
    "method": "custom",
    "zone": "3402",
    "unit": "usft",
    "datum": "NAD 83",
    "vertical_datum": "NGVD 29",
}


def marks(text, zone="3402", unit="usft", vertical_datum="NGVD 29", **more):
    content = text if isinstance(text, bytes) else text.encode()
    given = Defaults(find_zone(zone), unit and Unit(unit), "the file", vertical_datum=vertical_datum, **more)
    return read_marks(read_points(content, Hints(frame="grid")), given)[0]


def load(text, supersede=False, **options):
    return import_marks(actor=None, marks=marks(text, **options), source="the file", supersede=supersede)


def mark(number):
    return Monument.objects.get(number=number)


def post(browser, number, page="", **values):
    monument = mark(number)
    return browser.post(f"/register/{monument.pk}/{page}", {"version": monument.version, **values})


def report(browser, number, condition, date="2026-01-05", **more):
    return post(browser, number, "recovery/", condition=condition, date=date, who="The crew", **more)


def pick(browser, project, *numbers):
    project.refresh_from_db()
    keys = [mark(number).pk for number in numbers]
    response = browser.post(
        f"/projects/{project.pk}/control/from-register/", {"version": project.version, "monument": keys}
    )
    project.refresh_from_db()
    return response


@pytest.fixture
def register(calculator):
    load(CINCINNATI)


@pytest.fixture
def ohio(calculator, register):
    project = services.create_project(actor=calculator, values=OHIO)
    change(project, calculator, factor="0.99990864", factor_direction="ground_to_grid", origin="zero")
    return project

import json

import pytest
from django.test import Client

from projects.api.services import make_token
from tests.projects.conftest import calculator, checked, checker, person, project  # noqa: F401

GRID = {"coordinates": "grid", "zone": "3200", "unit": "m"}
# NCDOT's field check on R-2120: localized, and on the grid.
LOCALIZED = {"name": "BL-83", "northing": "264080.390", "easting": "460004.294"}
STATION = {
    "name": "BL-83",
    "zone": "3200",
    "unit": "m",
    "grid_northing": "264080.3760",
    "grid_easting": "460003.918",
    "elevation": "262.0",
}
CINCINNATI = {
    "text": "name,northing,easting,elevation\n6903,419784.372,1369818.747,885.630\n7028,419920.703,1371512.837,878.970",
    "coordinates": "grid",
    "zone": "3402",
    "unit": "usft",
    "datum": "NAD 83",
    "vertical_datum": "NGVD 29",
    "source": "The manual",
    "dry_run": False,
}


class Caller:
    """A program with someone's token."""

    def __init__(self, user):
        self.token = make_token(actor=user, name="Tests")
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {self.token}"})

    def send(self, method, path, body=None):
        text = body if isinstance(body, str) else "" if body is None else json.dumps(body)
        return self.client.generic(method, f"/api/v1{path}", text, "application/json")

    def __call__(self, method, path, body=None, status=200):
        response = self.send(method, path, body)
        assert response.status_code == status, response.content
        return response.json()

    def refused(self, method, path, body=None, status=422):
        return " ".join(self(method, path, body, status)["problems"])


def ground(of, revision="current", unit="m"):
    return {"coordinates": "ground", "project_id": of.pk, "revision": revision, "unit": unit}


@pytest.fixture
def api(calculator):  # noqa: F811
    return Caller(calculator)

import io
import re

import pytest
from django.test import Client
from pypdf import PdfReader, PdfWriter

from projects import services
from projects.accounts.models import Office, User
from projects.documents import render
from projects.review.services import sign_as_calculated, sign_as_checked
from tests.ground.cases import NCDOT, stations
from tests.projects.mail_server import committing, inbox  # noqa: F401

NORTH_CAROLINA = {
    "name": "US 421",
    "method": "ncdot",
    "zone": "3200",
    "unit": "m",
    "datum": "NAD 83",
    "vertical_datum": "NGVD 29",
}


def person(username, role):
    return User.objects.create(
        username=username, name=f"The {username}", initials=username[:2].upper(), role=role
    )


def browser_of(user):
    client = Client()
    client.force_login(user)
    return client


def change(project, actor, relabel=False, **values):
    project.refresh_from_db()
    services.change_settings(
        actor=actor, project_id=project.pk, version=project.version, values=values, relabel=relabel
    )
    project.refresh_from_db()


def sign(project, actor, reason=""):
    project.refresh_from_db()
    revision = sign_as_calculated(actor=actor, project_id=project.pk, version=project.version, reason=reason)
    project.refresh_from_db()
    return revision


def sign_and_check(project, calculator, checker):
    number = sign(project, calculator).number
    revision = sign_as_checked(actor=checker, project_id=project.pk, number=number, acknowledged=True)
    project.refresh_from_db()
    return revision


def text_of(response):
    if response["Content-Type"] == "application/pdf":
        return " ".join(
            " ".join(page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages).split()
        )
    if response["Content-Type"].startswith("text/html"):
        return unwrapped(response.content.decode())
    return response.content.decode()


def unwrapped(html):
    """Without the template's line breaks and indents, so that a test does not depend on where they fall."""
    parts = re.split(r"(<pre.*?</pre>|<textarea.*?</textarea>)", html, flags=re.DOTALL)
    for index in range(0, len(parts), 2):
        one_line = re.sub(r" *\n\s*", " ", parts[index])
        parts[index] = re.sub(r" ?(</?(?:td|th|tr|p|li|dd|h1|h2)\b[^>]*>) ?", r"\1", one_line)
    return "".join(parts)


def values_of(form):
    """What a browser would send for a form that was left as it is."""
    return {
        field.html_name: "" if field.value() in (None, False) else field.value()
        for field in form
        if not field.field.disabled
    }


@pytest.fixture
def unprinted(monkeypatch):
    """For a test that reads no PDF. Each sheet's HTML is still made, but not laid out, which takes a second."""
    blank, file = PdfWriter(), io.BytesIO()  # a whole page, which a superseded sheet's stamp can be laid over
    blank.add_blank_page(612, 792)
    blank.write(file)
    monkeypatch.setattr(render, "pdf_in_subprocess", lambda html, styles: file.getvalue())


@pytest.fixture
def calculator(db):
    Office.objects.create(pk=1, name="Test Office")
    return person("calculator", "administrator")


@pytest.fixture
def checker(db):
    return person("checker", "surveyor")


@pytest.fixture
def browser(calculator):
    return browser_of(calculator)


@pytest.fixture
def project(calculator):
    """R-2120, as a draft."""
    project = services.create_project(actor=calculator, values=NORTH_CAROLINA)
    services.add_stations(actor=calculator, project_id=project.pk, stations=stations(NCDOT))
    change(project, calculator, reference="R-2120-8", established_by="NCDOT")
    return project


@pytest.fixture
def checked(project, calculator, checker):
    return sign_and_check(project, calculator, checker)

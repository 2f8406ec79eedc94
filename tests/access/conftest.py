from contextlib import contextmanager
from functools import cache

import pytest
from django.db import connection, transaction

from projects.documents import render
from projects.register import building
from tests.projects.conftest import unprinted  # noqa: F401
from tests.projects.mail_server import committing, inbox  # noqa: F401


@contextmanager
def undone():
    """Whatever is written inside is gone afterward."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def statements():
    """Collects each SQL statement with its parameters."""

    def record(execute, sql, parameters, many, context):
        seen.append((sql, parameters))
        return execute(sql, parameters, many, context)

    seen = []
    with connection.execute_wrapper(record):
        yield seen


@pytest.fixture(scope="module")
def module_db(django_db_setup, django_db_blocker):
    """For fixtures that are too slow to make again for each test."""
    with django_db_blocker.unblock(), undone():
        yield


@pytest.fixture(scope="module", autouse=True)
def _each_page_printed_once():
    """Several tests ask for the same sheet. Its HTML is made each time, and laid out the first."""
    make_pdf = cache(render.pdf_in_subprocess)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(render, "pdf_in_subprocess", lambda html, styles: make_pdf(html, tuple(styles)))
        yield


@pytest.fixture(autouse=True)
def _contained(db, monkeypatch, settings, tmp_path):
    """Mail is set, so that its pages exist. Uploaded grids are thrown away, and no manual's builder starts."""
    settings.SENDS_MAIL = True
    monkeypatch.setenv("SURVEYCALC_DATA", str(tmp_path))
    monkeypatch.setattr(building, "start_builder", lambda *attempt: None)

"""An office outside the test's process: its commands, its servers on loopback, and people who use them over HTTP."""

import os
import re
import signal
import sqlite3
import time
from contextlib import closing, suppress

import psycopg
import requests

from tests.cli.conftest import Outcome
from tests.forked import SURVEYCALC, run_python, start_python

PASSWORD = "plumb bob 4417"
_PEOPLE = """
from django.contrib.auth.hashers import make_password
from projects.accounts.models import Office, User
Office(pk=1, name="Test Office").save()
password = make_password({password!r})
for name in {names!r}:
    User.objects.create(username=name, name=name.title(), initials="X", password=password, role="administrator")
"""
UNPRINTED = "Unprinted project"
"""On a `Server`, a project of this name gets a stand-in for each PDF. Laying one out takes a second."""
_SPARE_THE_PRINTER = f"""
from projects.documents import pdf_process
lay_out = pdf_process.pdf_in_subprocess
pdf_process.pdf_in_subprocess = lambda html, styles: b"%PDF-1.7" if {UNPRINTED!r} in html else lay_out(html, styles)
"""


def wait_until(condition, seconds=90):
    end = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.01)
    return found


class Office:
    def __init__(self, folder, url="", **environment):
        self.folder, self.url = folder, url
        self.environment = os.environ | {"SURVEYCALC_DATA": str(folder), "DATABASE_URL": url, **environment}
        self.file = folder / "surveycalc.sqlite3"

    def run(self, *words):
        return Outcome(*run_python(SURVEYCALC, [str(word) for word in words], self.environment))

    def python(self, code):
        start = "import gc; gc.disable(); from surveycalc.site.startup import open_office; open_office()\n"
        outcome = Outcome(*run_python(start + code, [], self.environment))
        assert outcome.code == 0, outcome.err
        return outcome.out

    def add_people(self, *names):
        self.python(_PEOPLE.format(password=PASSWORD, names=names))

    def sql(self, statement):
        with closing(
            psycopg.connect(self.url) if self.url else sqlite3.connect(self.file, timeout=30)
        ) as connection:
            cursor = connection.execute(statement)
            rows = cursor.fetchall() if cursor.description else []
            connection.commit()
            return rows

    def count(self, table):
        return self.sql(f"SELECT count(*) FROM {table}")[0][0]


class Server:
    """Beside a PostgreSQL, each server has a data folder of its own."""

    def __init__(self, office, name="server"):
        self.environment = office.environment | (
            {"SURVEYCALC_DATA": str(office.folder / name)} if office.url else {}
        )
        self.port = 0
        self.start()

    def start(self):
        words = ["serve", "--port", str(self.port)]
        self.process, self.output = start_python(_SPARE_THE_PRINTER + SURVEYCALC, words, self.environment)
        self.address, self.port = re.search(r"(http://\S+:(\d+))/ ", self.output.readline()).groups()

    def kill(self):
        """With its helper processes, as a power cut would."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.join()
        self.output.close()


class Visitor:
    def __init__(self, server, name):
        self.address, self.session = server.address, requests.Session()
        self.session.trust_env = False
        self.get("/login/")
        assert self.post("/login/", username=name, password=PASSWORD).status_code == 302

    def get(self, path):
        return self.session.get(self.address + path, allow_redirects=False, timeout=120)

    def post(self, path, files=None, **values):
        values["csrfmiddlewaretoken"] = self.session.cookies["csrftoken"]
        return self.session.post(self.address + path, values, files=files, allow_redirects=False, timeout=120)

    def version(self, path):
        return re.search(r'name="version" value="(\d+)"', self.get(path).text)[1]

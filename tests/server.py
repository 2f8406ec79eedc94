"""A real `surveycalc serve` on loopback, with a data folder of its own."""

import os
import re
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from tests.forked import SURVEYCALC, run_python, start_python


@cache
def _empty_database():
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "SURVEYCALC_DATA": folder}
        code, _, errors = run_python(SURVEYCALC, ["manage", "migrate"], environment)
        assert code == 0, errors
        return Path(folder, "surveycalc.sqlite3").read_bytes()


def migrated(folder):
    """The folder, with an empty database in it. Copying one takes a thousandth of the time of making it."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    Path(folder, "surveycalc.sqlite3").write_bytes(_empty_database())
    return folder


def links_in(output):
    """The address and the one-time set-up link that a new office's server prints."""
    address = re.search(r"http://\S+(?=/ )", output.readline())[0]
    assert "one-time link" in output.readline()
    return address, output.readline().strip()


@contextmanager
def serving(folder):
    """Yields the address and the one-time set-up link."""
    environment = {**os.environ, "SURVEYCALC_DATA": str(folder)}
    process, output = start_python(SURVEYCALC, ["serve", "--port", "0"], environment)
    with output:
        try:
            yield links_in(output)
        finally:
            process.terminate()
            process.join()

"""A real `surveycalc serve` on loopback, with a data folder of its own."""

import os
import re
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path


@cache
def _empty_database():
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "SURVEYCALC_DATA": folder}
        subprocess.run(
            [sys.executable, "-m", "surveycalc", "manage", "migrate"],
            env=environment,
            check=True,
            capture_output=True,
        )
        return Path(folder, "surveycalc.sqlite3").read_bytes()


def migrated(folder):
    """The folder, with an empty database in it. Copying one takes a thousandth of the time of making it."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    Path(folder, "surveycalc.sqlite3").write_bytes(_empty_database())
    return folder


@contextmanager
def serving(folder, command=(sys.executable, "-m", "surveycalc"), cwd=None):
    """Yields the address and the one-time set-up link."""
    environment = {**os.environ, "SURVEYCALC_DATA": str(folder)}
    words = [*command, "serve", "--port", "0"]
    with subprocess.Popen(words, env=environment, cwd=cwd, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = re.search(r"http://\S+(?=/ )", process.stdout.readline())[0]
            assert "one-time link" in process.stdout.readline()
            yield address, process.stdout.readline().strip()
        finally:
            process.terminate()

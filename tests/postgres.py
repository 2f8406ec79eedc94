"""A PostgreSQL cluster of the tests' own, on loopback. `python -m tests.postgres COMMAND …` runs a command beside one."""

import itertools
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest


class Cluster:
    def __init__(self, folder, programs):
        self.folder, self.programs, self.numbers = folder, programs, itertools.count(1)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]

    def run(self, program, *words):
        user = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        command = [self.programs / program, "-D", self.folder / "data", *words]
        subprocess.run(command, check=True, user=user, cwd=self.folder, stdout=subprocess.DEVNULL)

    def start(self):
        """Without fsync, which only a power cut would miss."""
        self.run(
            "pg_ctl",
            "-w",
            "-l",
            self.folder / "log",
            "-o",
            f"-F -p {self.port} -h 127.0.0.1 -k {self.folder}",
            "start",
        )

    def crash(self):
        if (self.folder / "data/postmaster.pid").exists():
            self.run("pg_ctl", "-w", "-m", "immediate", "stop")

    def url(self, name):
        return f"postgresql://surveycalc@127.0.0.1:{self.port}/{name}"

    def new_database(self):
        name = f"office{next(self.numbers)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)


@contextmanager
def cluster():
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL is not installed")
    with tempfile.TemporaryDirectory(prefix="surveycalc-postgres-") as folder:
        if os.geteuid() == 0:
            shutil.chown(folder, "postgres")
        running = Cluster(Path(folder), Path(found).resolve().parent)
        running.run(
            "initdb", "-U", "surveycalc", "-A", "trust", "-E", "UTF8", "--locale", "C.UTF-8", "--no-sync"
        )
        running.start()
        try:
            yield running
        finally:
            running.crash()


if __name__ == "__main__":
    with cluster() as own:
        sys.exit(
            subprocess.call(sys.argv[1:], env=os.environ | {"SURVEYCALC_TEST_DATABASE": own.new_database()})
        )

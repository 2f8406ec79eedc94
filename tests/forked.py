"""Python in a process of its own, forked from one that has the large libraries loaded.

That halves a command's time. Of surveycalc, only the computation is loaded beforehand, and Django has no settings yet.
Polars is not loaded, as its threads would not survive the fork. tests/test_installation.py starts from cold.
"""

import gc
import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

from django.contrib.auth.hashers import PBKDF2PasswordHasher

_LIBRARIES = [
    "django.contrib.staticfiles.finders",
    "django.core.management.commands.migrate",
    "django.core.serializers.json",
    "django.db.backends.sqlite3.base",
    "django.db.migrations",
    "django.forms",
    "django.test",
    "django.views.generic",
    "environ",
    "numpy",
    "PIL.Image",
    "psycopg",
    "pydantic.fields",
    "pydantic.main",
    "pyproj",
    "pytest",  # multiprocessing runs the top of the parent's main module in each child
    "shapely",
    "surveycalc.ground.datum",
    "waitress",
    __name__,
]
_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(_LIBRARIES)


SURVEYCALC = "import runpy; runpy.run_module('surveycalc', run_name='__main__')"
"""The code that `python -m surveycalc` runs."""


def run_python(code, words, environment):
    """As `python -c code words…`. Returns the exit status, the standard output and the standard error."""
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, "out"), Path(folder, "err")]
        process = _CONTEXT.Process(target=_run_into_files, args=(code, words, environment, outputs))
        process.start()
        process.join()
        return process.exitcode, *(path.read_text() for path in outputs)


def start_python(code, words, environment):
    """As `run_python`, without waiting. Returns the process, which leads a new session, and its standard output."""
    reader, writer = _CONTEXT.Pipe(duplex=False)
    with reader, writer:
        process = _CONTEXT.Process(
            target=_run_into_pipe, args=(code, words, environment, writer), daemon=True
        )
        process.start()
        return process, os.fdopen(os.dup(reader.fileno()))


def _run_into_files(code, words, environment, outputs):
    for descriptor, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), descriptor)
    _run(code, words, environment)


def _run_into_pipe(code, words, environment, writer):
    os.setsid()
    os.dup2(writer.fileno(), 1)
    _run(code, words, environment)


def _run(code, words, environment):
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)  # as the command sets it
    PBKDF2PasswordHasher.iterations = 1  # or each login would take most of a second
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["-c", *words]
    exec(code, {"__name__": "__main__"})

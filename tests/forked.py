"""Python in a process of its own, forked from one that has the large libraries loaded.

That halves a command's time. Nothing of surveycalc is loaded beforehand, and Django has no settings yet.
"""

import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

_LIBRARIES = [
    "django.contrib.auth.hashers",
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
    __name__,
]
_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(_LIBRARIES)


def run_python(code, words, environment):
    """As `python -c code words…`. Returns the exit status, the standard output and the standard error."""
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, "out"), Path(folder, "err")]
        process = _CONTEXT.Process(target=_child, args=(code, words, environment, outputs))
        process.start()
        process.join()
        return process.exitcode, *(path.read_text() for path in outputs)


def _child(code, words, environment, outputs):
    for descriptor, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), descriptor)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["-c", *words]
    exec(code, {"__name__": "__main__"})

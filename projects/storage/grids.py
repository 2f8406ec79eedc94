"""On PostgreSQL the grids are in the database, and each server's folder is a copy for PROJ to read."""

import hashlib
import tempfile
import threading
from functools import lru_cache
from pathlib import Path

from django.db import connection
from django.http import HttpRequest, HttpResponse

from projects.accounts.middleware import Handler
from projects.storage.models import Grid
from surveycalc.folders import grids_folder
from surveycalc.tasks.grids import installed_files

_COPYING = threading.Lock()


@lru_cache(maxsize=256)
def _digest(path: Path, changed: int) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _has(name: str, digest: str) -> bool:
    path = grids_folder() / name
    return path.is_file() and _digest(path, path.stat().st_mtime_ns) == digest


def share(name: str, content: bytes) -> None:
    if connection.vendor == "postgresql":
        Grid.objects.update_or_create(
            name=name, defaults={"content": content, "sha256": hashlib.sha256(content).hexdigest()}
        )


def put_in_folder(name: str, content: bytes) -> None:
    grids_folder().mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=grids_folder()) as scratch:
        Path(scratch, name).write_bytes(content)
        Path(scratch, name).replace(grids_folder() / name)


def share_folder() -> None:
    """Put this server's grids that the database lacks into it."""
    for _, name in installed_files() if connection.vendor == "postgresql" else ():
        if not Grid.objects.filter(name=name).exists():
            share(name, (grids_folder() / name).read_bytes())


def copy_shared() -> None:
    for name, digest in (
        Grid.objects.values_list("name", "sha256") if connection.vendor == "postgresql" else ()
    ):
        with _COPYING:
            if not _has(name, digest):
                put_in_folder(name, bytes(Grid.objects.get(name=name).content))


def shared_grids(get_response: Handler) -> Handler:
    """Two servers must never compute with different geoids."""

    def middleware(request: HttpRequest) -> HttpResponse:
        copy_shared()
        return get_response(request)

    return middleware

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
def _digest(path: Path, modified_ns: int) -> str:
    """`modified_ns` is only part of the cache's key, so that a changed file is read again."""
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _folder_has(name: str, digest: str) -> bool:
    path = grids_folder() / name
    return path.is_file() and _digest(path, path.stat().st_mtime_ns) == digest


def store_in_database(name: str, content: bytes) -> None:
    if connection.vendor == "postgresql":
        Grid.objects.update_or_create(
            name=name, defaults={"content": content, "sha256": hashlib.sha256(content).hexdigest()}
        )


def put_in_folder(name: str, content: bytes) -> None:
    grids_folder().mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=grids_folder()) as scratch:
        Path(scratch, name).write_bytes(content)
        Path(scratch, name).replace(grids_folder() / name)


def sync_folder_to_database() -> None:
    """Store each grid of this server's folder that the database lacks."""
    if connection.vendor != "postgresql":
        return
    for _, name in installed_files():
        if not Grid.objects.filter(name=name).exists():
            store_in_database(name, (grids_folder() / name).read_bytes())


def sync_database_to_folder() -> None:
    """Copy the database's grids that this server's folder lacks, or has with other content."""
    if connection.vendor != "postgresql":
        return
    for name, digest in Grid.objects.values_list("name", "sha256"):
        with _COPYING:
            if not _folder_has(name, digest):
                put_in_folder(name, bytes(Grid.objects.get(name=name).content))


def shared_grids(get_response: Handler) -> Handler:
    """Update the folder before each request, so that two servers never compute with different geoids."""

    def middleware(request: HttpRequest) -> HttpResponse:
        sync_database_to_folder()
        return get_response(request)

    return middleware

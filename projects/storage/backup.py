"""Backing up the whole office to one file. docs/formats.md describes the file."""

import json
import os
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, transaction
from django.template.defaultfilters import pluralize
from django.utils import timezone

from projects.storage import envelope
from projects.storage.database import applied_migrations, require_known
from projects.storage.models import Grid
from projects.storage.tables import (
    Table,
    columns_of,
    own_migrations,
    rows_of,
    tables_at,
    to_json,
)
from surveycalc.errors import InputError, listed
from surveycalc.folders import data_folder, grids_folder
from surveycalc.tasks.grids import installed_files

BACKUP_KIND = "backup"


@contextmanager
def _consistent_snapshot() -> Iterator[None]:
    """Reads in the block see the database as it was when they began, and do not delay anyone's save."""
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        vars(connection)["transaction_mode"] = "DEFERRED"
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    finally:
        connection.close()


def _write_tables(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> None:
    migrations = applied_migrations()
    manifest["made"] = timezone.now().isoformat()
    manifest["migrations"] = own_migrations(migrations)
    manifest["tables"] = {}
    for name, table in tables_at(migrations).items():
        count = 0
        with archive.open(f"tables/{name}.jsonl", "w", force_zip64=True) as member:
            for row in rows_of(table, DEFAULT_DB_ALIAS):
                member.write(json.dumps(row, default=to_json).encode() + b"\n")
                count += 1
        manifest["tables"][name] = {"columns": columns_of(table), "rows": count}


def _write_grids(archive: zipfile.ZipFile) -> None:
    """The database's grids, then any others in this server's folder."""
    written = set()
    has_grid_table = any(app == "storage" for app, _ in applied_migrations())
    if has_grid_table:
        for grid in Grid.objects.iterator(chunk_size=1):
            archive.writestr(f"grids/{grid.name}", bytes(grid.content))
            written.add(grid.name)
    in_folder = {name for _, name in installed_files()}
    for name in sorted(in_folder - written):
        archive.write(grids_folder() / name, f"grids/{name}")


def is_empty(tables: Mapping[str, Table]) -> bool:
    return not any(table._default_manager.exists() for table in tables.values())


def _require_replaceable(path: Path, tables: Mapping[str, Table]) -> None:
    """Only a backup may be replaced, and never by the backup of an empty office."""
    try:
        with zipfile.ZipFile(path) as archive:
            is_backup = json.loads(archive.read("manifest.json"))["kind"] == BACKUP_KIND
    except (zipfile.BadZipFile, IsADirectoryError, ValueError, LookupError, TypeError):
        is_backup = False
    if not is_backup:
        raise InputError(f"{path} exists and is not a backup, so it was not replaced.")
    if is_empty(tables):
        raise InputError(
            f"This office is empty, so {path} was not replaced. Check SURVEYCALC_DATA and DATABASE_URL."
        )


def back_up(path: Path) -> Mapping[str, Any]:
    """The database is read as it is, without migrating it. The file appears whole, or not at all."""
    migrations = applied_migrations()
    if not own_migrations(migrations):
        raise InputError(
            f"There is no office in {data_folder()} to back up. Check SURVEYCALC_DATA and DATABASE_URL."
        )
    require_known(migrations, "The database")
    manifest: dict[str, Any] = {}
    try:
        if path.exists() and (not path.is_file() or path.stat().st_size):
            _require_replaceable(path, tables_at(migrations))
        with tempfile.TemporaryDirectory(dir=path.resolve().parent) as scratch:
            draft = Path(scratch, "backup")
            draft.touch(0o600)
            with draft.open("r+b") as file:
                with _consistent_snapshot(), envelope.writing(file, BACKUP_KIND, manifest) as archive:
                    _write_tables(archive, manifest)
                    _write_grids(archive)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
    return manifest


def describe_contents(manifest: Mapping[str, Any]) -> str:
    """Such as "3 projects, 1 revision and 40 monuments"."""
    names = {"projects.project": "project", "review.revision": "revision", "register.monument": "monument"}
    counts = {noun: manifest["tables"].get(name, {}).get("rows", 0) for name, noun in names.items()}
    return listed([f"{count:,} {noun}{pluralize(count)}" for noun, count in counts.items()])

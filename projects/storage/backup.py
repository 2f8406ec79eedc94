"""The whole office as one file, and back. docs/formats.md describes the file."""

import json
import os
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, DataError, IntegrityError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.template.defaultfilters import pluralize
from django.utils import timezone

from projects.storage import envelope
from projects.storage.database import applied_steps, prepare, require_known
from projects.storage.grids import put_in_folder, share
from projects.storage.models import Grid
from projects.storage.tables import (
    Table,
    columns_of,
    from_json,
    insert,
    own_steps,
    rows_of,
    tables_at,
    to_json,
)
from surveycalc.errors import InputError, listed
from surveycalc.folders import data_folder, grids_folder
from surveycalc.tasks.grids import installed_files, title_of

_KIND = "backup"
_STAGE = "stage"


@contextmanager
def _one_moment() -> Iterator[None]:
    """Reads see the database as it was when they began, and hold up no one's save."""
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


def _write(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> None:
    steps = applied_steps()
    manifest |= {"made": timezone.now().isoformat(), "migrations": own_steps(steps), "tables": {}}
    for name, table in tables_at(steps).items():
        count = 0
        with archive.open(f"tables/{name}.jsonl", "w", force_zip64=True) as member:
            for row in rows_of(table, DEFAULT_DB_ALIAS):
                member.write(json.dumps(row, default=to_json).encode() + b"\n")
                count += 1
        manifest["tables"][name] = {"columns": columns_of(table), "rows": count}
    shared = Grid.objects.all() if any(app == "storage" for app, _ in steps) else Grid.objects.none()
    for grid in shared.iterator(1):
        archive.writestr(f"grids/{grid.name}", bytes(grid.content))
    for name in sorted({name for _, name in installed_files()} - set(shared.values_list("name", flat=True))):
        archive.write(grids_folder() / name, f"grids/{name}")


def _is_empty(tables: Mapping[str, Table]) -> bool:
    return not any(table._default_manager.exists() for table in tables.values())


def _require_replaceable(path: Path, tables: Mapping[str, Table]) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            is_backup = json.loads(archive.read("manifest.json"))["kind"] == _KIND
    except (zipfile.BadZipFile, IsADirectoryError, ValueError, LookupError, TypeError):
        is_backup = False
    if not is_backup:
        raise InputError(f"{path} exists and is not a backup, so it was not replaced.")
    if _is_empty(tables):
        raise InputError(
            f"This office is empty, so {path} was not replaced. Check SURVEYCALC_DATA and DATABASE_URL."
        )


def back_up(path: Path) -> Mapping[str, Any]:
    """The database is read as it is, without migrating it. The file appears whole, or not at all."""
    if not own_steps(steps := applied_steps()):
        raise InputError(
            f"There is no office in {data_folder()} to back up. Check SURVEYCALC_DATA and DATABASE_URL."
        )
    require_known(steps, "The database")
    manifest: dict[str, Any] = {}
    try:
        if path.exists() and (not path.is_file() or path.stat().st_size):
            _require_replaceable(path, tables_at(steps))
        with tempfile.TemporaryDirectory(dir=path.resolve().parent) as scratch:
            draft = Path(scratch, "backup")
            draft.touch(0o600)
            with draft.open("r+b") as file:
                with _one_moment(), envelope.writing(file, _KIND, manifest) as archive:
                    _write(archive, manifest)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
    return manifest


def _require_empty(tables: Mapping[str, Table]) -> None:
    if not _is_empty(tables):
        raise InputError(
            "This office is not empty, so nothing was restored. Restore into a new data folder or database."
        )


@contextmanager
def _staged(archive: zipfile.ZipFile, manifest: Mapping[str, Any]) -> Iterator[None]:
    """The backup in a scratch database: loaded as it was then, and migrated to today's tables."""
    steps = {(app, name) for app, name in manifest["migrations"]}
    require_known(steps, "The backup")
    with tempfile.TemporaryDirectory(dir=data_folder()) as scratch:
        database = {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": Path(scratch, "stage"),
            "OPTIONS": {"init_command": "PRAGMA synchronous=OFF"},
        }
        connections.settings[_STAGE] = connections.configure_settings({DEFAULT_DB_ALIAS: database})[
            DEFAULT_DB_ALIAS
        ]
        try:
            executor = MigrationExecutor(connections[_STAGE])
            graph = executor.loader.graph
            executor.migrate(
                [
                    step
                    for step in own_steps(steps)
                    if not any(child.key in steps for child in graph.node_map[step].children)
                ]
            )
            with transaction.atomic(_STAGE):
                for name, table in tables_at(steps).items():
                    stored = manifest["tables"][name]
                    order = [stored["columns"].index(column) for column in columns_of(table)]
                    with archive.open(f"tables/{name}.jsonl") as member:
                        insert(
                            table,
                            _STAGE,
                            (from_json(table, [row[i] for i in order]) for row in map(json.loads, member)),
                        )
                    if table._default_manager.using(_STAGE).count() != stored["rows"]:
                        raise ValueError(name)
            if set(own_steps(graph.nodes)) - steps:
                call_command("migrate", database=_STAGE, verbosity=0, interactive=False)
            yield
        finally:
            connections[_STAGE].close()
            del connections[_STAGE], connections.settings[_STAGE]


def restore(path: Path) -> Mapping[str, Any]:
    """All of it, in one transaction, into an office that has nothing."""
    try:
        with path.open("rb") as file, envelope.reading(file, _KIND) as (archive, manifest):
            require_known(steps := applied_steps(), "The database")
            _require_empty(tables_at(steps))
            grids = [
                name.removeprefix("grids/")
                for name in archive.namelist()
                if title_of(name.removeprefix("grids/"))
            ]
            with _staged(archive, manifest):
                prepare()
                _copy(tables_at(applied_steps()), archive, grids)
            return manifest
    except OSError as error:
        raise InputError(f"{error.filename or path} cannot be used: {error.strerror}.") from None
    except (IntegrityError, DataError) as error:
        raise InputError(
            f"The database refuses the backup's rows, so nothing was restored: {error}"
        ) from None


@transaction.atomic
def _copy(tables: Mapping[str, Table], archive: zipfile.ZipFile, grids: list[str]) -> None:
    _require_empty(tables)
    for table in tables.values():
        insert(table, DEFAULT_DB_ALIAS, rows_of(table, _STAGE))
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
    for name in grids:
        share(name, content := archive.read(f"grids/{name}"))
        put_in_folder(name, content)


def holdings(manifest: Mapping[str, Any]) -> str:
    names = {"projects.project": "project", "review.revision": "revision", "register.monument": "monument"}
    counts = {noun: manifest["tables"].get(name, {}).get("rows", 0) for name, noun in names.items()}
    return listed([f"{count:,} {noun}{pluralize(count)}" for noun, count in counts.items()])

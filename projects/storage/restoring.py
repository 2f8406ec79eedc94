"""Restoring a backup, which may be from an older version, into an empty office."""

import json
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

from projects.storage import envelope
from projects.storage.backup import BACKUP_KIND, is_empty
from projects.storage.database import MigrationKey, applied_migrations, prepare, require_known
from projects.storage.grids import put_in_folder, store_in_database
from projects.storage.tables import Table, columns_of, from_json, insert, own_migrations, rows_of, tables_at
from surveycalc.errors import InputError
from surveycalc.folders import data_folder
from surveycalc.tasks.grids import title_of

_SCRATCH = "stage"
"""The alias of the scratch database."""


def restore(path: Path) -> Mapping[str, Any]:
    """Restore everything in one transaction, and return the backup's manifest."""
    try:
        with path.open("rb") as file, envelope.reading(file, BACKUP_KIND) as (archive, manifest):
            applied = applied_migrations()
            require_known(applied, "The database")
            _require_empty(tables_at(applied))
            backed_up_at = {(app, name) for app, name in manifest["migrations"]}
            require_known(backed_up_at, "The backup")
            with _scratch_database():
                _load_and_migrate(archive, manifest, backed_up_at)
                prepare()
                _copy_into_office(archive)
            return manifest
    except OSError as error:
        raise InputError(f"{error.filename or path} cannot be used: {error.strerror}.") from None
    except (IntegrityError, DataError) as error:
        raise InputError(
            f"The database refuses the backup's rows, so nothing was restored: {error}"
        ) from None


def _require_empty(tables: Mapping[str, Table]) -> None:
    if not is_empty(tables):
        raise InputError(
            "This office is not empty, so nothing was restored. Restore into a new data folder or database."
        )


@contextmanager
def _scratch_database() -> Iterator[None]:
    with tempfile.TemporaryDirectory(dir=data_folder()) as folder:
        database = {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": Path(folder, "stage"),
            "OPTIONS": {"init_command": "PRAGMA synchronous=OFF"},
        }
        # Django fills in the defaults only for a set of databases that has a default one.
        with_defaults = connections.configure_settings({DEFAULT_DB_ALIAS: database})
        connections.settings[_SCRATCH] = with_defaults[DEFAULT_DB_ALIAS]
        try:
            yield
        finally:
            connections[_SCRATCH].close()
            del connections[_SCRATCH]
            del connections.settings[_SCRATCH]


def _load_and_migrate(
    archive: zipfile.ZipFile, manifest: Mapping[str, Any], backed_up_at: set[MigrationKey]
) -> None:
    """In the scratch database, create the tables as they were, load them, and migrate them to the present."""
    executor = MigrationExecutor(connections[_SCRATCH])
    graph = executor.loader.graph
    latest = [
        migration
        for migration in own_migrations(backed_up_at)
        if not any(child.key in backed_up_at for child in graph.node_map[migration].children)
    ]
    executor.migrate(latest)
    with transaction.atomic(_SCRATCH):
        for name, table in tables_at(backed_up_at).items():
            _load_table(archive, name, table, manifest["tables"][name])
    if set(own_migrations(graph.nodes)) - backed_up_at:
        call_command("migrate", database=_SCRATCH, verbosity=0, interactive=False)


def _load_table(archive: zipfile.ZipFile, name: str, table: Table, listed: Mapping[str, Any]) -> None:
    """`listed` is the table's entry in the manifest."""
    order = [listed["columns"].index(column) for column in columns_of(table)]

    def values_of(line: bytes) -> list[Any]:
        row = json.loads(line)
        return from_json(table, [row[index] for index in order])

    with archive.open(f"tables/{name}.jsonl") as lines:
        insert(table, _SCRATCH, map(values_of, lines))
    if table._default_manager.using(_SCRATCH).count() != listed["rows"]:
        raise ValueError(name)  # envelope.reading reports it as damage


@transaction.atomic
def _copy_into_office(archive: zipfile.ZipFile) -> None:
    tables = tables_at(applied_migrations())
    _require_empty(tables)
    for table in tables.values():
        insert(table, DEFAULT_DB_ALIAS, rows_of(table, _SCRATCH))
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
    for member in archive.namelist():
        name = member.removeprefix("grids/")
        if title_of(name):  # only a known grid's name may become a path
            content = archive.read(f"grids/{name}")
            store_in_database(name, content)
            put_in_folder(name, content)

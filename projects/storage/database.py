"""Bringing the database up to date, safely."""

import sqlite3
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.signals import request_started
from django.db import DEFAULT_DB_ALIAS, connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from projects.storage.grids import sync_database_to_folder, sync_folder_to_database
from projects.storage.models import SecretKey
from surveycalc.errors import InputError

_MIGRATION_LOCK_ID = 0x53555256
MigrationKey = tuple[str, str]
"""A migration's app label and name."""


def sqlite_file() -> Path | None:
    name = connection.settings_dict["NAME"]
    return name if connection.vendor == "sqlite" and isinstance(name, Path) else None


def applied_migrations() -> set[MigrationKey]:
    """Empty for a SQLite file that does not exist. Connecting to it would create it."""
    file = sqlite_file()
    if file and not file.exists():
        return set()
    return set(MigrationRecorder(connection).applied_migrations())


def copy_before_migrating(using: str, plan: Sequence[Any] = (), **signal: Any) -> None:
    """Handles `pre_migrate`: keep a copy of a SQLite database that is in use."""
    file = sqlite_file()
    if using != DEFAULT_DB_ALIAS or not plan or file is None or not applied_migrations():
        return
    copy = file.with_name(f"before-migration-{timezone.now():%Y%m%d-%H%M%S-%f}.sqlite3")
    try:
        with closing(sqlite3.connect(file)) as source, closing(sqlite3.connect(copy)) as target:
            source.backup(target)
    except sqlite3.Error as error:
        copy.unlink(missing_ok=True)
        raise InputError(
            f"The database could not be copied aside, so it was not brought up to date: {error}."
        ) from None
    print(f"The database was copied to {copy} before it was brought up to date.", file=sys.stderr)


@contextmanager
def migration_lock() -> Iterator[None]:
    """Of several servers that start together on one PostgreSQL, one migrates at a time."""
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK_ID])
    try:
        yield
    finally:
        connection.close()  # which releases the lock


def require_known(migrations: set[MigrationKey], what: str) -> None:
    """Refuse migrations that this version does not have. `what` names their source in the message."""
    loader = MigrationLoader(None)
    if any(
        app in loader.migrated_apps and (app, name) not in loader.disk_migrations for app, name in migrations
    ):
        raise InputError(f"{what} is from a newer surveycalc. Install that version or a later one.")


def prepare() -> None:
    """Migrate the database, and bring this server's secret key and grids in line with it."""
    with migration_lock():
        applied = applied_migrations()
        require_known(applied, "The database")
        if MigrationLoader(None).disk_migrations.keys() - applied:
            call_command("migrate", verbosity=0, interactive=False)
        if connection.vendor == "postgresql":
            shared, _ = SecretKey.objects.get_or_create(pk=1, defaults={"key": settings.SECRET_KEY})
            settings.SECRET_KEY = shared.key
        sync_folder_to_database()
        sync_database_to_folder()


def keep_connections_open() -> None:
    """Keep SQLite's connections between requests, but only while the file is the one that they opened.

    Otherwise SQLite would go on writing to a file that has gone away, or make an empty one in its place.
    """
    file = sqlite_file()
    if file is None:
        return
    connection.close()
    connection.settings_dict.update(NAME=f"{file.as_uri()}?mode=rw", CONN_MAX_AGE=None)

    def close_if_moved(**signal: Any) -> None:
        inode = file.stat().st_ino if file.exists() else None
        if getattr(connection, "opened_file", None) != inode:
            connection.close()
            connection.opened_file = inode  # type: ignore[attr-defined]

    request_started.connect(close_if_moved, weak=False)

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

from projects.storage.grids import copy_shared, share_folder
from projects.storage.models import SecretKey
from surveycalc.errors import InputError

_MIGRATING = 0x53555256
Step = tuple[str, str]


def sqlite_file() -> Path | None:
    name = connection.settings_dict["NAME"]
    return name if connection.vendor == "sqlite" and isinstance(name, Path) else None


def applied_steps() -> set[Step]:
    """A database that does not exist is not created by asking."""
    if (file := sqlite_file()) and not file.exists():
        return set()
    return set(MigrationRecorder(connection).applied_migrations())


def copy_aside(using: str, plan: Sequence[Any] = (), **signal: Any) -> None:
    """Before any migration of a SQLite database that has been used."""
    if using != DEFAULT_DB_ALIAS or not plan or not (file := sqlite_file()) or not applied_steps():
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
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATING])
    try:
        yield
    finally:
        connection.close()  # which releases the lock


def require_known(steps: set[Step], what: str) -> None:
    loader = MigrationLoader(None)
    if any(app in loader.migrated_apps and (app, name) not in loader.disk_migrations for app, name in steps):
        raise InputError(f"{what} is from a newer surveycalc. Install that version or a later one.")


def prepare() -> None:
    with migration_lock():
        require_known(applied := applied_steps(), "The database")
        if MigrationLoader(None).disk_migrations.keys() - applied:
            call_command("migrate", verbosity=0, interactive=False)
        if connection.vendor == "postgresql":
            settings.SECRET_KEY = SecretKey.objects.get_or_create(
                pk=1, defaults={"key": settings.SECRET_KEY}
            )[0].key
        share_folder()
        copy_shared()


def hold_open() -> None:
    """Keep SQLite's connections between requests, but only while the file is the one that they opened.

    Left alone, SQLite would write on to a file that has gone away, or make an empty one in its place.
    """
    if not (file := sqlite_file()):
        return
    connection.close()
    connection.settings_dict.update(NAME=f"{file.as_uri()}?mode=rw", CONN_MAX_AGE=None)

    def close_if_moved(**signal: Any) -> None:
        present = file.stat().st_ino if file.exists() else None
        if getattr(connection, "opened_file", None) != present:
            connection.close()
            connection.opened_file = present  # type: ignore[attr-defined]

    request_started.connect(close_if_moved, weak=False)

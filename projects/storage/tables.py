"""The office's tables as they were at some migration, and their rows as plain data."""

from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import islice
from typing import Any

from django.apps import apps
from django.db import models
from django.db.migrations.loader import MigrationLoader

from projects.storage.database import MigrationKey

Table = type[models.Model]
# Uploads last a day, the key belongs to the installation, and grids travel as files.
_LEFT_OUT = {"projects.upload", "storage.secretkey", "storage.grid"}


def own_migrations(migrations: Iterable[MigrationKey]) -> list[MigrationKey]:
    """Leave out those of Django and other libraries, whose tables hold only sessions and failed logins."""
    labels = {app.label for app in apps.get_app_configs() if app.name.split(".")[0] == "projects"}
    return sorted((app, name) for app, name in migrations if app in labels)


def tables_at(migrations: Iterable[MigrationKey]) -> dict[str, Table]:
    own = own_migrations(migrations)
    if not own:
        return {}
    labels = {app for app, _ in own}
    found = {}
    for table in MigrationLoader(None).project_state(own).apps.get_models():
        if table._meta.app_label in labels and table._meta.label_lower not in _LEFT_OUT:
            found[table._meta.label_lower] = table
            # These are copies of the models. Turn off their timestamps, so that each row keeps its own.
            for field in table._meta.concrete_fields:
                vars(field).update(auto_now=False, auto_now_add=False)
    return found


def columns_of(table: Table) -> list[str]:
    return [field.attname for field in table._meta.concrete_fields]


def _batch_size(table: Table) -> int:
    """Few rows at a time where one can be megabytes."""
    fields = table._meta.concrete_fields
    if any(isinstance(field, models.BinaryField) for field in fields):
        return 3
    return 25 if any(field.name in ("content", "results") for field in fields) else 500


def rows_of(table: Table, using: str) -> Iterator[tuple[Any, ...]]:
    return (
        table._default_manager.using(using)
        .order_by("pk")
        .values_list(*columns_of(table))
        .iterator(_batch_size(table))
    )


def insert(table: Table, using: str, rows: Iterable[Iterable[Any]]) -> None:
    objects = (table(*row) for row in rows)
    while batch := list(islice(objects, _batch_size(table))):
        table._default_manager.using(using).bulk_create(batch)


def to_json(value: object) -> str:
    if isinstance(value, datetime):
        return value.isoformat()
    assert isinstance(value, bytes | memoryview)
    return b64encode(value).decode()


def from_json(table: Table, row: list[Any]) -> list[Any]:
    for index, field in enumerate(table._meta.concrete_fields):
        if row[index] is None:
            continue
        if isinstance(field, models.BinaryField):
            row[index] = b64decode(row[index])
        elif isinstance(field, models.DateTimeField):
            row[index] = datetime.fromisoformat(row[index])
    return row

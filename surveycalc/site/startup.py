"""Starting Django for the commands that work on the office."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.db import DatabaseError, InterfaceError

from surveycalc.errors import InputError
from surveycalc.folders import data_folder


def start_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "surveycalc.site.settings"
    try:
        django.setup()
    except OSError as error:
        raise InputError(
            f"The data folder {data_folder()} cannot be used: {error.strerror}. Set SURVEYCALC_DATA."
        ) from None


@contextmanager
def database_in_use() -> Iterator[None]:
    try:
        yield
    except (DatabaseError, InterfaceError) as error:
        where = "that DATABASE_URL names" if os.environ.get("DATABASE_URL") else f"in {data_folder()}"
        raise InputError(f"The database {where} cannot be used: {' '.join(str(error).split())}") from None


def open_office() -> None:
    """Start Django, with the database created or brought up to date."""
    start_django()
    from projects.storage.database import prepare

    with database_in_use():
        prepare()

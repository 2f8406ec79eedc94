"""Starting Django for the commands that work on the office."""

import os

import django
from django.core.management import call_command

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


def open_office() -> None:
    """Start Django, with the database created or brought up to date."""
    start_django()
    call_command("migrate", verbosity=0, interactive=False)

import sqlite3
from typing import Any

from django.apps import AppConfig
from django.db.backends.signals import connection_created


def _use_real_parameter_limit(connection: Any, **kwargs: Any) -> None:
    """Django 5.2 assumes SQLite takes 999 parameters, and would insert 500 stations in ten queries."""
    if connection.vendor == "sqlite":
        connection.features.max_query_params = connection.connection.getlimit(
            sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER
        )


class ProjectsConfig(AppConfig):
    name = "projects"

    def ready(self) -> None:
        connection_created.connect(_use_real_parameter_limit)

import pytest

from tests.office import Office
from tests.postgres import cluster
from tests.server import migrated


@pytest.fixture(scope="module")
def postgres():
    with cluster() as running:
        yield running


@pytest.fixture(scope="module")
def new_office(request, tmp_path_factory):
    def new_office(kind="sqlite", **environment):
        """`kind` is sqlite, postgresql, or "unused" for a folder with nothing in it."""
        url = request.getfixturevalue("postgres").new_database() if kind == "postgresql" else ""
        folder = tmp_path_factory.mktemp("office")
        return Office(migrated(folder) if kind == "sqlite" else folder, url, **environment)

    return new_office

import pytest

from tests.office import Office
from tests.postgres import cluster


@pytest.fixture(scope="module")
def postgres():
    with cluster() as running:
        yield running


@pytest.fixture(scope="module")
def new_office(request, tmp_path_factory):
    def new_office(kind="sqlite", **environment):
        url = request.getfixturevalue("postgres").new_database() if kind == "postgresql" else ""
        return Office(tmp_path_factory.mktemp("office"), url, **environment)

    return new_office

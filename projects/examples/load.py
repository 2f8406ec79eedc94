"""Loading the examples through the same services as any other project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.db import transaction

from projects import services
from projects.accounts.models import Office, User
from projects.models import Project
from projects.review.services import sign_as_calculated, sign_as_checked
from projects.traverses.services import save_traverse
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.project.stations import read_stations


@dataclass(frozen=True)
class Example:
    key: str
    control: str
    values: Mapping[str, Any]
    choices: Mapping[str, Any]
    """Settings that name stations, and so follow them."""
    only: Sequence[str] = ()
    signed: bool = False
    checked_with: str = ""
    traverse: str = ""


_NORTH_CAROLINA = {
    "counties": ["Yadkin, NC"],
    "method": "ncdot",
    "zone": "3200",
    "unit": "m",
    "datum": "NAD 83",
    "vertical_datum": "NGVD 29",
    "established_by": "NCDOT",
}
EXAMPLES = (
    Example(
        "custom",
        "cincinnati-control.csv",
        {
            "name": "Cincinnati's traverse, with a custom factor",
            "location": "Hamilton County, Ohio",
            "counties": ["Hamilton, OH"],
            "method": "custom",
        }
        | {"zone": "3402", "unit": "usft", "datum": "NAD 83", "vertical_datum": "NGVD 29"},
        {
            "factor": "1.00009137",
            "factor_direction": "grid_to_ground",
            "origin": "station",
            "origin_station": "6903",
        }
        | {"factor_source": "Constructed: the reciprocal of the two stations' mean combined factor"},
        traverse="cincinnati-traverse.csv",
    ),
    Example(
        "ncdot-short",
        "ncdot-r2120-control.csv",
        {"name": "Short project on four stations of R-2120", "location": "Yadkin County", **_NORTH_CAROLINA},
        {"reference": "R-2120-9", "begin": "R-2120-7", "end": "R-2120-10", "geoid_height_m": "-33.0"},
        only=("R-2120-7", "R-2120-8", "R-2120-9", "R-2120-10"),
    ),
    Example(
        "wsdot",
        "wsdot-control.csv",
        {
            "name": "WSDOT project datum on constructed control",
            "location": "Kittitas County",
            "counties": ["Kittitas, WA"],
            "method": "wsdot",
        }
        | {"zone": "4602", "unit": "m", "datum": "NAD 83(1991)", "vertical_datum": "NAVD 88"},
        {
            "limits": "184100, 494200\n185400, 497300\n187900, 499600",
            "survey_method": "conventional",
            "reference_network": "WA-HARN",
        },
        signed=True,
    ),
    Example(
        "ncdot-r2120",
        "ncdot-r2120-control.csv",
        {
            "name": "US 421 relocation, I-77 to US 601",
            "number": "R-2120",
            "location": "Yadkin County",
            **_NORTH_CAROLINA,
        },
        {
            "reference": "R-2120-8",
            "begin": "R-2120-1",
            "end": "R-2120-19",
            "lines": [["R-2120-19", "R-2120-18"]],
        },
        signed=True,
        checked_with="0.99994468",
    ),
    Example(
        "ndcrs",
        "ndcrs-control.csv",
        {
            "name": "Bismarck to Mandan, on a low-distortion projection",
            "location": "Burleigh and Morton Counties",
            "counties": ["Burleigh, ND", "Morton, ND"],
        }
        | {"method": "ldp", "zone": "381010", "unit": "ift", "datum": "NAD 83", "vertical_datum": "NAVD 88"},
        {"tolerance_ratio": 50_000},
    ),
)


def _account(role: str) -> User:
    """An account with no password. The space in its user name keeps it apart from any real one."""
    defaults = {
        "name": f"Example {role}",
        "initials": f"E{role[:2].upper()}",
        "password": "!",
        "is_example": True,
    }
    return User.objects.get_or_create(username=f"example {role}", defaults=defaults)[0]


@transaction.atomic
def load_examples() -> list[Project]:
    """Load those that the office does not have yet."""
    Office.hold()
    present = set(Project.objects.exclude(example="").values_list("example", flat=True))
    return [_load(example) for example in EXAMPLES if example.key not in present]


def _load(example: Example) -> Project:
    calculator = _account("calculator")
    project = services.create_project(actor=calculator, values=example.values, example=example.key)
    points = read_points(Path(__file__).with_name(example.control).read_bytes(), Hints())
    stations = read_stations(points, project.settings, project.zone, Unit(project.unit), example.control)
    wanted = [station for station in stations if not example.only or station.name in example.only]
    services.add_stations(actor=calculator, project_id=project.pk, stations=wanted)
    project.refresh_from_db()
    services.change_settings(
        actor=calculator, project_id=project.pk, version=project.version, values=example.choices
    )
    project.refresh_from_db()
    if example.traverse:
        values = {
            "name": "Lot A",
            "unit": "usft",
            "surface": "mean",
            "radius": "20906000",
            "standard": "The example; 1:20000; 10; after",
        }
        values["notes"] = Path(__file__).with_name(example.traverse).read_text()
        save_traverse(
            actor=calculator, project_id=project.pk, version=project.version, traverse_id=None, values=values
        )
    if example.signed:
        sign_as_calculated(actor=calculator, project_id=project.pk, version=project.version)
    if example.checked_with:
        sign_as_checked(
            actor=_account("checker"),
            project_id=project.pk,
            number=1,
            own_factor=Decimal(example.checked_with),
            acknowledged=True,
        )
    return project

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
from projects.register.importing import import_marks, plan_import
from projects.retracement.services import add_field_check, save_alignments
from projects.review.services import sign_as_calculated, sign_as_checked
from projects.traverses.services import change_network, save_traverse
from surveycalc.alignment.typed import read_typed
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.ground.inputs import Station
from surveycalc.tasks.project.stations import read_stations
from surveycalc.tasks.register import Defaults, read_marks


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
    """Its file of field notes. They are also adjusted as a network."""
    alignment: str = ""
    """The file of -L-, as it would be typed."""
    field_check: Mapping[str, str] | None = None
    in_register: bool = False


_NORTH_CAROLINA = {
    "counties": ["Yadkin, NC"],
    "method": "ncdot",
    "zone": "3200",
    "unit": "m",
    "datum": "NAD 83",
    "vertical_datum": "NGVD 29",
    "established_by": "NCDOT",
}
_NETWORK = {
    "surface": "ground",
    "distance_mm": "2",
    "ppm": "2",
    "angle_seconds": "3",
    "centring_mm": "1",
    "control_mm": "0",
    "tolerance": "0.07 usft + 50 ppm",
    "pairs": "",
    "same": "",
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
            "location": "Yadkin County. The alignment and its tie are constructed",
            **_NORTH_CAROLINA,
        },
        {
            "reference": "R-2120-8",
            "begin": "R-2120-1",
            "end": "R-2120-19",
            "lines": [["R-2120-19", "R-2120-18"]],
            "tie_alignment": "-L-",
            "tie_station": "5+500",
        },
        alignment="ncdot-r2120-alignment.txt",
        field_check={
            "name": "BL-83",
            "ground_northing": "264080.390",
            "ground_easting": "460004.294",
            "grid_northing": "264080.372",
            "grid_easting": "460003.879",
            "remark": "NCDOT's published GPS check",
        },
        in_register=True,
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


def _text(file_name: str) -> str:
    return Path(__file__).with_name(file_name).read_text("utf-8")


def _version(project: Project) -> int:
    project.refresh_from_db()
    return project.version


def _add_traverse(project: Project, actor: User, notes: str) -> None:
    values = {
        "name": "Lot A",
        "unit": "usft",
        "surface": "mean",
        "radius": "20906000",
        "standard": "The example; 1:20000; 10; after",
        "notes": notes,
    }
    save_traverse(
        actor=actor, project_id=project.pk, version=_version(project), traverse_id=None, values=values
    )
    change_network(actor=actor, project_id=project.pk, version=_version(project), choices=_NETWORK)


def _add_to_register(project: Project, actor: User, stations: Sequence[Station]) -> None:
    """Each number begins with EXAMPLE, so that none is taken for the office's own and one search finds them all."""
    rows = [
        f"EXAMPLE-{number},{station.name},{station.northing},{station.easting},{station.elevation},"
        "NCDOT,From a worked example. Not for use."
        for number, station in enumerate(stations, 1)
    ]
    table = "\n".join(["number,name,northing,easting,elevation,established by,description", *rows])
    defaults = Defaults(
        zone=find_zone(project.zone),
        unit=Unit(project.unit),
        source="the worked example R-2120",
        datum=project.datum,
        vertical_datum=project.vertical_datum,
    )
    marks, _ = read_marks(read_points(table.encode(), Hints()), defaults)
    # A mark of the office's own must never be merged with an example's.
    if not plan_import(marks).changed:
        import_marks(actor=actor, marks=marks, source=defaults.source)


def _load(example: Example) -> Project:
    calculator = _account("calculator")
    project = services.create_project(actor=calculator, values=example.values, example=example.key)
    points = read_points(_text(example.control).encode(), Hints())
    stations = read_stations(points, project.settings, project.zone, Unit(project.unit), example.control)
    wanted = [station for station in stations if not example.only or station.name in example.only]
    services.add_stations(actor=calculator, project_id=project.pk, stations=wanted)
    if example.alignment:
        typed = _text(example.alignment)
        save_alignments(
            actor=calculator,
            project_id=project.pk,
            version=_version(project),
            alignments=[read_typed(typed, "-L-", "")],
            source=typed,
            is_typed=True,
        )
    services.change_settings(
        actor=calculator, project_id=project.pk, version=_version(project), values=example.choices
    )
    if example.field_check:
        add_field_check(
            actor=calculator, project_id=project.pk, version=_version(project), values=example.field_check
        )
    if example.traverse:
        _add_traverse(project, calculator, _text(example.traverse))
    if example.in_register:
        _add_to_register(project, calculator, wanted)
    project.refresh_from_db()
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

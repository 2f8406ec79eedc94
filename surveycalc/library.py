"""The functions that `surveycalc` exports for programs. docs/library.md describes them."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from surveycalc.errors import InputError, listed, quoted
from surveycalc.formats import reading
from surveycalc.formats.table.model import Hints
from surveycalc.formats.table.points import Points
from surveycalc.formats.text import require_size
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.counties.table import find_counties
from surveycalc.geodesy.datums import datum_name, vertical_datum_name
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.frame import Frame
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.registry import METHODS
from surveycalc.ground.record import system_from_record
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.convert.placing import place_points, placing_warnings
from surveycalc.tasks.project.compute import compute as compute_results
from surveycalc.tasks.project.stations import read_stations
from surveycalc.working import Check, Step

_GENERAL_SETTINGS = ("geoid_height_m", "geoid_model")


@dataclass(frozen=True)
class GridPoints:
    """A file's points on one zone's grid."""

    zone: Zone
    unit: Unit
    names: list[str]
    northing_m: Floats
    easting_m: Floats
    warnings: list[str]
    _as_read: Points = field(repr=False)


@dataclass(frozen=True)
class Computation:
    system: GroundSystem
    steps: list[Step]
    checks: list[Check]
    note: list[str]


def read_points(
    source: bytes | str | os.PathLike[str],
    *,
    zone: str,
    unit: str | None = None,
    order: str = "",
    decimal: str = "",
) -> GridPoints:
    """Grid or geographic points, from a file's path or its bytes."""
    _require_choice("unit", unit or "m", list(Unit))
    _require_choice("decimal", decimal or "point", ["point", "comma"])
    if not isinstance(source, bytes):
        require_size(Path(source).stat().st_size)
        source = Path(source).read_bytes()
    found_zone = find_zone(zone)
    hints = Hints(order=order, decimal=decimal, frame="grid", zone=found_zone.state_plane)
    points = reading.read_points(source, hints)
    points.require_unit(unit)
    grid_unit = Unit(unit) if unit else points.unit_of("northing", found_zone.unit)
    frame = Frame("grid", found_zone, grid_unit)
    placed = place_points(points, frame)
    return GridPoints(
        zone=found_zone,
        unit=grid_unit,
        names=points.text["name"].to_list(),
        northing_m=placed.northing_m,
        easting_m=placed.easting_m,
        warnings=[text for text in (*placing_warnings(points, placed, frame), placed.warning) if text],
        _as_read=points,
    )


def compute(
    control: GridPoints, *, method: str, datum: str, vertical_datum: str, county: str = "", **settings: str
) -> Computation:
    """A project's ground system from its control. `settings` are the method's, as text.

    `county` is where the project is, such as "Travis, TX". Several have semicolons between them.
    """
    _require_choice("method", method, list(METHODS))
    declared = METHODS[method].settings
    for name, value in settings.items():
        if name not in declared and name not in _GENERAL_SETTINGS:
            known = listed([*declared, *_GENERAL_SETTINGS], 30)
            raise InputError(f"The {method} method has no setting {quoted(name)}. It has {known}.")
        if not isinstance(value, str):
            raise InputError(f"{name}: Give it as text, so that its digits are kept.")
        if name in declared and declared[name].choices:
            _require_choice(name, value, list(declared[name].choices))
    if not (datum.strip() and vertical_datum.strip()):
        raise InputError("Give the datum and the vertical datum. The note states both.")
    chosen = Settings(
        method,
        control.zone.code,
        control.unit.value,
        datum=datum_name(datum),
        vertical_datum=vertical_datum_name(vertical_datum),
        counties=[each.label for each in find_counties([county])],
    ).with_values(METHODS[method].defaults | settings)
    results = compute_results(
        chosen, read_stations(control._as_read, chosen, control.zone.code, control.unit)
    )
    if results["lacks"]:
        raise InputError(*results["lacks"])
    return Computation(
        system=system_from_record(results["system"]),
        steps=[Step(**step) for step in results["derivation"]["steps"]],
        checks=[Check(**check) for check in results["checks"]],
        note=results["note"],
    )


def _require_choice(name: str, value: str, choices: list[str]) -> None:
    if value not in choices:
        raise InputError(
            f"{name}: {quoted(value)} is not one of {listed([each for each in choices if each], 20)}."
        )

"""A calibration's lists: common points read and paired by name, and the generated points to write."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from surveycalc.errors import InputError, at, listed
from surveycalc.formats.reading import read_table
from surveycalc.formats.table.columns import HEIGHTS
from surveycalc.formats.table.model import Hints
from surveycalc.formats.table.points import Points, interpret
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.angles import Axis, format_coordinate
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.ground.control import name_faults
from surveycalc.ground.frame import Frame
from surveycalc.ground.inputs import MOST_STATIONS
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.calibration.fit import Calibration, calibrate, calibrate_geographic
from surveycalc.tasks.calibration.points import PointList
from surveycalc.tasks.convert.placing import place_points, placing_warnings
from surveycalc.tasks.project.results import StationRow

_MEASURED = "The measured points"
_PROJECT = "The project coordinates"
_PLANE = ("northing", "easting")
_ANGLES = ("latitude", "longitude")


@dataclass(frozen=True)
class _Side:
    names: list[str]
    points: Complexes
    """Northing + i·easting in meters, or latitude + i·longitude."""
    notes: list[str]


def _read(data: bytes, frame: str, roles: tuple[str, str], *, any_heading: bool = False) -> Points:
    """Named points that each have `roles`. Heights take no part, so their unit is not asked for."""
    hints = Hints(frame=frame)
    points = interpret(read_table(data, hints), Hints() if any_heading else hints).checked()
    if len(points) > MOST_STATIONS:
        raise InputError(f"{len(points):,} points are more than the limit of {MOST_STATIONS:,}.")
    if any(role not in points.numbers or np.isnan(points.numbers[role]).any() for role in roles):
        raise InputError(
            f"Every point needs its {roles[0]} and {roles[1]}. Check what the list is said to be."
        )
    if not points.column("name"):
        raise InputError("There is no column of names, and points are paired by name.")
    places = [points.table.place(index) for index in range(len(points))]
    if faults := name_faults(points.text["name"].to_list(), places):
        raise InputError(*faults)
    return replace(points, numbers={role: v for role, v in points.numbers.items() if role not in HEIGHTS})


def _geographic(data: bytes, system: GroundSystem) -> _Side:
    points = _read(data, "geographic", _ANGLES)
    frame = Frame.of(system, "geographic")
    placed = place_points(points, frame)
    notes = [*placing_warnings(points, placed, frame), placed.warning]
    return _Side(points.text["name"].to_list(), placed.latitude + 1j * placed.longitude, notes)


def _local(data: bytes, unit: Unit | None) -> _Side:
    # Columns headed "local" are taken before others, but any plane will do, the grid included.
    points = _read(data, "ground", _PLANE, any_heading=True)
    points.require_unit(unit)
    plane = points.meters("northing", unit) + 1j * points.meters("easting", unit)
    return _Side(points.text["name"].to_list(), plane, points.table.notes)


def _ground(data: bytes, system: GroundSystem) -> _Side:
    points = _read(data, "ground", _PLANE)
    frame = Frame.of(system, "ground")
    placed = place_points(points, frame)
    northing, easting = system.to_ground(placed.northing_m, placed.easting_m)
    notes = [*placing_warnings(points, placed, frame), placed.warning]
    return _Side(points.text["name"].to_list(), northing + 1j * easting, notes)


def _control(rows: Sequence[StationRow]) -> _Side:
    if not rows:
        raise InputError("The project has no control to pair with. Give the points' project coordinates too.")
    points = np.array([complex(row["ground_northing_m"], row["ground_easting_m"]) for row in rows])
    return _Side([row["name"] for row in rows], points, [])


def calibrate_lists(
    measured: bytes,
    project: bytes | None,
    system: GroundSystem,
    control: Sequence[StationRow],
    *,
    geographic: bool,
    unit: Unit | None,
) -> tuple[Calibration, list[str]]:
    """The fit, and notices of what was assumed or left out.

    Without a `project` list the points pair with `control`, the stations of the project's results.
    `unit` is that of a local list.
    """
    one = (
        at(_MEASURED, _geographic, measured, system) if geographic else at(_MEASURED, _local, measured, unit)
    )
    other = _control(control) if project is None else at(_PROJECT, _ground, project, system)
    rows = {name.casefold(): index for index, name in enumerate(other.names)}
    pairs = {index: rows[key] for index, name in enumerate(one.names) if (key := name.casefold()) in rows}
    notes = [
        f"{title}: {note}"
        for title, side in ((_MEASURED, one), (_PROJECT, other))
        for note in side.notes
        if note
    ]
    if unpaired := [name for index, name in enumerate(one.names) if index not in pairs]:
        lacking = "control lacks" if project is None else "coordinates lack"
        notes.append(f"Left out, as the project {lacking} the name: {listed(unpaired, 20)}.")
    paired = set(pairs.values())
    unpaired = [name for index, name in enumerate(other.names) if index not in paired]
    if project is not None and unpaired:
        notes.append(f"Left out, as the measured points lack the name: {listed(unpaired, 20)}.")
    names = [one.names[index] for index in pairs]
    points = one.points[list(pairs)]
    ground = other.points[list(pairs.values())]
    try:
        if geographic:
            return calibrate_geographic(names, points.real, points.imag, ground, system.zone.ellipsoid), notes
        return calibrate(names, points, ground), notes
    except InputError as error:
        raise InputError(*error.problems, *notes) from None


def _spaced(angles: Floats, axis: Axis) -> pl.Series:
    """Degrees, minutes and seconds in plain ASCII, which a data collector can show."""
    marks = str.maketrans("°′", "  ", "″")
    return pl.Series([format_coordinate(angle, axis).translate(marks) for angle in angles.tolist()])


def point_listing(points: PointList, system: GroundSystem, label: str) -> Listing:
    """Every row says that it is computed, as rows get copied away from their file."""
    frame = Frame.of(system, "ground")
    unit = system.ground_unit
    ground = points.calibration.ground
    height = np.nan if points.height_m is None else unit.from_meters(points.height_m)
    remark = f"COMPUTED - NOT A MONUMENT - horizontal calibration only - {label}"
    if failed := [check.title.lower() for check in points.checks if check.status != "pass"]:
        remark += f" - WARNING - not met: {' / '.join(failed)}"
    return Listing(
        [
            ("name", pl.Series(points.calibration.names)),
            ("latitude", points.latitude),
            ("longitude", points.longitude),
            ("latitude_dms_text", _spaced(points.latitude, "latitude")),
            ("longitude_dms_text", _spaced(points.longitude, "longitude")),
            ("ellipsoid_height", np.full(len(ground), height)),
            ("northing", unit.from_meters(ground.real)),
            ("easting", unit.from_meters(ground.imag)),
            ("datum", pl.Series([frame.datum] * len(ground))),
            ("description", pl.Series([remark] * len(ground))),
        ],
        frame=frame,
    )

"""What to type in each program to reproduce a ground system. docs/converting.md names the source of each."""

from dataclasses import dataclass

import numpy as np

from projects.documents import figures
from projects.documents.tables.table import Record
from surveycalc.ground.crs import origin_pair
from surveycalc.ground.record import system_from_record
from surveycalc.ground.system import GroundSystem

_ABOVE = "The projection above"
_AWAY_M = 5000 + 5000j


@dataclass(frozen=True)
class Program:
    name: str
    place: str
    """Where its fields are."""
    fields: list[tuple[str, str]]
    remark: str = ""


def program_tables(results: Record) -> list[Program]:
    values = results["set_up"]
    system = system_from_record(results["system"])
    if results.get("unscaled"):
        return _without_a_factor(results["zone"], values, system)
    programs = [_civil_3d(values, system), _open_roads(values, system), _carlson(values, system)]
    if not values["parameters"]:
        return [*programs, _trimble_on_the_zone(values)]
    return [*programs, _trimble(values), _leica(values, system), _gis()]


def _civil_3d(values: Record, system: GroundSystem) -> Program:
    reference = values["reference"]
    is_origin = reference == origin_pair(system)  # an older revision stored another point
    origin = ", ".join(filter(None, ["The reference point is the project's origin", system.origin.name]))
    return Program(
        "Autodesk Civil 3D",
        "Drawing Settings, Transformation",
        [
            ("Apply Transform Settings", "On"),
            ("Apply Sea Level Scale Factor", "Off"),
            ("Computation", "User Defined"),
            ("Grid Scale Factor", values["ground_to_grid"]),
            ("Local Northing", reference["ground"][0]),
            ("Local Easting", reference["ground"][1]),
            ("Grid Northing", reference["grid"][0]),
            ("Grid Easting", reference["grid"][1]),
        ],
        f"On the zone, with no rotation. {f'{origin}.' if is_origin else ''}".strip(),
    )


def _open_roads(values: Record, system: GroundSystem) -> Program:
    northing, easting = values["grid_of_ground_zero"]
    return Program(
        "Bentley OpenRoads, MicroStation",
        "Geographic Coordinate System",
        [
            ("Local Transform Type", "Helmert"),
            ("Helmert A", values["ground_to_grid"]),
            ("Helmert B", "0"),
            ("Offset X", easting),
            ("Offset Y", northing),
            ("Offset Z", "0"),
        ],
        f"On the zone. The offsets are in {system.ground_unit}.",
    )


def _carlson(values: Record, system: GroundSystem) -> Program:
    """It divides the distance from its base point by the factor. With no point, the base is 0, 0."""
    name = "Carlson SurvCE, SurvPC"
    place = "Localization, with GNSS"
    factor = ("Scale Factor", values["ground_to_grid"])
    if not (system.origin_m or system.offset):
        return Program(name, place, [factor, ("Points", "None")], "On the zone. It scales about 0, 0.")
    # Grid 0, 0 is no place to give a latitude for. Any other point serves, but the test point would prove nothing.
    test_point = complex(
        *(system.ground_unit.to_meters(float(axis)) for axis in values["test_point"]["grid"])
    )
    base = system.origin_m
    if not system.origin.name:
        base = test_point - _AWAY_M
    latitude, longitude = system.zone.projection.to_geographic(np.array([base.real]), np.array([base.imag]))
    northing, easting = (
        system.ground_unit.from_meters(axis) for axis in system.to_ground(base.real, base.imag)
    )
    fields = [
        factor,
        ("Northing", figures.fixed(northing, 4)),
        ("Easting", figures.fixed(easting, 4)),
        ("Latitude", figures.latitude(float(latitude[0]), 6)),
        ("Longitude", figures.longitude(float(longitude[0]), 6)),
    ]
    point = system.origin.name or "a computed one"
    remark = f"On the zone, with this one point ({point}) and grid north. The factor is ground to grid: "
    return Program(
        name, place, fields, f"{remark}where it asks for grid to ground, give {values['grid_to_ground']}."
    )


def _trimble(values: Record) -> Program:
    return Program(
        "Trimble Access",
        "Job properties, Coord Sys",
        [
            ("Select coordinate system", "Key in parameters"),
            ("Projection", _ABOVE),
            ("Ground scale factor", "None"),
        ],
        f"On the zone instead, Ground (Keyed in scale factor) of {values['grid_to_ground']} gives ground "
        "distances, but these coordinates only if the job's origin and offset match too.",
    )


def _trimble_on_the_zone(values: Record) -> Program:
    return Program(
        "Trimble Access",
        "Job properties, Coord Sys",
        [
            ("Coordinates", "Ground (Keyed in scale factor)"),
            ("Ground scale factor", values["grid_to_ground"]),
        ],
        "On the zone. That gives ground distances, but these coordinates only if the job's origin and offset match too.",
    )


def _leica(values: Record, system: GroundSystem) -> Program:
    is_enlarged = any(name == "Enlarged ellipsoid" for name, _ in values["parameters"])
    return Program(
        "Leica Captivate",
        "A new coordinate system",
        [
            ("Transformation", "None"),
            ("Ellipsoid", "The one above" if is_enlarged else f"That of {system.zone.datum}"),
            ("Projection", _ABOVE),
            ("CSCS model", "None"),
        ],
    )


def _gis() -> Program:
    return Program(
        "ArcGIS Pro and other GIS",
        "Define Projection",
        [("Input Dataset", "The ground data"), ("Coordinate System", "ground.prj")],
        "The file is under Documents, as is ground.wkt for a program that takes WKT2. Apply no other factor.",
    )


def _without_a_factor(zone: str, values: Record, system: GroundSystem) -> list[Program]:
    projection = f"{zone}, or the projection above" if values["parameters"] else zone
    programs = [
        Program(
            "Autodesk Civil 3D",
            "Drawing Settings",
            [("Units and Zone", projection), ("Apply Transform Settings", "Off")],
        ),
        Program(
            "Bentley OpenRoads, MicroStation",
            "Geographic Coordinate System",
            [("Coordinate system", projection), ("Local Transform Type", "None")],
        ),
        Program(
            "Carlson SurvCE, SurvPC",
            "Job Settings, System",
            [("Projection", projection), ("Scale Factor", "1")],
        ),
        Program(
            "Trimble Access",
            "Job properties, Coord Sys",
            [("Projection", projection), ("Ground scale factor", "None")],
        ),
    ]
    return [*programs, _leica(values, system), _gis()] if values["parameters"] else programs

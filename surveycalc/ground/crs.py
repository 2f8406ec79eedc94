"""A ground system as a projection, and the values that other programs need to reproduce it."""

from collections.abc import Sequence
from functools import partial
from typing import Any, TypedDict

import numpy as np

from surveycalc.errors import InputError
from surveycalc.geodesy.angles import Axis, format_coordinate, format_dms
from surveycalc.geodesy.crs_text import GEOGRAPHIC_CODES, ScaledZone, plain_name
from surveycalc.geodesy.datums import datum_name
from surveycalc.geodesy.numbers import fixed, padded, rounded
from surveycalc.geodesy.proj import enlarged_ellipsoid
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.system import Direction, GroundSystem

_LEAST_TEST_DISTANCE_M = 500


def as_projection(system: GroundSystem, name: str = "") -> ScaledZone:
    plain = plain_name(name or f"{system.zone.name} ground {system.origin.name}")
    scale = 1 / system.factor.combined
    shift = system.to_ground(0.0, 0.0)
    return ScaledZone(plain, system.zone, system.datum, system.ground_unit, scale=scale, shift_m=shift)


def datum_caution(system: GroundSystem) -> str:
    """What a reader of the CRS should know about its geographic datum."""
    if system.datum.startswith("NAD 83(") and datum_name(system.datum) not in GEOGRAPHIC_CODES:
        return f"EPSG has no code for {system.datum}, so the CRS names the zone's own datum, {system.zone.datum}."
    return ""


def zone_parameters(zone: Zone, unit: Unit) -> list[tuple[str, str]]:
    """A zone's definition as a plan states it, with no more digits than it needs."""
    conversion = ScaledZone(zone.name, zone, zone.datum, unit, as_published=True).conversion()
    rows = [("Projection", conversion["method"]["name"])]
    for parameter in conversion["parameters"]:
        name = parameter["name"]
        value = parameter["value"]
        own = parameter["unit"]
        if own == "degree":
            places = 0 if abs(value * 3600 - round(value * 3600)) < 1e-6 else 6
            axis: Axis = "longitude" if "ongitude" in name else "latitude"
            text = format_coordinate(value, axis, places) if "itude" in name else format_dms(value, places)
        elif own == "unity":
            text = padded(rounded(value, 12).normalize(), 6)
        elif own["type"] == "LinearUnit":
            text = f"{rounded(value, 4).normalize():,f} {unit}"
        else:
            text = _printed(parameter, unit)
        rows.append((name, text))
    return rows + _ellipsoid_rows(zone)


def _ellipsoid_rows(zone: Zone) -> list[tuple[str, str]]:
    if not (shape := enlarged_ellipsoid(zone)):
        return []
    axes = shape.semi_major_m, shape.semi_major_m * (1 - shape.flattening)
    return [("Enlarged ellipsoid", f"a = {axes[0]:,.3f} m, b = {axes[1]:,.3f} m, with no datum shift")]


class CoordinatePair(TypedDict):
    """One point's northing and easting on the grid and on the ground."""

    grid: list[str]
    ground: list[str]


class TrialPoint(CoordinatePair):
    name: str
    latitude: float
    longitude: float


class SetUp(TypedDict):
    """The set-up sheet's figures. Every length is in the ground unit, the one that a drawing uses."""

    method: str
    parameters: list[list[str]]
    caution: str
    ground_to_grid: str
    grid_to_ground: str
    grid_of_ground_zero: list[str]
    reference: CoordinatePair
    test_point: TrialPoint


def _test_point(system: GroundSystem, control: Sequence[Control]) -> tuple[str, complex]:
    """The station farthest from the origin, as it shows a wrong factor best; without one, a round place.

    A set-up reproduces the origin whatever its factor, so a station beside that would prove nothing.
    """
    zone = system.zone
    station = max(control, key=lambda station: abs(station.point - system.origin_m), default=None)
    if station and abs(station.point - system.origin_m) >= _LEAST_TEST_DISTANCE_M:
        return station.name, station.point
    northing, easting = zone.projection.to_grid(*zone.extent.center)
    center = system.origin_m or complex(northing[0], easting[0])
    return "", complex(round(center.real, -3) + 3000, round(center.imag, -3) + 3000)


def _in_ground_unit(system: GroundSystem, meters: tuple[float, float]) -> list[str]:
    return [fixed(system.ground_unit.from_meters(axis), 4) for axis in meters]


def origin_pair(system: GroundSystem) -> CoordinatePair:
    origin = system.origin_m.real, system.origin_m.imag
    return CoordinatePair(
        grid=_in_ground_unit(system, origin), ground=_in_ground_unit(system, system.to_ground(*origin))
    )


def set_up_values(system: GroundSystem, control: Sequence[Control]) -> SetUp:
    unit = system.ground_unit
    try:
        conversion = as_projection(system).conversion()
    except InputError:  # this kind of projection cannot be scaled
        method = ""
        parameters = []
    else:
        method = conversion["method"]["name"]
        parameters = [
            [parameter["name"], _printed(parameter, unit)] for parameter in conversion["parameters"]
        ]
    name, point = _test_point(system, control)
    latitude, longitude = system.zone.projection.to_geographic(np.array([point.real]), np.array([point.imag]))
    pair = partial(_in_ground_unit, system)
    return SetUp(
        method=method,
        parameters=parameters + [list(row) for row in _ellipsoid_rows(system.zone)],
        caution=datum_caution(system),
        # Twelve decimals keep a reciprocal from moving a point that is scaled about 0, 0.
        ground_to_grid=fixed(system.factor.toward(Direction.GROUND_TO_GRID), 12),
        grid_to_ground=fixed(system.factor.toward(Direction.GRID_TO_GROUND), 12),
        grid_of_ground_zero=pair(system.to_grid(0.0, 0.0)),
        reference=origin_pair(system),
        test_point=TrialPoint(
            name=name,
            latitude=float(latitude[0]),
            longitude=float(longitude[0]),
            grid=pair((point.real, point.imag)),
            ground=pair(system.to_ground(point.real, point.imag)),
        ),
    )


def _printed(parameter: dict[str, Any], length_unit: str) -> str:
    value = parameter["value"]
    unit = parameter["unit"]
    if unit == "degree":
        return f"{fixed(value, 12)}° = {format_dms(value, 6)}"
    if unit == "unity":
        return fixed(value, 12)
    return f"{fixed(value, 4)} {length_unit}" if unit["type"] == "LinearUnit" else f"{value} {unit['name']}"

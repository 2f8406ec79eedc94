"""Seeded projects in the lower 48 states, and the blunders that a user could make in them.

Coordinates and factors come from PROJ's own definitions of the zones, not from the product.
"""

import cmath
import random
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
import pyproj

from surveycalc.errors import InputError
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.geodesy.counties.outlines import counties_near, county_rings, distance_outside_m
from surveycalc.geodesy.counties.table import County, all_counties
from surveycalc.geodesy.spcs83 import state_plane_zones
from surveycalc.geodesy.units import Unit
from surveycalc.ground.inputs import Settings
from surveycalc.tasks.project.compute import compute
from surveycalc.tasks.project.stations import read_stations

METERS = {"m": 1.0, "usft": 1200 / 3937, "ift": 0.3048}
INTERNATIONAL_FOOT_STATES = {"AZ", "MI", "MT", "ND", "OR", "SC"}


@dataclass(frozen=True)
class Project:
    """What a user enters. `points` are northing + i·easting, and they and the elevations are in `unit`."""

    county: County
    zone: str
    unit: str
    points: list[complex]
    elevations: list[float]
    geoid_m: float
    method: str
    settings: dict[str, str] = field(default_factory=dict)
    positions: list[tuple[float, float]] = field(default_factory=list)
    """Each station's true longitude and latitude, which the product is not given."""


@cache
def projection(zone):
    return pyproj.Proj(state_plane_zones()[zone].zone.crs)


def grid_points(positions, zone, unit):
    return [complex(*projection(zone)(*position)[::-1]) / METERS[unit] for position in positions]


@cache
def counties_by_state():
    states = {}
    for county in all_counties().values():
        if county.ground_m:
            states.setdefault(county.state, []).append(county)
    return states


def _place_in(county, chance):
    """Anywhere in the county, up to its line."""
    rings = county_rings(county)
    latitudes = np.concatenate([ring.latitude for ring in rings])
    longitudes = np.concatenate([ring.longitude for ring in rings])
    for _ in range(100):
        latitude = chance.uniform(latitudes.min(), latitudes.max())
        longitude = chance.uniform(longitudes.min(), longitudes.max())
        if distance_outside_m([county], np.array([latitude]), np.array([longitude]))[0] == 0:
            return longitude, latitude
    return county.longitude, county.latitude


def _layout_m(chance):
    """From 2 to 15 stations, placed at random along a corridor or over a site of 0.5 to 8 km."""
    length = chance.uniform(500, 8000)
    width = length * chance.choice([0.05, 0.1, 0.5, 1])
    turn = cmath.rect(1, chance.uniform(0, 6.283))
    count = chance.choice([2, 3, 4, 4, 5, 5, 6, 8, 10, 15])
    along = [-0.5, 0.5, *(chance.uniform(-0.5, 0.5) for _ in range(count - 2))]
    return [complex(share * length, chance.uniform(-0.5, 0.5) * width) * turn for share in sorted(along)]


def _elevations_m(county, count, chance):
    """Half of all projects are below the county's median, and few are near its summit."""
    low, high = county.ground_m
    median = county.median_ground_m
    site = (
        chance.uniform(low, median)
        if chance.random() < 0.5
        else median + (high - median) * chance.random() ** 3
    )
    relief = min(chance.choice([5, 15, 40, 80]), high - low)
    return [site + chance.uniform(-0.5, 0.5) * relief for _ in range(count)]


def clean_project(chance, state=None, method=None):
    county = chance.choice(counties_by_state()[state or chance.choice(sorted(counties_by_state()))])
    zone = chance.choice(county.zones)
    unit = chance.choice(["m", *["ift" if county.state in INTERNATIONAL_FOOT_STATES else "usft"] * 3])
    center = grid_points([_place_in(county, chance)], zone, "m")[0]
    points_m = [center + offset for offset in _layout_m(chance)]
    positions = [projection(zone)(point.imag, point.real, inverse=True) for point in points_m]
    elevations_m = _elevations_m(county, len(points_m), chance)
    geoid_m = chance.uniform(*county.geoid_m)
    method = method or {"NC": "ncdot", "WA": "wsdot"}.get(county.state) or chance.choice(["mean", "custom"])
    points = [point / METERS[unit] for point in points_m]
    settings = {}
    if method in ("mean", "custom"):
        settings = chance.choice([{"origin": "zero"}, {"origin": "station", "origin_station": "P1"}])
    if method == "custom":
        scale = np.mean([projection(zone).get_factors(*position).meridional_scale for position in positions])
        factor = scale * 6_372_000 / (6_372_000 + np.mean(elevations_m) + geoid_m) + chance.gauss(0, 2e-6)
        direction = chance.choice(["ground_to_grid", "grid_to_ground"])
        given = factor if direction == "ground_to_grid" else 1 / factor
        settings |= {"factor": f"{given:.{chance.choice([6, 8, 9])}f}", "factor_direction": direction}
    if method == "ncdot":
        tie = points[0] + cmath.rect(chance.uniform(20, 600), chance.uniform(0, 6.283)) / METERS[unit]
        settings = {
            "tie_station": "10+00",
            "tie_northing": f"{tie.real:.3f}",
            "tie_easting": f"{tie.imag:.3f}",
        }
        settings |= {"established_by": "NGS", "tie_alignment": "-L-"}
    if method == "wsdot":
        settings = {"reference_network": "WA-HARN", "survey_method": "conventional"}
    elevations = [each / METERS[unit] for each in elevations_m]
    return Project(county, zone, unit, points, elevations, geoid_m, method, settings, positions)


def alarms(project):
    """Every refusal, failure and warning that the project meets."""
    rows = [
        f"P{number},{point.real:.3f},{point.imag:.3f},{elevation:.2f}"
        for number, (point, elevation) in enumerate(zip(project.points, project.elevations, strict=True), 1)
    ]
    content = "\n".join(["name,northing,easting,elevation", *rows]).encode()
    settings = Settings(
        project.method,
        project.zone,
        project.unit,
        datum="NAD 83(1991)" if project.method == "wsdot" else "NAD 83(2011)",
        vertical_datum="NAVD 88",
        counties=[project.county.label],
        geoid_height_m=f"{project.geoid_m:.2f}",
    ).with_values(project.settings)
    try:
        points = read_points(content, Hints(frame="grid"))
        results = compute(settings, read_stations(points, settings, project.zone, Unit(project.unit)))
    except InputError as error:
        return list(error.problems)
    raised = [check for check in results["checks"] if check["status"] in ("fail", "warning")]
    return ["{title}. {finding} {remedy}".format(**check) for check in raised]


@dataclass(frozen=True)
class Blunder:
    name: str
    plant: Callable[[Project, random.Random], tuple[Project, str] | None]
    """Gives the project with the blunder, and a pattern that names it. None where this project cannot have it."""
    state: str | None = None
    method: str | None = None


def _other_zone(project, chance):
    """The nearest other zone of the state."""
    zones = [entry.zone for entry in state_plane_zones().values() if entry.state == project.county.state]
    others = [zone for zone in zones if zone.code not in project.county.zones]
    at = np.array([project.county.latitude]), np.array([project.county.longitude])
    return min(others, key=lambda zone: zone.extent.degrees_outside(*at)[0]).code if others else None


def _wrong_zone_chosen(project, chance):
    other = _other_zone(project, chance)
    return other and (replace(project, zone=other), project.zone)


def _control_from_other_zone(project, chance):
    other = _other_zone(project, chance)
    return other and (replace(project, points=grid_points(project.positions, other, project.unit)), other)


def _feet_and_meters(project, chance):
    if project.unit == "m":
        return replace(project, unit="usft"), "were meters"
    return replace(project, unit="m"), "were feet"


def _wrong_foot(project, chance):
    other = {"usft": "ift", "ift": "usft"}.get(project.unit)
    return other and (replace(project, unit=other), "own foot")


def _axes_swapped(project, chance):
    return replace(project, points=[complex(point.imag, point.real) for point in project.points]), "swapped"


def _offset_ground_as_grid(project, chance):
    shift = (100_000 + 100_000j) / METERS[project.unit]
    return replace(project, points=[point + shift for point in project.points]), "outside"


def _wrong_county(project, chance):
    """Another of the state's, but not one that the project touches."""
    longitude, latitude = np.array(project.positions).T
    touched = counties_near(latitude, longitude, 0)
    others = [county for county in counties_by_state()[project.county.state] if county not in touched]
    return (replace(project, county=chance.choice(others)), "stations land") if others else None


def _one_changed(values, chance, change):
    index = chance.randrange(len(values))
    return [
        *values[:index],
        change(values[index]),
        *values[index + 1 :],
    ], rf"P{index + 1}\b|Row {index + 2}\b"


def _mistyped(value, place, chance):
    """With another digit in one place."""
    digit = int(abs(value) // place % 10)
    return value + (chance.choice([each for each in range(10) if each != digit]) - digit) * place


def _mistyped_point(point, chance):
    place = chance.choice([10_000, 100_000])
    if chance.random() < 0.5:
        return complex(_mistyped(point.real, place, chance), point.imag)
    return complex(point.real, _mistyped(point.imag, place, chance))


def _one_coordinate_mistyped(project, chance):
    points, name = _one_changed(project.points, chance, lambda point: _mistyped_point(point, chance))
    return replace(project, points=points), rf"^(?!Lines|Localized|Middle).*({name})"


def _elevations_zero(project, chance):
    return replace(project, elevations=[0.0] * len(project.points)), "^Elevations"


def _in_other_unit(elevation, unit):
    return elevation / 0.3048 if unit == "m" else elevation * 0.3048


def _elevations_in_other_unit(project, chance):
    elevations = [_in_other_unit(each, project.unit) for each in project.elevations]
    return replace(project, elevations=elevations), "fit as (feet|meters)"


def _one_elevation(change):
    def plant(project, chance):
        elevations, name = _one_changed(
            project.elevations, chance, lambda each: change(each, project, chance)
        )
        return replace(project, elevations=elevations), rf"^Elevations.*({name})|({name}), elevation"

    return plant


def _geoid(change):
    return lambda project, chance: (replace(project, geoid_m=change(project.geoid_m)), "^Geoid heights")


def _with_settings(project, **values):
    return replace(project, settings=project.settings | values)


def _factor_reversed(project, chance):
    (other,) = {"ground_to_grid", "grid_to_ground"} - {project.settings["factor_direction"]}
    return _with_settings(project, factor_direction=other), "reciprocal"


def _factor_mistyped(project, chance):
    """Another digit in the fourth decimal, or one of its leading nines or zeros dropped."""
    text = project.settings["factor"]
    other_digit = chance.choice([digit for digit in "0123456789" if digit != text[5]])
    wrong = chance.choice([text[:5] + other_digit + text[6:], text[:2] + text[3:]])
    return _with_settings(project, factor=wrong), "^Factor plausible|^The factor"


def _tie_mistyped(project, chance):
    tie = complex(float(project.settings["tie_northing"]), float(project.settings["tie_easting"]))
    wrong = _mistyped_point(tie, chance)
    return _with_settings(
        project, tie_northing=f"{wrong.real:.3f}", tie_easting=f"{wrong.imag:.3f}"
    ), "^The tie"


BLUNDERS = [
    Blunder("The next zone chosen", _wrong_zone_chosen),
    Blunder("Control from the next zone", _control_from_other_zone),
    Blunder("Feet for meters, or meters for feet", _feet_and_meters),
    Blunder("The wrong foot", _wrong_foot),
    Blunder("Northing and easting swapped", _axes_swapped),
    Blunder("Ground coordinates with an offset, as grid", _offset_ground_as_grid),
    Blunder("The wrong county", _wrong_county),
    Blunder("One coordinate's 10,000s or 100,000s digit", _one_coordinate_mistyped),
    Blunder("Every elevation 0", _elevations_zero),
    Blunder("Every elevation in the other unit", _elevations_in_other_unit),
    Blunder("One elevation 0", _one_elevation(lambda each, project, chance: 0.0)),
    Blunder(
        "One elevation in the other unit",
        _one_elevation(lambda each, project, chance: _in_other_unit(each, project.unit)),
    ),
    Blunder(
        "One elevation's 1,000s digit",
        _one_elevation(lambda each, project, chance: _mistyped(each, 1000, chance)),
    ),
    Blunder("The geoid height's sign", _geoid(lambda meters: -meters)),
    Blunder("The geoid height in feet", _geoid(lambda meters: meters / 0.3048)),
    Blunder("The factor's direction", _factor_reversed, method="custom"),
    Blunder("A digit of the factor", _factor_mistyped, method="custom"),
    Blunder("A digit of the tie", _tie_mistyped, state="NC"),
]


def trial(blunder, chance):
    """The project as it should be and as it was entered, and whether an alarm named the blunder."""
    while True:
        project = clean_project(chance, blunder.state, blunder.method)
        if planted := blunder.plant(project, chance):
            wrong, pattern = planted
            return project, wrong, any(re.search(pattern, alarm) for alarm in alarms(wrong))

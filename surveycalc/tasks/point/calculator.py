"""One position's county, and its coordinates and factors in each zone that serves it."""

from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.counties.outlines import OUTLINE_ERROR_M, counties_near
from surveycalc.geodesy.counties.table import County
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.factors import elevation_factor, ppm
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.placement import place_geographic
from surveycalc.geodesy.spcs83 import STATES_WITHOUT_A_FOOT, state_plane_zones, usual_foot
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.tasks.point.heights import Height, TypedHeight, height_at
from surveycalc.tasks.point.position import Position
from surveycalc.tasks.point.serving import Serving, zones_serving
from surveycalc.tasks.project.landing import Landing, landing
from surveycalc.working import Step, signed_term

FEET_A_MILE = 5280
_COARSE_M = 0.05
"""A position typed less finely than this is said to be so, as its coordinates still print to a millimeter."""


@dataclass(frozen=True)
class Coordinates:
    unit: Unit
    northing: float
    easting: float
    is_own_foot: bool


@dataclass(frozen=True)
class Factors:
    """At one height."""

    elevation: float
    ground_to_grid: float
    grid_to_ground: float
    ppm: float
    feet_a_mile: float
    """Grid less ground, in a mile of ground."""

    @classmethod
    def at(cls, scale: float, radius_m: float, height_m: float) -> "Factors":
        elevation = elevation_factor(radius_m, height_m)
        combined = scale * elevation
        return cls(elevation, combined, 1 / combined, ppm(combined), (combined - 1) * FEET_A_MILE)


@dataclass(frozen=True)
class InZone:
    serving: Serving
    coordinates: list[Coordinates]
    scale: float
    convergence: float
    """In degrees. A grid azimuth is the geodetic azimuth less this."""
    factors: Factors | None
    bounds: tuple[Factors, Factors] | None
    """The least and the greatest, where the height is known only as a range."""
    steps: list[Step]


@dataclass(frozen=True)
class PointResults:
    position: Position
    datum: str
    county: County | None
    neighbors: list[County]
    """Counties so near that the simplified outlines cannot rule them out."""
    height: Height
    zones: list[InZone]
    neighboring_zones: list[InZone]
    coarseness: str
    warnings: list[str]
    landing: Landing


def calculate(position: Position, typed: TypedHeight, zone: Zone | None = None) -> PointResults:
    """A `zone` that is given leads, whether or not it serves the point."""
    latitude = np.array([position.latitude])
    longitude = np.array([position.longitude])
    near = counties_near(latitude, longitude, OUTLINE_ERROR_M)
    counties = sorted(near, key=lambda county: float(near[county][0]))
    county = counties[0] if counties else None
    servings = zones_serving(position.latitude, position.longitude, counties)
    warnings = list(position.warnings)
    datum = datum_family(zone.datum) if zone else "NAD 83"
    if zone:
        if not position.is_from_grid:
            warnings.append(place_geographic(zone, latitude, longitude, lambda _: "The point").warning)
        servings, warning = _led_by(zone, servings, county)
        warnings.append(warning)
    unit = (_own_foot(servings[0].zone) if servings else None) or Unit.METER
    height = height_at(position, typed, county, datum, unit)
    figures = [_in_zone(serving, position, height) for serving in servings]
    return PointResults(
        position=position,
        datum=datum,
        county=county,
        neighbors=counties[1:],
        height=height,
        zones=[each for each in figures if each.serving.is_own],
        neighboring_zones=[each for each in figures if not each.serving.is_own],
        coarseness=_coarseness(position.resolution_m, unit),
        warnings=list(filter(None, [*warnings, *height.warnings])),
        landing=landing(latitude, longitude, unit=unit),
    )


def _led_by(zone: Zone, servings: list[Serving], county: County | None) -> tuple[list[Serving], str]:
    """The given zone first, and a warning if it is not one of the point's own."""
    first = Serving(zone, "The zone that you gave", is_own=True)
    if datum_family(zone.datum) != "NAD 83":
        warning = (
            f"{zone.label} is on {zone.datum}. Datums are never transformed, so no NAD 83 zone is listed."
        )
        return [first], warning if servings else ""
    same = [each for each in servings if each.zone.code in (zone.code, zone.state_plane)]
    warning = ""
    if county and county.zones and zone.state_plane and not any(each.is_own for each in same):
        warning = f"The point lands in {county.title}, which {zone.label} does not serve."
    return [first, *(each for each in servings if each not in same)], warning


def _own_foot(zone: Zone) -> Unit | None:
    if zone.code in state_plane_zones() and state_plane_zones()[zone.code].state in STATES_WITHOUT_A_FOOT:
        return None
    return usual_foot(zone)


def _coarseness(resolution_m: float, unit: Unit) -> str:
    if resolution_m < _COARSE_M:
        return ""
    length = unit.from_meters(resolution_m)
    return f"The last digit typed is worth about {length:,.{0 if length >= 3 else 1}f} {unit}."


def _in_zone(serving: Serving, position: Position, height: Height) -> InZone:
    zone = serving.zone
    place = np.array([position.latitude]), np.array([position.longitude])
    northing_m, easting_m = (float(axis[0]) for axis in zone.projection.to_grid(*place))
    scale, convergence = (float(value[0]) for value in zone.projection.scale_and_convergence(*place))
    radius_m = float(zone.ellipsoid.gaussian_radius(place[0])[0])
    factors = None
    bounds = None
    steps = []
    if height.ellipsoid_m is not None:
        factors = Factors.at(scale, radius_m, height.ellipsoid_m)
        steps = [*height.steps, *_factor_steps(factors, scale, radius_m, height.ellipsoid_m)]
    elif height.range_m:
        low_m, high_m = height.range_m
        bounds = Factors.at(scale, radius_m, high_m), Factors.at(scale, radius_m, low_m)
    coordinates = [
        Coordinates(unit, unit.from_meters(northing_m), unit.from_meters(easting_m), unit is _own_foot(zone))
        for unit in Unit
    ]
    return InZone(serving, coordinates, scale, convergence, factors, bounds, steps)


def _factor_steps(factors: Factors, scale: float, radius_m: float, height_m: float) -> list[Step]:
    radius = fixed(radius_m, 0)
    combined = fixed(factors.ground_to_grid, 10)
    return [
        Step(
            "Elevation factor",
            "R / (R + h)",
            f"{radius} / ({radius} {signed_term(fixed(height_m, 3))})",
            fixed(factors.elevation, 10),
            "R is the Gaussian mean radius at this latitude, in meters, as NGS uses.",
        ),
        Step(
            "Combined factor, ground to grid",
            "scale factor × elevation factor",
            f"{fixed(scale, 10)} × {fixed(factors.elevation, 10)}",
            combined,
        ),
        Step("Grid to ground", "1 / combined factor", f"1 / {combined}", fixed(factors.grid_to_ground, 10)),
        Step(
            "Distortion in a mile",
            "(combined factor − 1) × 5280",
            f"({combined} − 1) × {FEET_A_MILE}",
            f"{fixed(factors.feet_a_mile, 3)} ft",
        ),
    ]

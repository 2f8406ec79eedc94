"""The working of a conversion between latitude, longitude and height, and X, Y, Z, on GRS 80."""

import math

from surveycalc.geodesy.ecef import Position, prime_vertical_radius, to_ecef
from surveycalc.geodesy.ellipsoid import GRS80
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.distance.steps import printed, term
from surveycalc.working import Step

_E2 = fixed(GRS80.eccentricity**2, 13)


def _degrees(angle: float) -> str:
    return f"{fixed(angle, 10).replace('-', '−')}°"


def _radius_step(latitude: float, unit: Unit) -> Step:
    return Step(
        "Prime vertical radius",
        "ν = a / √(1 − e² sin²φ)",
        f"{printed(GRS80.semi_major_m, unit)} / √(1 − {_E2} × sin²({_degrees(latitude)}))",
        f"{printed(prime_vertical_radius(latitude), unit)} {unit}",
    )


def to_ecef_steps(position: Position, unit: Unit) -> list[Step]:
    phi = _degrees(position.latitude)
    lam = _degrees(position.longitude)
    radius = printed(prime_vertical_radius(position.latitude), unit)
    height = term(position.height_m, unit)
    x, y, z = (f"{printed(part, unit)} {unit}" for part in to_ecef(position))
    return [
        _radius_step(position.latitude, unit),
        Step("X", "(ν + h) cos φ cos λ", f"({radius} {height}) × cos({phi}) × cos({lam})", x),
        Step("Y", "(ν + h) cos φ sin λ", f"({radius} {height}) × cos({phi}) × sin({lam})", y),
        Step("Z", "(ν (1 − e²) + h) sin φ", f"({radius} × (1 − {_E2}) {height}) × sin({phi})", z),
    ]


def from_ecef_steps(position: Position, unit: Unit) -> list[Step]:
    xyz = to_ecef(position)
    phi = _degrees(position.latitude)
    x, y, z = (printed(part, unit) for part in xyz)
    p = printed(math.hypot(*xyz[:2]), unit)
    radius = printed(prime_vertical_radius(position.latitude), unit)
    return [
        Step("Longitude", "λ = atan2(Y, X)", f"atan2({y}, {x})", _degrees(position.longitude)),
        Step("Distance from the axis", "p = √(X² + Y²)", f"√(({x})² + ({y})²)", f"{p} {unit}"),
        Step(
            "Latitude",
            "φ = atan2(Z + e² ν sin φ, p)",
            f"atan2({z} + {_E2} × {radius} × sin({phi}), {p})",
            phi,
            "Repeated with the next step until φ stands still. This is the last pass.",
        ),
        _radius_step(position.latitude, unit),
        Step(
            "Ellipsoid height",
            "h = p cos φ + Z sin φ − a² / ν",
            f"{p} × cos({phi}) {term(xyz[2], unit)} × sin({phi}) − {printed(GRS80.semi_major_m, unit)}² / {radius}",
            f"{printed(position.height_m, unit)} {unit}",
        ),
    ]

"""Latitude, longitude and ellipsoid height to earth-centered, earth-fixed X, Y, Z, and back. The datum never changes."""

import math
from dataclasses import dataclass

from surveycalc.errors import InputError
from surveycalc.geodesy.ellipsoid import GRS80, Ellipsoid
from surveycalc.geodesy.factors import HEIGHT_RANGE_M
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.spcs83 import zones_at
from surveycalc.geodesy.units import Unit

Xyz = tuple[float, float, float]
"""A point or a vector, in meters."""


@dataclass(frozen=True)
class Position:
    latitude: float
    longitude: float
    height_m: float
    """Above the ellipsoid."""


def prime_vertical_radius(latitude: float, ellipsoid: Ellipsoid = GRS80) -> float:
    """ν = a/√(1 − e² sin²φ), in meters."""
    sine = math.sin(math.radians(latitude))
    return ellipsoid.semi_major_m / math.sqrt(1 - (ellipsoid.eccentricity * sine) ** 2)


def to_ecef(position: Position, ellipsoid: Ellipsoid = GRS80) -> Xyz:
    phi = math.radians(position.latitude)
    lam = math.radians(position.longitude)
    radius = prime_vertical_radius(position.latitude, ellipsoid)
    from_axis = (radius + position.height_m) * math.cos(phi)
    z = (radius * (1 - ellipsoid.eccentricity**2) + position.height_m) * math.sin(phi)
    return from_axis * math.cos(lam), from_axis * math.sin(lam), z


def _position(xyz: Xyz) -> Position:
    """tan φ = (Z + e²ν sin φ)/p. Near the surface each pass shrinks the error by e², so eight reach the last bit."""
    x, y, z = xyz
    from_axis = math.hypot(x, y)
    e2 = GRS80.eccentricity**2
    phi = 0.0
    for _ in range(8):
        phi = math.atan2(z + e2 * prime_vertical_radius(math.degrees(phi)) * math.sin(phi), from_axis)
    # Unlike p/cos φ − ν, this form holds at the poles.
    foot = GRS80.semi_major_m**2 / prime_vertical_radius(math.degrees(phi))
    height = from_axis * math.cos(phi) + z * math.sin(phi) - foot
    return Position(math.degrees(phi), math.degrees(math.atan2(y, x)), height)


def _is_on_earth(position: Position) -> bool:
    return HEIGHT_RANGE_M[0] <= position.height_m <= HEIGHT_RANGE_M[1]


def _off_earth(position: Position, unit: Unit) -> str:
    side = "above" if position.height_m > 0 else "below"
    return f"{length(abs(position.height_m), unit)} {side} the ellipsoid, where there is no ground"


def from_ecef(xyz: Xyz, unit: Unit = Unit.METER) -> Position:
    """The position on GRS 80. A point that is not near the earth's surface is refused, in `unit`."""
    if _is_on_earth(position := _position(xyz)):
        return position
    foot = float(Unit.INTERNATIONAL_FOOT.meters)
    cure = "Check the unit, the order and the digits."
    for scale, words in ((foot, "feet (usft or ift)"), (1 / foot, "meters (m)")):
        if _is_on_earth(_position((xyz[0] * scale, xyz[1] * scale, xyz[2] * scale))):
            cure = f"They would fit if the unit were {words}."
    raise InputError(f"X, Y and Z give a point {_off_earth(position, unit)}. {cure}")


def end_of_vector(start: Position, vector: Xyz, unit: Unit = Unit.METER) -> Position:
    x, y, z = to_ecef(start)
    if _is_on_earth(end := _position((x + vector[0], y + vector[1], z + vector[2]))):
        return end
    raise InputError(
        f"The vector ends {_off_earth(end, unit)}. Check its unit and signs, that it is ΔX, ΔY, ΔZ and not "
        "north, east, up, and the sign of the start's longitude."
    )


def place_doubt(position: Position) -> str:
    """No zone bounds these points, so a lost sign or swapped axes would otherwise pass in silence."""
    if zones_at(position.latitude, position.longitude):
        return ""
    if position.longitude > 0 and zones_at(position.latitude, -position.longitude):
        return "It is in the eastern hemisphere. A west longitude is negative or marked W, and its Y is negative."
    return "It is outside every State Plane zone. If it should not be, check the signs and the order."

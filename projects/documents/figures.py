"""How a figure is written on a page or sheet. One that is missing is a dash."""

from decimal import Decimal

from surveycalc.geodesy import angles, numbers
from surveycalc.ground.lines import format_ratio

DASH = "–"


def fixed(value: object, places: int) -> str:
    if not isinstance(value, float | int):
        return DASH
    return numbers.fixed(value, places).replace("-", "−")


def signed(value: object, places: int) -> str:
    text = fixed(value, places)
    is_positive = text[0].isdigit() and float(text) > 0
    return f"+{text}" if is_positive else text


def exact(value: float) -> str:
    """Every digit, and at least three decimals."""
    return numbers.padded(Decimal(repr(value)), 3).replace("-", "−")


def ratio(denominator: int | None) -> str:
    return format_ratio(denominator) if denominator else DASH


def latitude(degrees: float, places: int = 5) -> str:
    return angles.format_coordinate(degrees, "latitude", places)


def longitude(degrees: float, places: int = 5) -> str:
    return angles.format_coordinate(degrees, "longitude", places)


def dms(degrees: float) -> str:
    return angles.format_dms(degrees, 2)

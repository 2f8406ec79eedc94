"""How a figure is written on a page or sheet. One that is missing is a dash."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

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


def origin(results: Mapping[str, Any]) -> str:
    """The origin in use, with its station's own digits where those are the same point."""
    point = results["system"]["origin"]
    pair = [exact(point["northing"]), exact(point["easting"])]
    for row in results["stations"]:
        printed = row.get("printed_grid", ())
        if row["name"] == point["name"] and [*map(float, printed)] == [point["northing"], point["easting"]]:
            pair = printed
    return f"N {pair[0]}, E {pair[1]}"


def elevation(station: Mapping[str, Any]) -> str:
    """In the ground unit, at the precision that it has: "860 (scaled)"."""
    if "printed_elevation" not in station:
        return fixed(station.get("ground_elevation"), 3)
    if not station["printed_elevation"]:
        return DASH
    digits, quality = station["printed_elevation"]
    return str(digits).replace("-", "−") + (f" ({quality})" if quality else "")


def ratio(denominator: int | None) -> str:
    return format_ratio(denominator) if denominator else DASH


def latitude(degrees: float, places: int = 5) -> str:
    return angles.format_coordinate(degrees, "latitude", places)


def longitude(degrees: float, places: int = 5) -> str:
    return angles.format_coordinate(degrees, "longitude", places)


def dms(degrees: float) -> str:
    return angles.format_dms(degrees, 2)

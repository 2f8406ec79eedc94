"""Reading and printing latitudes, longitudes and bearings."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.numbers import plain_signs, rounded

Axis = Literal["latitude", "longitude"]

METERS_A_DEGREE = 111_000

_HEMISPHERES = {"latitude": ("N", "S"), "longitude": ("E", "W")}
_NUMBER = r"(\d{1,3}(?:\.\d*)?|\.\d+)"
_DMS = re.compile(
    rf"{_NUMBER}(?:[°D:\- ]+{_NUMBER}(?:['M:\- ]+{_NUMBER}[\"' ]*|[' M]*)|[°D ]*)",
    re.ASCII,
)
_PACKED = re.compile(r"(\d{2,3})(\d\d)(\d\d(?:\.\d*)?)", re.ASCII)
_MARKS = str.maketrans({"º": "°", "˚": "°", "′": "'", "’": "'", "‘": "'", "″": '"', "”": '"', "“": '"'})
_WORDS = re.compile(r"(N)ORTH|(S)OUTH|(E)AST|(W)EST|(D)EG(?:REES)?|(M)IN(?:UTES)?")


@dataclass(frozen=True)
class Coordinate:
    """A latitude or a longitude as it was typed."""

    degrees: float
    resolution: float
    """What its last digit is worth, in degrees."""


def parse_coordinate(text: str, axis: Axis) -> float:
    return read_coordinate(text, axis).degrees


def read_coordinate(text: str, axis: Axis) -> Coordinate:
    """From decimal degrees, or degrees and minutes with or without seconds."""
    body = plain_signs(text).translate(_MARKS).upper().replace(",", ".")
    body = _WORDS.sub(lambda word: word[word.lastindex or 0], re.sub(r"SEC(ONDS)?", '"', body))
    # In 35d10m20s the s is seconds, not south.
    body = re.sub(r"(M *[\d.]+)S", r'\1"', body)
    letters = re.findall(r"^[NSEW]|[NSEW](?=\)?$)", body)
    body = re.sub(r"^[NSEW]|\(?[NSEW]\)?$", "", body).strip()
    negative = body.startswith("-")
    body = body[1:].strip() if body[:1] in ("+", "-") else body
    match = _DMS.fullmatch(body) or (_PACKED.fullmatch(body) if letters else None)
    if not match or len(letters) > 1:
        raise InputError(f"{quoted(text)} is not a {axis}. Write decimal degrees, or 36 06 45.123 N.")
    if letters and letters[0] not in _HEMISPHERES[axis]:
        raise InputError(f"{quoted(text)} is marked {letters[0]}, so it is no {axis}. Check the columns.")
    if letters and negative:
        raise InputError(f"{quoted(text)} has both a minus sign and a hemisphere. Keep one of them.")
    parts = [part for part in match.groups() if part is not None]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        raise InputError(f"{quoted(text)} needs whole degrees, and minutes and seconds under 60.")
    degrees = sum(float(part) / 60.0**place for place, part in enumerate(parts))
    if negative or letters in (["S"], ["W"]):
        degrees = -degrees
    longitude_limit = 180 if negative else 360
    limit = 90 if axis == "latitude" else longitude_limit
    if abs(degrees) > limit:
        raise InputError(f"{quoted(text)} is beyond {limit}°, so it is no {axis}. Check the columns.")
    if abs(degrees) > 180:
        degrees -= math.copysign(360, degrees)
    decimals = len(parts[-1].partition(".")[2])
    return Coordinate(degrees, resolution=10.0**-decimals / 60.0 ** (len(parts) - 1))


def sexagesimal(degrees: float, places: int) -> tuple[int, str, str]:
    """Degrees, minutes and seconds of an angle's size. Rounding comes first, so 59.96″ carries."""
    minutes, seconds = divmod(rounded(abs(degrees) * 3600, places), 60)
    whole, minutes = divmod(minutes, 60)
    return int(whole), f"{int(minutes):02d}", f"{seconds:0{places + 3 if places else 2}.{places}f}"


def format_dms(degrees: float, places: int) -> str:
    whole, minutes, seconds = sexagesimal(degrees, places)
    sign = "−" if degrees < 0 and (whole or int(minutes) or float(seconds)) else ""
    return f"{sign}{whole}°{minutes}′{seconds}″"


def format_coordinate(degrees: float, axis: Axis, places: int = 5) -> str:
    positive, negative = _HEMISPHERES[axis]
    return f"{format_dms(abs(degrees), places)} {negative if degrees < 0 else positive}"


def quadrant(delta_north: float, delta_east: float) -> tuple[str, float, str]:
    """A bearing's parts: N or S, the angle from the meridian, E or W."""
    angle = math.degrees(math.atan2(abs(delta_east), abs(delta_north)))
    return "S" if delta_north < 0 else "N", angle, "W" if delta_east < 0 else "E"


def format_bearing(delta_north: float, delta_east: float) -> str:
    start, angle, toward = quadrant(delta_north, delta_east)
    return f"{start} {format_dms(angle, 1)} {toward}"


def format_azimuth(delta_north: float, delta_east: float) -> str:
    """Clockwise from north. Rounding comes first, so that 359°59′59.96″ prints as 0°."""
    seconds = rounded(math.degrees(math.atan2(delta_east, delta_north)) % 360 * 3600, 1)
    return format_dms(float(seconds % (360 * 3600)) / 3600, 1)


def format_azimuth_as_bearing(degrees: float) -> str:
    return format_bearing(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))


def parse_angle(text: str) -> float:
    """Degrees from degrees, minutes and seconds. A lone decimal is refused, as it could be DD.MMSS."""
    body = _WORDS.sub(
        lambda word: word[word.lastindex or 0],
        re.sub(r"SEC(ONDS)?", '"', plain_signs(text).translate(_MARKS).upper()),
    )
    match = _DMS.fullmatch(body)
    parts = [part for part in match.groups() if part is not None] if match else []
    if (
        not parts
        or any("." in part for part in (parts[0], *parts[:-1]))
        or any(float(part) >= 60 for part in parts[1:])
    ):
        raise InputError(
            f"{quoted(text)} is not an angle in degrees, minutes and seconds, such as 73 52 47.4."
        )
    return sum(float(part) / 60.0**place for place, part in enumerate(parts))


def parse_bearing(text: str) -> float:
    """The azimuth in degrees of a bearing such as S 73 52 47.4 W."""
    match = re.fullmatch(r"([NS])\.?(.+?)([EW])\.?", text.strip().upper())
    if not match or (angle := parse_angle(match[2])) > 90:
        raise InputError(f"{quoted(text)} is not a bearing, such as S 73 52 47.4 W.")
    angle = 180 - angle if match[1] == "S" else angle
    return (360 - angle) % 360 if match[3] == "W" else angle

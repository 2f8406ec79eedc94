"""Stations and offsets as they are written on plans."""

import re

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.numbers import fixed, parse_number, plain_signs

_STATION = re.compile(r"(?:STA\.? ?)?(-?\d{1,7}) ?\+ ?(\d{2,3}(?:\.\d*)?)", re.ASCII)
SIDE = re.compile(r"\b(L|LT|LEFT)\b\.?|\b(R|RT|RIGHT)\b\.?", re.IGNORECASE)


def parse_station(text: str) -> tuple[float, int]:
    """A station's value from 12+34.56, 1+234.567 or 1234.56; and its region from a suffix such as R2, else 0."""
    body, _, region = plain_signs(text).upper().partition("R")
    match = _STATION.fullmatch(body.strip())
    if (
        ("+" in body[1:] and not match)
        or not re.fullmatch(r" ?[1-9]\d?|", region)
        or body.strip() == ""
        or text.upper().endswith("R")
    ):
        raise InputError(f"{quoted(text)} is not a station. Write 12+34.56, or 1+234.567.")
    return float(match[1] + match[2] if match else parse_number(body)), int(region or 0)


def parse_offset(text: str) -> float:
    """Right is positive. Takes a sign, or LT or RT before or after the number."""
    body = re.sub(r"(?<=[\d.'])(?=[LlRr])|(?<=[LlRrTt])(?=\d)", " ", plain_signs(text))
    if body.upper() in ("CL", "C/L"):
        return 0.0
    sides = SIDE.findall(body)
    digits = SIDE.sub("", body).strip(" '")
    if len(sides) > 1 or (sides and digits.startswith(("-", "+"))):
        raise InputError(f"{quoted(text)} gives its side twice. Use a sign, or LT or RT.")
    return float(parse_number(digits)) * (-1 if sides and sides[0][0] else 1)


def format_station(station: float, metric: bool) -> str:
    digits = fixed(station, 3)
    whole, _, fraction = digits.lstrip("-").partition(".")
    size = 3 if metric else 2
    whole = whole.zfill(size + 1)
    sign = "-" if digits.startswith("-") else ""
    return f"{sign}{whole[:-size]}+{whole[-size:]}.{fraction}"


def format_offset(offset: float) -> str:
    digits = fixed(abs(offset), 3)
    if float(digits) == 0:
        return digits
    return f"{digits} {'LT' if offset < 0 else 'RT'}"

"""Dividing the text of one position into its two coordinates."""

import re
from dataclasses import dataclass
from decimal import Decimal

from surveycalc.errors import InputError
from surveycalc.geodesy.angles import Axis, Coordinate, read_coordinate
from surveycalc.geodesy.numbers import parse_number, plain_signs
from surveycalc.geodesy.units import Unit

_PLAIN = r"[+-]?\d+(?:\.\d*)?"
_GROUPED = rf"(?:[+-]?[1-9]\d{{0,2}}(?:,\d{{3}})+(?:\.\d*)?|{_PLAIN})"
_GAP = r"(?:\s*[,;/]\s+|\s*[;/]|\s+)"
_NORTH = r"N(?:ORTH(?:ING)?)?"
_EAST = r"E(?:AST(?:ING)?)?"
_UNITS = {
    "M": Unit.METER,
    "MT": Unit.METER,
    "USFT": Unit.US_FOOT,
    "SFT": Unit.US_FOOT,
    "IFT": Unit.INTERNATIONAL_FOOT,
}
"""Ours, and those of NGS's datasheets."""
_UNIT = re.compile(r"(?<=[\d.])\s*(MT?|U?SFT|IFT|FT|FEET)\b")
_BARE_PAIRS = (
    rf"(?P<northing>{_GROUPED}){_GAP}(?P<easting>{_GROUPED})",
    # Where a comma alone divides the two, none can mark thousands.
    rf"(?P<northing>{_PLAIN})\s*,(?P<easting>{_PLAIN})",
)
_LABELED_PAIRS = (
    rf"{_NORTH}[\s:=]*(?P<northing>{_GROUPED})[\s,;/]*{_EAST}[\s:=]*(?P<easting>{_GROUPED})",
    rf"{_EAST}[\s:=]*(?P<easting>{_GROUPED})[\s,;/]*{_NORTH}[\s:=]*(?P<northing>{_GROUPED})",
    rf"(?P<northing>{_GROUPED})\s*{_NORTH}[\s,;/]*(?P<easting>{_GROUPED})\s*{_EAST}",
    rf"(?P<easting>{_GROUPED})\s*{_EAST}[\s,;/]*(?P<northing>{_GROUPED})\s*{_NORTH}",
)
_LATITUDE = r"LAT(?:ITUDE)?[\s:=]*"
_LONGITUDE = r"(?:LONGITUDE|LONG|LON|LNG)[\s:=]*"
_LABELED_ANGLES = (
    rf"{_LATITUDE}(?P<latitude>.+?)[\s,;/]*{_LONGITUDE}(?P<longitude>.+)",
    rf"{_LONGITUDE}(?P<longitude>.+?)[\s,;/]*{_LATITUDE}(?P<latitude>.+)",
)
_EAST_OR_WEST = re.compile(r"^[EW]|(?:[EW]|EAST|WEST)\)?$")
_MARKED = re.compile(r"[A-Z°º˚]")
_NUMBER = re.compile(r"\d+(?:[.,]\d*)?")


@dataclass(frozen=True)
class GridPair:
    northing: Decimal
    easting: Decimal
    is_labeled: bool
    """Whether the text says which is which. Otherwise the first is given as the northing."""
    unit: Unit | None = None


@dataclass(frozen=True)
class AnglePair:
    latitude: Coordinate
    longitude: Coordinate
    is_stated: bool
    """Whether the text has the latitude first or marks the two, and gives the longitude a sign or a letter."""
    is_sexagesimal: bool


def normalized(text: str) -> str:
    """In capitals, without the brackets or the "geo:" that a web map puts round a pair."""
    text = " ".join(plain_signs(text).upper().split()).removeprefix("GEO:")
    enclosed = re.fullmatch(r"[(\[]([^()\[\]]*)[)\]]", text)
    return enclosed[1].strip() if enclosed else text


def grid_pair(text: str) -> GridPair | None:
    """Two numbers, if the text is no more than that, with their labels and unit."""
    text = normalized(text)
    units = {_UNITS.get(word) for word in _UNIT.findall(text)}
    for pattern in (*_BARE_PAIRS, *_LABELED_PAIRS):
        if match := re.fullmatch(pattern, _UNIT.sub("", text), re.ASCII):
            if len(units - {None}) > 1:
                raise InputError("The northing and the easting are in different units. Give both in one.")
            if Unit.METER in units and None in units:
                raise InputError("One coordinate is in meters and the other in feet. Give both in one unit.")
            return GridPair(
                northing=parse_number(match["northing"]),
                easting=parse_number(match["easting"]),
                is_labeled=pattern in _LABELED_PAIRS,
                unit=next(filter(None, units), None),
            )
    return None


def says_feet(text: str) -> bool:
    """Whether a number has "ft" after it, which does not say which foot."""
    return any(word not in _UNITS for word in _UNIT.findall(normalized(text)))


def angle_pairs(text: str) -> list[AnglePair]:
    """Every way in which the text is a latitude and a longitude. Where there is none, the likeliest cause is raised."""
    text = normalized(text)
    for pattern in _LABELED_ANGLES:
        if match := re.fullmatch(pattern, text):
            return [_angle_pair(match["latitude"], match["longitude"], in_order=True)]
    pairs = []
    faults = []
    for first, second in _halves(text):
        is_longitude_first = bool(_EAST_OR_WEST.search(first))
        for latitude, longitude, in_order in (
            (first, second, not is_longitude_first),
            (second, first, is_longitude_first),
        ):
            try:
                pairs.append(_angle_pair(latitude, longitude, in_order=in_order))
            except InputError as error:
                if in_order and " is not a " not in str(error):
                    faults.append(error)
    if faults and not pairs:
        raise faults[0]
    return list(dict.fromkeys(pairs))


def _angle_pair(latitude: str, longitude: str, *, in_order: bool) -> AnglePair:
    has_hemisphere = longitude[0] in "+-" or bool(_EAST_OR_WEST.search(longitude))
    is_packed = bool(re.search(r"(?<![\d.,])\d{6}", latitude))
    return AnglePair(
        latitude=read_coordinate(latitude, "latitude"),
        longitude=read_coordinate(longitude, "longitude"),
        is_stated=in_order and has_hemisphere,
        is_sexagesimal=is_packed or len(_NUMBER.findall(latitude)) > 1,
    )


def _halves(text: str) -> list[tuple[str, str]]:
    """The places where the text could divide into two coordinates that are written alike."""
    halves = []
    for index in range(1, len(text)):
        if re.fullmatch(r"[\d.+-][\d.]|[A-DF-MO-RT-VX-Z][A-Z]", text[index - 1 : index + 1]):
            continue  # within a number or a word
        first = text[:index].strip(" ,;/")
        second = text[index:].strip(" ,;/")
        if first and second and _are_alike(first, second):
            halves.append((first, second))
    return list(dict.fromkeys(halves))


def _are_alike(first: str, second: str) -> bool:
    """So that a height after the pair is never taken for the longitude's minutes or decimals."""
    if ("," in first) != ("," in second):
        return False
    if len(_NUMBER.findall(first)) == len(_NUMBER.findall(second)):
        return True
    return bool(_MARKED.search(first) and _MARKED.search(second)) and not second[-1].isdigit()


def lettered(coordinate: float, axis: Axis) -> str:
    """Decimal degrees with the hemisphere's letter, to a hundredth of a millimeter."""
    letter = {"latitude": "NS", "longitude": "EW"}[axis][coordinate < 0]
    return f"{abs(coordinate):.10f}".rstrip("0").rstrip(".") + f"° {letter}"

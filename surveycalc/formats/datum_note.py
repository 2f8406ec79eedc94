"""The text of a plan's datum note: NCDOT's three forms, and our own WSDOT, custom and low-distortion notes."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from surveycalc.errors import InputError, listed, quoted
from surveycalc.formats.note_text import NoteText
from surveycalc.geodesy.angles import format_azimuth_as_bearing, parse_bearing
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_family, datum_name, vertical_datum_name
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Length, Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.crs import zone_parameters
from surveycalc.ground.provenance import LESSER_QUALITIES, quality_name
from surveycalc.ground.system import Direction

NORTH_CAROLINA = "3200"

# A number runs to the next space, so that a mistyped digit is reported and never ends it early.
_NUMBER = r"(-?\.?\d[\w,.]*?)(?=[,.]?(?:\s(?!\d[\d.,]*(?:[ (]|$|FT))|$|[(;']|(?:US ?)?FT|M\b))"
_UNIT = r"(?: ?\(? ?((?:U\.? ?S\.? ?|INTERNATIONAL )?(?:SURVEY )?(?:S?FT|FEET|FOOT)|METERS|METRES|M\b|')\.? ?\)?)?"
_UNIT_WORDS = r"(US SURVEY F[EO]{2}T|INTERNATIONAL F[EO]{2}T|MET(?:RE|ER)S)"
_PAIR = rf"NORTHING {_NUMBER}, EASTING {_NUMBER} {_UNIT_WORDS}"
_REALIZATION = r"(?:(?:NA|NSRS|CORS) ?\d{2,4}|[PM]A11|HARN|FBN|(?:19|20)\d\d\b)"
_DATUM = (
    rf"(?<![\"'])\b(NAD[ -]?(?:19)?(?:83|27)(?: ?\( ?\w+(?: \d+)? ?\)|[ /-]{{0,3}}{_REALIZATION}| ?/ ?\w+)?)"
)
_CUSTOM_DATUM = r"HORIZONTAL DATUM: (.{1,60}?)\. (?=FACTOR|PROJECTION)"
_VERTICAL_DATUM = (
    r"VERTICAL DATUM(?: USED)?(?: IS|:) (?:[^.]{0,40}? (?=[A-Z]{2}VD))??"
    r"([A-Z]{2}VD ?(?:19|20)?\d\d|ASSUMED|LOCAL|[\w ]{1,40}$)"
    r"|VERTICAL DATUM: (.{1,60}?)\.(?: ELEV|$)"
)
_FACTOR = (
    rf"\b(GROUND|LOCALI[SZ]ED|GRID)[ -]TO[ -](?:GRID|GROUND|LOCALI[SZ]ED) ?\)? ?(?:IS|OF)? ?[:=]? ?{_NUMBER}"
)
_MONUMENT = (
    r"""FOR (?:\w+ )?(?:MONUMENT|STATION) ?["']? ?(.{1,70}?) ?["']?,?(?: -)? (?=WITH |N ?:|NORTHING)"""
)
_TIE_ENDS = (
    r"""DISTANCE FROM ["']?(.{1,70}?)["']? TO (?:(?!STA(?:TION)?\b)(.{1,30}?) )??"""
    r"""(?:(?:PO[BCET]|P[CIT]|TS|ST) )?(?:STA(?:TION)?\.? ?)?(-?\d+ ?\+ ?[\d.]*\d(?: R\d+)?) IS"""
)
_TIE_LINE = (
    r"\bIS:? ([NS] ?\d[^A-Z]{0,6}(?:DEG\w*)?[^A-Z]{0,6}(?:MIN\w*)?"
    rf"[^A-Z]{{0,9}}(?:SEC\w*)? ?[EW]),? ?{_NUMBER}{_UNIT}"
)


@dataclass(frozen=True)
class Pair:
    northing: Decimal
    easting: Decimal
    unit: Unit

    def __str__(self) -> str:
        return f"{self.northing} {self.easting} {self.unit}"


@dataclass(frozen=True)
class Tie:
    """The line from the monument to a station of an alignment."""

    alignment: str
    station: str
    azimuth_degrees: float
    distance: Length


@dataclass(frozen=True)
class NcdotTerms:
    monument: str
    established_by: str | None
    position: Pair
    elevation: Length | None
    elevation_quality: str | None
    tie: Tie | None


@dataclass(frozen=True)
class WsdotTerms:
    zone: Zone
    grid_unit: Unit | None
    ground_unit: Unit
    offset_m: Decimal


@dataclass(frozen=True)
class CustomTerms:
    zone_code: str
    grid_unit: Unit
    ground_unit: Unit
    origin_station: str
    origin: Pair
    offset: Pair | None


@dataclass(frozen=True)
class ProjectionTerms:
    """A low-distortion projection, whose grid is the ground."""

    zone_code: str
    unit: Unit


Terms = NcdotTerms | WsdotTerms | CustomTerms | ProjectionTerms
"""What only one form of note says."""


@dataclass(frozen=True)
class DatumNote:
    datum: str
    vertical_datum: str | None
    factor: Decimal
    direction: Direction
    terms: Terms


def read_datum_note(text: NoteText) -> DatumNote | None:
    """None if anything needed is missing. `text` keeps what was found and what was not."""
    read_terms = _reader_of_terms(text)
    is_custom = read_terms in (_custom_terms, _projection_terms)
    datum = text.take(
        "Horizontal datum", _CUSTOM_DATUM if is_custom else _DATUM, lambda match: datum_name(match[1])
    )
    vertical_datum = text.take(
        "Vertical datum",
        _VERTICAL_DATUM,
        lambda match: vertical_datum_name(match[1] or match[2]),
        needed=False,
    )
    if read_terms is _projection_terms:
        factor = text.take(
            "Factor",
            "NO COMBINED FACTOR IS APPLIED",
            lambda _: (Decimal(1), Direction.GROUND_TO_GRID),
            show=lambda _: "1",
        )
    else:
        factor = text.take("Factor", _FACTOR, _factor, show=lambda factor: f"{factor[0]} {factor[1].label}")
    if datum and not is_custom and datum_family(datum) != "NAD 83":
        text.missing.append(
            f"The note is on {datum}. Its coordinates cannot be put on NAD 83 exactly enough."
        )
    terms = read_terms(text)
    if text.missing or not (terms and factor and datum):
        return None
    if not vertical_datum:
        text.warnings.append("The note gives no vertical datum.")
    value, direction = factor
    return DatumNote(
        datum=datum, vertical_datum=vertical_datum, factor=value, direction=direction, terms=terms
    )


def _reader_of_terms(text: NoteText) -> Callable[[NoteText], Terms | None]:
    if text.search("PROJECT GROUND COORDINATE SYSTEM|GROUND = ORIGIN"):
        return _custom_terms
    if text.search("COORDINATES ARE IN A LOW-DISTORTION PROJECTION"):
        return _projection_terms
    if text.search("WASHINGTON COORDINATE SYSTEM"):
        return _wsdot_terms
    if text.search("LOCALI[SZ]ED"):
        return _ncdot_terms
    raise InputError("This is not an NCDOT Datum Description, or a note that surveycalc printed.")


def _factor(match: re.Match[str]) -> tuple[Decimal, Direction]:
    direction = Direction.GRID_TO_GROUND if match[1].upper() == "GRID" else Direction.GROUND_TO_GRID
    return parse_number(match[2]), direction


def _unit(words: str) -> Unit:
    """In North Carolina, and so in NCDOT's notes, a plain foot is the survey foot."""
    initial = words.upper()[0]
    if initial == "M":
        return Unit.METER
    if initial == "I":
        return Unit.INTERNATIONAL_FOOT
    return Unit.US_FOOT


def _pair(northing: str, easting: str, unit_words: str) -> Pair:
    return Pair(parse_number(northing), parse_number(easting), _unit(unit_words))


def _show_length(length: Length) -> str:
    return f"{length.digits} {length.unit}"


def _ncdot_terms(text: NoteText) -> NcdotTerms | None:
    text.imply("Zone", find_zone(NORTH_CAROLINA).label, "Implied: the form is NCDOT's")
    monument = text.take("Monument", _MONUMENT, lambda match: match[1])
    agency = text.take(
        "Established by",
        r"ESTABLISHED BY (.{1,60}?) FOR (?:MONUMENT|STATION)",
        lambda match: match[1],
        needed=False,
    )
    general_unit = text.search(rf'UNITS ARE "?{_UNIT_WORDS}')

    def length(match: re.Match[str]) -> Length:
        unit_words = match[2]
        if not unit_words and general_unit:
            unit_words = general_unit[1]
        if not unit_words:
            raise InputError(f"{quoted(match[0].strip())} has no unit.")
        return Length(parse_number(match[1]), _unit(unit_words))

    northing = text.take(
        "Northing", rf"\b(?:NORTHING ?[:=]?|N ?[:=]) ?{_NUMBER}{_UNIT}", length, show=_show_length
    )
    easting = text.take(
        "Easting", rf"\b(?:EASTING ?[:=]?|E ?[:=]) ?{_NUMBER}{_UNIT}", length, show=_show_length
    )
    elevation = text.take(
        "Elevation", rf"\bELEV(?:ATION|\.)? ?:? ?{_NUMBER}{_UNIT}", length, show=_show_length, needed=False
    )
    elevation_quality = text.take(
        "Elevation's quality",
        rf"\bELEVATION: .{{1,40}}?\(({'|'.join(LESSER_QUALITIES)})\)",
        lambda match: quality_name(match[1]),
        needed=False,
    )
    if not (monument and northing and easting):
        return None
    unit = northing.unit
    if unit is Unit.US_FOOT and text.search(r"\bINT(ERNATIONAL|L)\b"):
        text.missing.append(
            'The note mentions international feet, but "ft" in North Carolina is the survey foot. Say which it is.'
        )
    if easting.unit is not unit:
        text.missing.append("The northing and the easting are in different units.")
    return NcdotTerms(
        monument=monument,
        established_by=agency,
        position=Pair(northing.digits, easting.digits, unit),
        elevation=elevation,
        elevation_quality=elevation_quality,
        tie=_tie(text, monument, unit),
    )


def _tie(text: NoteText, monument: str, unit: Unit) -> Tie | None:
    """A tie that cannot be read is left out with a warning, as the system does not depend on it."""
    if not text.search(r"BEARING|DISTANCE FROM"):
        return None

    def read_ends(match: re.Match[str]) -> tuple[str, str, str]:
        return match[1], match[2] or "", match[3].replace(" +", "+").replace("+ ", "+")

    def read_line(match: re.Match[str]) -> tuple[float, Length]:
        azimuth = parse_bearing(match[1])
        return azimuth, Length(parse_number(match[2]), _unit(match[3]) if match[3] else unit)

    problems = list[str]()
    ends = text.take(
        "Tie", _TIE_ENDS, read_ends, show=lambda ends: f"{ends[0]} to {ends[1]} {ends[2]}", problems=problems
    )
    line = text.take(
        "Tie's bearing and distance",
        _TIE_LINE,
        read_line,
        show=lambda line: f"{format_azimuth_as_bearing(line[0])} {_show_length(line[1])}",
        problems=problems,
    )
    if not (ends and line):
        text.warnings += [f"{problem} The tie is left out." for problem in problems]
        return None
    start, alignment, station = ends
    if start.casefold() != monument.casefold():
        text.warnings.append(f"The tie starts at {quoted(start)}, not at the monument, so it is left out.")
        return None
    azimuth, distance = line
    return Tie(alignment, station, azimuth, distance)


def _wsdot_terms(text: NoteText) -> WsdotTerms | None:
    zone = text.take(
        "Zone",
        r"\b(NORTH|SOUTH) ZONE",
        lambda match: find_zone(f"Washington {match[1]}"),
        show=lambda zone: zone.label,
    )
    ground_unit = text.take(
        "Ground unit", rf"PROJECT DATUM COORDINATES IN {_UNIT_WORDS}", lambda match: _unit(match[1])
    )
    grid_unit = text.take(
        "Grid unit",
        rf"(?:THE CONTROL|OTHER STATE PLANE COORDINATES) ARE IN {_UNIT_WORDS}",
        lambda match: _unit(match[1]),
        needed=False,
    )
    offset_m = text.take(
        "Offset (m)",
        rf"SUBTRACT {_NUMBER} MET(?:ER|RE)S FROM NORTHING AND EASTING",
        lambda match: parse_number(match[1]),
    )
    if not (zone and ground_unit) or offset_m is None:
        return None
    return WsdotTerms(zone=zone, grid_unit=grid_unit, ground_unit=ground_unit, offset_m=offset_m)


def _projection_terms(text: NoteText) -> ProjectionTerms | None:
    unit = text.take("Unit", rf"PROJECTION, IN {_UNIT_WORDS}", lambda match: _unit(match[1]))
    zone = text.take(
        "Zone",
        r"\bZONE: .{0,150}?\((\d+|[A-Z\d]+:\d+)\)\. HORIZONTAL",
        lambda match: find_zone(match[1]),
        show=lambda zone: zone.label,
    )
    if not (unit and zone):
        return None
    # The code names the zone, so a parameter that differs from its definition must not pass unread.
    if lost := [name for name, value in zone_parameters(zone, unit) if not text.has(f"{name}: {value}.")]:
        text.missing.append(f"The note does not give the {listed(lost).lower()} that {zone.label} has.")
    return ProjectionTerms(zone.code, unit)


def _custom_terms(text: NoteText) -> CustomTerms | None:
    ground_unit = text.take(
        "Ground unit", rf"GROUND COORDINATES ARE IN {_UNIT_WORDS}", lambda match: _unit(match[1])
    )
    grid = text.take(
        "Zone and grid unit",
        rf"\bGRID: .{{0,150}}?\((\d+|[A-Z]+:\d+)\), IN {_UNIT_WORDS}",
        lambda match: (find_zone(match[1]).code, _unit(match[2])),
        show=" ".join,
    )
    origin = text.take(
        "Origin",
        rf"""ORIGIN(?:, STATION ["'](.{{1,70}}?)["'])?: {_PAIR}""",
        lambda match: (match[1] or "", _pair(match[2], match[3], match[4])),
        show=lambda origin: f"{origin[0]} {origin[1]}",
    )
    offset = text.take(
        "Offset",
        rf"OFFSET: (?:NONE|{_PAIR})",
        lambda match: _pair(match[1], match[2], match[3]) if match[1] else "none",
    )
    if not (ground_unit and grid and origin and offset):
        return None
    zone_code, grid_unit = grid
    origin_station, origin_position = origin
    return CustomTerms(
        zone_code=zone_code,
        grid_unit=grid_unit,
        ground_unit=ground_unit,
        origin_station=origin_station,
        origin=origin_position,
        offset=offset if isinstance(offset, Pair) else None,
    )

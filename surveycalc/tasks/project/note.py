"""Reading a plan's datum note: NCDOT's three forms, and our own WSDOT and custom notes."""

import cmath
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import TypeVar

from surveycalc.errors import InputError, listed, quoted
from surveycalc.geodesy.angles import format_bearing, parse_bearing
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_family, datum_name, vertical_datum_name
from surveycalc.geodesy.numbers import fixed, parse_number, plain_signs
from surveycalc.geodesy.units import Unit
from surveycalc.ground.datum import derive, project_control
from surveycalc.ground.inputs import Settings, Station
from surveycalc.ground.plausibility import factor_doubt
from surveycalc.ground.system import GroundSystem

T = TypeVar("T")
_LONGEST = 100_000
_QUOTES = str.maketrans(dict.fromkeys("“”„«»″", '"') | dict.fromkeys("‘’′`", "'"))
# A number runs to the next space, so that a mistyped digit is reported and never ends it early.
_NUMBER = r"(-?\.?\d[\w,.]*?)(?=[,.]?(?:\s(?!\d[\d.,]*(?:[ (]|$|FT))|$|[(;']|(?:US ?)?FT|M\b))"
_UNIT = r"(?: ?\(? ?((?:U\.? ?S\.? ?|INTERNATIONAL )?(?:SURVEY )?(?:S?FT|FEET|FOOT)|METERS|METRES|M\b|')\.? ?\)?)?"
_UNIT_WORDS = r"(US SURVEY F[EO]{2}T|INTERNATIONAL F[EO]{2}T|MET(?:RE|ER)S)"
_REALIZATION = r"(?:(?:NA|NSRS|CORS) ?\d{2,4}|[PM]A11|HARN|FBN|(?:19|20)\d\d\b)"
_DATUM = (
    rf"(?<![\"'])\b(NAD[ -]?(?:19)?(?:83|27)(?: ?\( ?\w+(?: \d+)? ?\)|[ /-]{{0,3}}{_REALIZATION}| ?/ ?\w+)?)"
)
_VERTICAL = (
    r"VERTICAL DATUM(?: USED)?(?: IS|:) (?:[^.]{0,40}? (?=[A-Z]{2}VD))??"
    r"([A-Z]{2}VD ?(?:19|20)?\d\d|ASSUMED|LOCAL|[\w ]{1,40}$)"
)


@dataclass(frozen=True)
class Found:
    label: str
    value: str
    words: str


@dataclass
class Reading:
    """What a note says. `settings` and `system` are there only when nothing needed is missing."""

    text: str
    found: list[Found] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    settings: Settings | None = None
    stations: list[Station] = field(default_factory=list)
    system: GroundSystem | None = None

    def take(
        self, label: str, pattern: str, parse: Callable[[re.Match[str]], T], *, needed: bool = True
    ) -> T | None:
        """One value, with the words it came from. A note that gives two different ones gives neither."""
        matches = list(re.finditer(pattern, self.text, re.IGNORECASE))
        try:
            values = list(dict.fromkeys(map(parse, matches)))
        except InputError as error:
            self.missing.append(f"{label}: {error}")
            return None
        if len(values) == 1:
            shown = " ".join(map(str, values[0])) if isinstance(values[0], tuple) else str(values[0])
            self.found.append(Found(label, shown, matches[0][0].strip()))
            return values[0]
        if values:
            self.missing.append(
                f"{label}: the text gives {listed([quoted(m[0]) for m in matches])}. Paste one note only."
            )
        elif needed:
            self.missing.append(f"{label}: not found, or its words or digits are broken.")
        return None


class _Bearing(float):
    """An azimuth in degrees that shows as a bearing."""

    def __str__(self) -> str:
        return format_bearing(math.cos(math.radians(self)), math.sin(math.radians(self)))


def _unit(words: str) -> Unit:
    """In North Carolina, and so in NCDOT's notes, a plain foot is the survey foot."""
    first = words.upper()[0]
    return Unit.METER if first == "M" else Unit.INTERNATIONAL_FOOT if first == "I" else Unit.US_FOOT


def _number(match: re.Match[str]) -> Decimal:
    return parse_number(match[1])


def read_note(text: str) -> Reading:
    if len(text) > _LONGEST:
        raise InputError(f"A note is limited to {_LONGEST:,} characters.")
    joined = re.sub(
        r"(?<=\d,)\s*\n\s*(?=\d{3}[.,])|(?<=\w-) *\r?\n\s*(?=\d)", "", plain_signs(text)
    )  # broken at a comma or hyphen
    reading = Reading(" ".join(joined.translate(_QUOTES).replace("''", '"').split()))
    kinds = {
        "PROJECT GROUND COORDINATE SYSTEM|GROUND = ORIGIN": _custom,
        "WASHINGTON COORDINATE SYSTEM": _wsdot,
        "LOCALI[SZ]ED": _ncdot,
    }
    read = next(
        (read for words, read in kinds.items() if re.search(words, reading.text, re.IGNORECASE)), None
    )
    if read is None:
        raise InputError("This is not an NCDOT Datum Description, or a note that surveycalc printed.")
    datum = reading.take(
        "Horizontal datum",
        r"HORIZONTAL DATUM: (.{1,60}?)\. (?=FACTOR)" if read is _custom else _DATUM,
        lambda m: datum_name(m[1]),
    )
    vertical = reading.take(
        "Vertical datum",
        rf"{_VERTICAL}|VERTICAL DATUM: (.{{1,60}}?)\. ELEV",
        lambda m: vertical_datum_name(m[1] or m[2]),
        needed=False,
    )
    factor = reading.take(
        "Factor",
        rf"\b(GROUND|LOCALI[SZ]ED|GRID)[ -]TO[ -](?:GRID|GROUND|LOCALI[SZ]ED) ?\)? ?(?:IS|OF)? ?[:=]? ?{_NUMBER}",
        _factor,
    )
    if datum and read is not _custom and datum_family(datum) != "NAD 83":
        reading.missing.append(
            f"The note is on {datum}. Its coordinates cannot be put on NAD 83 exactly enough."
        )
    settings = read(reading)
    if reading.missing or not (settings and factor and datum):
        return reading
    if factor[1] == "grid to ground":  # a Datum Description cannot print that
        settings = replace(settings, method="custom", tie_station="", tie_northing="", tie_easting="")
    if not vertical:
        reading.warnings.append("The note gives no vertical datum.")
    reading.settings = replace(
        settings,
        datum=datum,
        vertical_datum=vertical or "not stated",
        factor=f"{factor[0]:f}",
        factor_direction=factor[1].replace(" ", "_"),
        factor_source="the recorded note",
        recorded_note=text.strip().replace("\r\n", "\n"),
    )
    try:
        control = project_control(reading.settings, reading.stations)
        reading.system = derive(reading.settings, control).system
    except InputError as error:
        reading.missing = list(error.problems)
        reading.settings = None
        return reading
    reading.warnings += filter(
        None, [factor_doubt(reading.system, control[0].elevation_m if control else None)]
    )
    return reading


def _factor(match: re.Match[str]) -> tuple[Decimal, str]:
    return parse_number(match[2]), "grid to ground" if match[1].upper() == "GRID" else "ground to grid"


def _ncdot(reading: Reading) -> Settings | None:
    reading.found.append(Found("Zone", find_zone("3200").label, "Implied: the form is NCDOT's"))
    name = reading.take(
        "Monument",
        r"""FOR (?:\w+ )?(?:MONUMENT|STATION) ?["']? ?(.{1,70}?) ?["']?,?(?: -)? (?=WITH |N ?:|NORTHING)""",
        lambda m: m[1],
    )
    agency = reading.take(
        "Established by", r"ESTABLISHED BY (.{1,60}?) FOR (?:MONUMENT|STATION)", lambda m: m[1], needed=False
    )
    stated = re.search(rf'UNITS ARE "?{_UNIT_WORDS}', reading.text, re.IGNORECASE)

    def length(match: re.Match[str]) -> tuple[Decimal, Unit]:
        if not (words := match[2] or (stated and stated[1])):
            raise InputError(f"{quoted(match[0].strip())} has no unit.")
        return parse_number(match[1]), _unit(words)

    northing = reading.take("Northing", rf"\b(?:NORTHING ?[:=]?|N ?[:=]) ?{_NUMBER}{_UNIT}", length)
    easting = reading.take("Easting", rf"\b(?:EASTING ?[:=]?|E ?[:=]) ?{_NUMBER}{_UNIT}", length)
    elevation = reading.take("Elevation", rf"\bELEV(?:ATION|\.)? ?:? ?{_NUMBER}{_UNIT}", length, needed=False)
    if not (name and northing and easting):
        return None
    unit = northing[1]
    if unit is Unit.US_FOOT and re.search(r"\bINT(ERNATIONAL|L)\b", reading.text, re.IGNORECASE):
        reading.missing.append(
            'The note mentions international feet, but "ft" in North Carolina is the survey foot. Say which it is.'
        )
    if easting[1] is not unit:
        reading.missing.append("The northing and the easting are in different units.")
    height = f"{elevation[0]:f}{'' if elevation[1] is unit else f' {elevation[1]}'}" if elevation else ""
    reading.stations = [
        Station(name, "3200", unit.value, f"{northing[0]:f}", f"{easting[0]:f}", elevation=height)
    ]
    settings = Settings(
        "recorded",
        "3200",
        unit.value,
        origin="station",
        origin_station=name,
        established_by=agency or "NCDOT",
    )
    return _with_tie(
        reading,
        replace(settings, note_form="later" if elevation else "figure2"),
        complex(northing[0], easting[0]),
    )


def _with_tie(reading: Reading, settings: Settings, monument: complex) -> Settings:
    if not re.search(r"BEARING|DISTANCE FROM", reading.text, re.IGNORECASE):
        return settings
    ends = reading.take(
        "Tie",
        r"""DISTANCE FROM ["']?(.{1,70}?)["']? TO (.{1,30}?) """
        r"""(?:(?:PO[BCET]|P[CIT]|TS|ST) )?(?:STA(?:TION)?\.? ?)?(-?\d+ ?\+ ?[\d.]*\d(?: R\d+)?) IS""",
        lambda m: (m[1], "to", m[2], m[3].replace(" +", "+").replace("+ ", "+")),
    )
    line = reading.take(
        "Tie's bearing and distance",
        rf"\bIS:? ([NS] ?\d[^A-Z]{{0,6}}(?:DEG\w*)?[^A-Z]{{0,6}}(?:MIN\w*)?"
        rf"[^A-Z]{{0,9}}(?:SEC\w*)? ?[EW]),? ?{_NUMBER}{_UNIT}",
        lambda m: (
            _Bearing(parse_bearing(m[1])),
            parse_number(m[2]),
            _unit(m[3]) if m[3] else Unit(settings.unit),
        ),
    )
    if not (ends and line):
        reading.warnings += [
            f"{lack} The tie is left out." for lack in reading.missing if lack.startswith("Tie")
        ]
        reading.missing = [lack for lack in reading.missing if not lack.startswith("Tie")]
        return settings
    if ends[0].casefold() != settings.origin_station.casefold():
        reading.warnings.append(
            f"The tie starts at {quoted(ends[0])}, not at the monument, so it is left out."
        )
        return settings
    point = monument + cmath.rect(line[2].to(Unit(settings.unit), float(line[1])), math.radians(line[0]))
    return replace(
        settings,
        tie_alignment=ends[2],
        tie_station=ends[3],
        tie_northing=fixed(point.real, 5),
        tie_easting=fixed(point.imag, 5),
    )


def _wsdot(reading: Reading) -> Settings | None:
    zone = reading.take("Zone", r"\b(NORTH|SOUTH) ZONE", lambda m: find_zone(f"Washington {m[1]}").label)
    ground = reading.take(
        "Ground unit", rf"PROJECT DATUM COORDINATES IN {_UNIT_WORDS}", lambda m: _unit(m[1])
    )
    grid = reading.take(
        "Grid unit", rf"THE CONTROL ARE IN {_UNIT_WORDS}", lambda m: _unit(m[1]), needed=False
    )
    offset = reading.take(
        "Offset (m)", rf"SUBTRACT {_NUMBER} MET(?:ER|RE)S FROM NORTHING AND EASTING", _number
    )
    if not (zone and ground) or offset is None:
        return None
    settings = Settings(
        "custom", find_zone(zone).code, (grid or Unit.METER).value, origin="zero", ground_unit=ground.value
    )
    return replace(settings, offset_northing=f"{offset:f}", offset_easting=f"{offset:f}", offset_unit="m")


def _custom(reading: Reading) -> Settings | None:
    pair = rf"NORTHING {_NUMBER}, EASTING {_NUMBER} {_UNIT_WORDS}"
    ground = reading.take("Ground unit", rf"GROUND COORDINATES ARE IN {_UNIT_WORDS}", lambda m: _unit(m[1]))
    grid = reading.take(
        "Zone and grid unit",
        rf"\bGRID: .{{0,150}}?\((\d+|[A-Z]+:\d+)\), IN {_UNIT_WORDS}",
        lambda m: (find_zone(m[1]).code, _unit(m[2])),
    )
    origin = reading.take(
        "Origin",
        rf"""ORIGIN(?:, STATION ["'](.{{1,70}}?)["'])?: {pair}""",
        lambda m: (m[1] or "", parse_number(m[2]), parse_number(m[3]), _unit(m[4])),
    )
    offset = reading.take(
        "Offset",
        rf"OFFSET: (?:NONE|{pair})",
        lambda m: (parse_number(m[1]), parse_number(m[2]), _unit(m[3])) if m[1] else "none",
    )
    if not (ground and grid and origin and offset):
        return None
    zone, unit = grid
    name, northing, easting, origin_unit = origin
    settings = Settings("custom", zone, unit.value, origin="zero", ground_unit=ground.value)
    if isinstance(offset, tuple):
        settings = replace(
            settings,
            offset_northing=f"{offset[0]:f}",
            offset_easting=f"{offset[1]:f}",
            offset_unit=offset[2].value,
        )
    if name:
        reading.stations = [Station(name, zone, origin_unit.value, f"{northing:f}", f"{easting:f}")]
        return replace(settings, origin="station", origin_station=name)
    if northing or easting:
        return replace(
            settings,
            origin="point",
            origin_northing=f"{northing:f} {origin_unit}",
            origin_easting=f"{easting:f} {origin_unit}",
        )
    return settings

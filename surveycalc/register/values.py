"""A monument's facts, positions and heights, as they were typed."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.datums import datum_family, vertical_datum_name
from surveycalc.geodesy.numbers import parse_number

KINDS = {
    "horizontal": "Horizontal",
    "vertical": "Vertical",
    "both": "Horizontal and vertical",
    "azimuth": "Azimuth only",
}
CONDITIONS = {"good": "Good", "disturbed": "Disturbed", "destroyed": "Destroyed", "not found": "Not found"}
LONGEST = {
    "number": 60,
    "name": 60,
    "pid": 20,
    "kind": 20,
    "order": 60,
    "established_by": 120,
    "description": 5000,
    "to_reach": 5000,
}
FACTS = tuple(LONGEST)
POSITION_VALUES = (
    "northing",
    "easting",
    "latitude",
    "longitude",
    "ellipsoid_height",
    "scale_factor",
    "combined_factor",
)
"""What a position and a project's station have in common."""
SCALED_REMARK = "scaled from a map"
"""The stored remark of a height that was not measured."""
MOST_MONUMENTS = 100_000


def parse_date(text: str) -> str:
    """A year, a month or a day, as ISO writes it. Old records often give only the year."""
    if match := re.fullmatch(
        r"(1[789]\d\d|2\d\d\d)(?:-?(\d\d)(?:-?(\d\d))?)?(?:[ T]00:00:00)?", text.strip(), re.ASCII
    ):
        try:
            date(*(int(part or 1) for part in match.groups()))
        except ValueError:
            pass
        else:
            return "-".join(filter(None, match.groups()))
    raise InputError(f"{quoted(text)} is not a date. Write 2024-06-30, 2024-06 or 2024.")


def on_one_line(text: str) -> str:
    return " ".join(text.splitlines())


def height_datum(text: str) -> str:
    """Cincinnati's manual, among others, writes NGVD 29 as NAVD 29."""
    name = vertical_datum_name(text)
    return "NGVD 29" if name == "NAVD 29" else name


def _plain(text: str) -> str:
    """A number without its separators and trailing zeros."""
    try:
        return f"{parse_number(text).normalize():f}" if text[-1:].isdigit() or text[-1:] == "." else text
    except InputError:
        return text


def _digest(*texts: str) -> str:
    return hashlib.sha256("\n".join(map(_plain, texts)).encode()).hexdigest()[:32]


@dataclass(frozen=True)
class PositionValues:
    zone: str
    unit: str
    datum: str
    northing: str = ""
    easting: str = ""
    latitude: str = ""
    longitude: str = ""
    ellipsoid_height: str = ""
    scale_factor: str = ""
    combined_factor: str = ""
    unfit: str = ""
    """Why it is no horizontal control, such as "scaled position"."""
    source: str = ""
    date: str = ""
    provenance: Mapping[str, str] = field(default_factory=dict, compare=False)
    """What goes with it into a project's station."""

    @property
    def digest(self) -> str:
        """The same for the same values, whatever their source."""
        grid = (
            self.zone if self.northing else "",
            self.northing,
            self.easting,
            self.scale_factor,
            self.combined_factor,
        )
        unit = self.unit if self.northing or self.ellipsoid_height else ""
        return _digest(
            self.datum, self.unfit, self.latitude, self.longitude, self.ellipsoid_height, unit, *grid
        )

    @property
    def words(self) -> str:
        where = (
            f"N {self.northing} E {self.easting} {self.unit}"
            if self.northing
            else f"{self.latitude}, {self.longitude}"
        )
        return f"{where}, {self.datum}" + (f", {self.unfit}" if self.unfit else "")


@dataclass(frozen=True)
class HeightValues:
    unit: str
    elevation: str
    vertical_datum: str = ""
    geoid_height: str = ""
    geoid_model: str = ""
    remark: str = ""
    """What lessens it, such as "scaled from a map"."""
    source: str = ""
    date: str = ""
    provenance: Mapping[str, str] = field(default_factory=dict, compare=False)
    """What goes with it into a project's station."""

    @property
    def digest(self) -> str:
        return _digest(self.unit, self.elevation, self.vertical_datum, self.geoid_height, self.geoid_model)

    @property
    def words(self) -> str:
        return f"{self.elevation} {self.unit}, {self.vertical_datum or 'datum not stated'}"


@dataclass(frozen=True)
class Placed:
    """A position, with its latitude and longitude on its own datum."""

    values: PositionValues
    latitude: float
    longitude: float


@dataclass(frozen=True)
class MonumentEntry:
    """What a file or a form says of one monument. Of several positions or heights, the first is its own current one."""

    place: str
    facts: dict[str, str]
    positions: list[Placed] = field(default_factory=list)
    heights: list[HeightValues] = field(default_factory=list)
    azimuths: list[tuple[str, str, str]] = field(default_factory=list)
    """Each azimuth mark's name, the grid azimuth to it, and the zone of that grid."""
    recoveries: list[tuple[str, str, str]] = field(default_factory=list)
    """Each report's date, condition and author."""


def _realization_year(datum: str) -> int:
    named = {"HARN": "1991", "CORS96": "1996", "FBN": "2001", "PA11": "2011", "MA11": "2011"}
    tag = datum.partition("(")[2].rstrip(")")
    year = re.search(r"\d{4}", named.get(tag, tag))
    return int(year[0]) if year else 0


def is_earlier(one: str, other: str) -> bool:
    shared = min(len(one), len(other))
    return one[:shared] < other[:shared]


def is_relabeled(current: PositionValues | HeightValues, new: PositionValues | HeightValues) -> bool:
    """The same digits with another label. Two datums never give the same digits, so this corrects a mistake."""
    if isinstance(current, HeightValues) and isinstance(new, HeightValues):
        same = _plain(current.elevation) == _plain(new.elevation) and current.unit == new.unit
        return same and new.vertical_datum not in ("", current.vertical_datum)
    assert isinstance(current, PositionValues)
    assert isinstance(new, PositionValues)
    digits = [
        [_plain(text) for text in (v.northing, v.easting, v.latitude, v.longitude)] for v in (current, new)
    ]
    return digits[0] == digits[1] and (
        new.datum not in ("NAD 83", current.datum) or bool(new.unfit and not current.unfit)
    )


def why_position_stays(current: PositionValues, new: PositionValues) -> str:
    """Why an imported position joins the history and does not supersede; nothing when it does."""
    current_is_nad83 = datum_family(current.datum) == "NAD 83"
    new_is_nad83 = datum_family(new.datum) == "NAD 83"
    if current_is_nad83 and not new_is_nad83:
        return "it is not on NAD 83"
    if new_is_nad83 and not current_is_nad83 and not new.unfit:
        return ""
    if new.unfit and not current.unfit:
        return "it is unfit for control"
    if current.unfit and not new.unfit:
        return ""
    if (year := _realization_year(new.datum)) < _realization_year(current.datum):
        return "its realization is older" if year else "its realization is not stated"
    return "its date is earlier" if is_earlier(new.date, current.date) else ""


def _height_datum_rank(datum: str) -> int:
    """From none, through a local datum and NGVD 29, to a later national one."""
    if not datum:
        return 0
    if datum == "NGVD 29":
        return 2
    if re.fullmatch(r"[A-Z]+VD \d\d|NAPGD.*", datum):
        return 3
    return 1


def why_height_stays(current: HeightValues, new: HeightValues) -> str:
    new_rank = _height_datum_rank(new.vertical_datum)
    current_rank = _height_datum_rank(current.vertical_datum)
    if new_rank > current_rank:
        return ""
    if new_rank < current_rank:
        return "its datum is older" if new.vertical_datum else "its datum is not stated"
    if new.remark and not current.remark:
        return f"it is {new.remark}"
    return "its date is earlier" if is_earlier(new.date, current.date) else ""

"""An alignment typed as a start, bearings, distances and curves. docs/retracement.md has the form."""

import math
import re
from dataclasses import dataclass, field

from surveycalc.alignment.elements import Element
from surveycalc.alignment.model import Alignment, equations_from_stations
from surveycalc.alignment.notation import parse_station
from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.angles import parse_angle, parse_bearing
from surveycalc.geodesy.numbers import parse_number

_BEARING = r"([NS] ?\d.*?[EW])"
_FORMS = {
    "START": (r"(\S+) N:? ?(\S+?),? E:? ?(\S+)", "START 10+00 N 998753.633 E 1377229.716"),
    "BEARING": (_BEARING, "BEARING N 73 52 47.4 E"),
    "LINE": (rf"(?:{_BEARING} )?(\S+)", "LINE N 73 52 47.4 E 960.14, or LINE 960.14 to go on ahead"),
    "CURVE": (
        r"(LT|RT) R[ =]?(\S+) (L|DELTA)[ =]?(.+)",
        "CURVE RT R 1000 L 300, or CURVE RT R 1000 DELTA 17 11 19",
    ),
    "SPIRAL": (r"(LT|RT) L[ =]?(\S+) R[ =]?(\S+) TO (\S+)", "SPIRAL RT L 100 R INF TO 1000"),
    "EQUATION": (r"(\S+) ?= ?(\S+)", "EQUATION 47+75 = 50+00, back then ahead"),
}


@dataclass
class _Pen:
    """Where the alignment has got to."""

    station: float | None = None
    point: complex = 0j
    azimuth: float | None = None
    elements: list[Element] = field(default_factory=list)
    equations: list[tuple[float, float]] = field(default_factory=list)

    def draw(self, length: float, start_curvature: float = 0, end_curvature: float = 0) -> None:
        if self.station is None or self.azimuth is None:
            # Set both, so that the lines that follow do not repeat this error.
            self.station = self.station or 0
            self.azimuth = self.azimuth or 0
            raise InputError("A START and a bearing must come first.")
        element = Element(
            start=self.point,
            azimuth=self.azimuth,
            length=length,
            start_curvature=start_curvature,
            end_curvature=end_curvature,
        )
        self.elements.append(element)
        self.point = element.end
        self.azimuth = element.azimuth + element.turn


def read_typed(text: str, name: str, unit: str) -> Alignment:
    pen = _Pen()
    problems = []
    for number, line in enumerate(text.splitlines(), 1):
        words = line[:300].partition("#")[0].upper().split()
        if words:
            try:
                _follow(pen, words[0], " ".join(words[1:]))
            except InputError as error:
                problems.append(f"Line {number}: {error}")
    if problems:
        raise InputError(*problems)
    start = pen.station or 0
    return Alignment(
        name=name,
        unit=unit,
        start_station=start,
        elements=tuple(pen.elements),
        equations=equations_from_stations(start, pen.equations),
    )


def _curvature(side: str, radius: str) -> float:
    if radius == "INF":
        return 0
    if (value := float(parse_number(radius))) < 0.001:
        raise InputError("A radius must be more than 0. LT or RT gives the way it turns.")
    return (1 if side == "RT" else -1) / value


def _follow(pen: _Pen, keyword: str, rest: str) -> None:
    if keyword not in _FORMS:
        raise InputError(
            f"{quoted(keyword)} is not supported. A line begins with one of {', '.join(_FORMS)}."
        )
    if not (match := re.fullmatch(_FORMS[keyword][0], rest)):
        raise InputError(f"Write it as {_FORMS[keyword][1]}.")
    if keyword == "START":
        if pen.station is not None:
            raise InputError("An alignment has one START.")
        pen.station = parse_station(match[1])[0]
        pen.point = complex(parse_number(match[2]), parse_number(match[3]))
    elif keyword == "EQUATION":
        pen.equations.append((parse_station(match[1])[0], parse_station(match[2])[0]))
    elif keyword == "SPIRAL":
        pen.draw(
            float(parse_number(match[2])), _curvature(match[1], match[3]), _curvature(match[1], match[4])
        )
    elif keyword == "CURVE":
        if not (curvature := _curvature(match[1], match[2])):
            raise InputError("A curve needs a radius.")
        length = (
            float(parse_number(match[4]))
            if match[3] == "L"
            else math.radians(parse_angle(match[4])) / abs(curvature)
        )
        pen.draw(length, curvature, curvature)
    else:
        if match[1]:
            pen.azimuth = math.radians(parse_bearing(match[1]))
        if keyword == "LINE":
            pen.draw(float(parse_number(match[2])))

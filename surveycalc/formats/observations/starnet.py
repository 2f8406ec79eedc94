"""The horizontal part of STAR*NET's .dat syntax. What could change the result and is not handled stops the run."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.angles import parse_angle, parse_bearing
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Unit
from surveycalc.traverse.network import FIXED_ANGLE, FIXED_M, SECOND, Given, Network, Observation

Kind = Literal["distance", "angle", "direction", "azimuth"]
_UNITS = {"METERS": "m", "METRES": "m", "METER": "m", "FEETUS": "usft", "FEETINT": "ift", "FEET": "ft"}
_HARMLESS = (
    "L",
    "V",
    ".LWEIGHT",
    ".RELATIVE",
    ".REL",
    ".PTOLERANCE",
    ".LOSTSTATIONS",
    ".DELTA",
    ".LONGITUDE",
    ".VLEVEL",
)
_MEASURES: dict[str, tuple[int, tuple[Kind, ...]]] = {
    "D": (2, ("distance",)),
    "B": (2, ("azimuth",)),
    "BM": (2, ("azimuth", "distance")),
    "A": (3, ("angle",)),
    "M": (3, ("angle", "distance")),
    "SS": (3, ("angle", "distance")),
}
_DMS = re.compile(r"(\d{1,3})-([0-5]?\d)-([0-5]?\d(?:\.\d*)?)")
_BEARING = re.compile(r"[NS]\d+-\d+-[\d.]+[EW]|\d+-\d+-[\d.]+", re.IGNORECASE)


def _number(text: str) -> float:
    return float(text) if re.fullmatch(r"-?\d{1,11}\.?\d*", text, re.ASCII) else float(parse_number(text))


@dataclass(frozen=True)
class _SideShot:
    line: int
    to: str
    indexes: range
    """Of its observations in the network."""


class _Reader:
    def __init__(self, unit: Unit | None) -> None:
        self.network = Network()
        self.chosen = unit
        self.unit = unit
        self.size = float(unit.meters) if unit else 0.0
        self.first_unit: Unit | None = None
        self.east_first = False
        self.from_first = False
        self.gons = False
        self.skipping = False
        self.line = 0
        self.set_at = ""
        self.group = ""
        self.behind: str | None = None
        self.pending: tuple[str, list[str]] | None = None
        self.side_shots: list[_SideShot] = []

    def meters(self, text: str) -> float:
        if self.unit is None:
            raise InputError(
                "The unit is not known. Put .UNITS Meters, FeetUS or FeetInt first, or give the unit."
            )
        return _number(text) * self.size

    def set_unit(self, unit: Unit) -> None:
        self.unit = unit
        self.size = float(unit.meters)
        self.first_unit = self.first_unit or unit

    def angle(self, text: str) -> float:
        if self.gons:
            return _number(text) * math.pi / 200
        if match := _DMS.fullmatch(text):
            return math.radians(int(match[1]) + int(match[2]) / 60 + float(match[3]) / 3600)
        if text[0] in "NSns":
            return math.radians(parse_bearing(text))
        return math.radians(parse_angle(text.lstrip("-"))) * (-1 if text[0] == "-" else 1)

    def standard_error(self, text: str, linear: bool) -> float | None:
        """! holds the value fixed, and & takes the instrument's."""
        if text == "&":
            return None
        if text == "!":
            return FIXED_M if linear else FIXED_ANGLE
        if linear:
            return self.meters(text)
        return _number(text) * (math.pi / 200_000 if self.gons else SECOND)

    def measure(
        self, kinds: Sequence[Kind], words: Sequence[str], *, at: str, to: str, back: str = ""
    ) -> None:
        values = words[: len(kinds)]
        errors = [word for word in words[len(kinds) :] if "/" not in word]
        if len(values) < len(kinds) or len(errors) not in (0, len(kinds)):
            raise InputError(f"It needs {' and '.join(kinds)}, then a standard error for each or for none.")
        if at in (back, to) or back == to:
            raise InputError("It names one station twice.")
        for kind, text, error in zip(kinds, values, errors or ["&"] * len(kinds), strict=True):
            if text == "?" or error == "*":
                continue
            linear = kind == "distance"
            value = self.meters(text) if linear else self.angle(text)
            sigma = self.standard_error(error, linear)
            if (linear and value <= 0) or (sigma is not None and sigma <= 0):
                raise InputError(
                    "A distance and a standard error must be more than zero. ! holds a value fixed."
                )
            self.network.observations.append(
                Observation(
                    kind=kind,
                    at=at,
                    to=to,
                    value=value,
                    sigma=sigma,
                    back=back if kind == "angle" else "",
                    group=self.group,
                    source=f"line {self.line}",
                )
            )

    def unit_named(self, word: str) -> Unit:
        if _UNITS[word] != "ft":
            return Unit(_UNITS[word])
        if self.chosen is None or self.chosen is Unit.METER:
            raise InputError("Feet could be either foot. Write FeetUS or FeetInt, or give the unit.")
        return self.chosen

    def coordinate_error(self, word: str) -> float | None:
        """! fixes the coordinate, and * leaves it free."""
        if word == "*":
            return None
        if word == "!":
            return 0
        return abs(self.meters(word))

    def option(self, code: str, words: list[str]) -> None:
        for word in (word.upper() for word in words):
            if code == ".UNITS" and word in _UNITS:
                self.set_unit(self.unit_named(word))
            elif code == ".UNITS" and word in ("DMS", "GONS"):
                self.gons = word == "GONS"
            elif code == ".ORDER" and word in ("NE", "EN", "YX", "XY"):
                self.east_first = word in ("EN", "XY")
            elif code == ".ORDER" and word in ("ATFROMTO", "FROMATTO"):
                self.from_first = word == "FROMATTO"
            else:
                raise InputError(f"{code} {quoted(word)} is not handled, and could change the result.")

    def coordinates(self, name: str, one: str, other: str, *rest: str) -> None:
        if len(rest) in (1, 3, 4) and rest[0] not in "!*&":
            self.network.elevations_m[name] = self.meters(rest[0])
            rest = rest[1:]
        if len(rest) not in (0, 2, 3) or "&" in rest[:2]:
            raise InputError(
                "After the coordinates, give a standard error, ! or * for each of the two, or for neither."
            )
        sigmas = [self.coordinate_error(word) for word in rest[:2] or ("*", "*")]
        position = [self.meters(one), self.meters(other)]
        if self.east_first:
            sigmas.reverse()
            position.reverse()
        given = Given(complex(*position), *sigmas)
        if self.network.given.setdefault(name, given) != given:
            raise InputError(f"{name} already has other coordinates.")

    def sighted(self, at: str, word: str) -> str:
        """A station's name; or, for a bearing, a mark along that fixed bearing."""
        if not _BEARING.fullmatch(word):
            return word
        mark = f"(mark, line {self.line})"
        self.measure(["azimuth"], [word, "!"], at=at, to=mark)
        return mark

    def traverse(self, code: str, at: str, words: list[str]) -> None:
        if self.behind is None:
            raise InputError(f"{code} needs a TB before it.")
        if self.pending:
            start, measured = self.pending
            self.measure(["angle", "distance"], measured, at=start, back=self.behind, to=at)
            self.behind = start
        else:
            self.behind = self.sighted(at, self.behind)
        self.pending = at, words
        if code == "TE":
            if len(words) == 1:
                raise InputError("A closing angle needs the station or bearing that it closes on.")
            if words:
                angle, closing_sight, *errors = words
                self.measure(
                    ["angle"], [angle, *errors], at=at, back=self.behind, to=self.sighted(at, closing_sight)
                )
            self.behind = None
            self.pending = None

    def measurement(self, code: str, words: list[str]) -> None:
        """A record that begins with its stations, such as A-B-C."""
        count, kinds = _MEASURES[code]
        names = words[0].split("-") if words else []
        if code == "SS" and len(names) == 2:  # a side shot by bearing
            count, kinds = _MEASURES["BM"]
        if len(names) != count or not all(names):
            raise InputError(f"{code} needs {count} station names joined by hyphens.")
        back = ""
        if count == 2:
            at, to = names
        elif self.from_first:
            back, at, to = names
        else:
            at, back, to = names
        first = len(self.network.observations)
        self.measure(kinds, words[1:], at=at, back=back, to=to)
        if code == "SS":
            self.side_shots.append(_SideShot(self.line, to, range(first, len(self.network.observations))))

    def read_line(self, line: str) -> None:
        without_comment = re.split("[#']", line, maxsplit=1)[0]
        words = re.sub(r"([!*&])", r" \1 ", without_comment).replace(",", " ").split()
        if not words:
            return
        code = words[0].upper()
        if code == ".DATA":
            self.skipping = words[-1].upper() == "OFF" if len(words) > 1 else not self.skipping
        elif not self.skipping:
            self.record(code, words[1:])

    def record(self, code: str, words: list[str]) -> None:
        if code in _MEASURES:
            self.measurement(code, words)
        elif code == "C" and len(words) > 2:
            self.coordinates(*words)
        elif code == "E" and len(words) > 1:
            self.network.elevations_m[words[0]] = self.meters(words[1])
        elif code == "DB" and words:
            self.set_at = words[0]
            self.group = f"line {self.line}"
        elif code == "DN" and words and self.set_at:
            self.measure(["direction"], words[1:], at=self.set_at, to=words[0])
        elif code == "DM" and words and self.set_at:
            self.measure(["direction", "distance"], words[1:], at=self.set_at, to=words[0])
        elif code == "DE":
            self.set_at = ""
        elif code == "TB" and len(words) == 1 and self.behind is None:
            self.behind = words[0]
        elif code in ("T", "TE") and words:
            self.traverse(code, words[0], words[1:])
        elif code in (".UNITS", ".ORDER"):
            self.option(code, words)
        elif code in _HARMLESS:
            self.network.notes.append(f"Line {self.line}: {code} is not used in a horizontal adjustment.")
        elif code != ".2D":
            raise InputError(
                f"{quoted(code)} is not handled, or is incomplete or out of place. It could change the result."
            )


def read_starnet(text: str, unit: Unit | None) -> tuple[Network, Unit]:
    """The network in meters, and the file's first unit. `unit` stands in where the file has none."""
    reader = _Reader(unit)
    problems = []
    for number, line in enumerate(text.split("\n"), 1):
        reader.line = number
        try:
            reader.read_line(line)
        except InputError as error:
            problems.append(f"Line {number}: {error}")
    if reader.behind is not None:
        problems.append("The last traverse has no TE.")
    if problems:
        raise InputError(*problems[:200])
    unit = reader.first_unit or unit
    if not unit:
        raise InputError("The file has no unit and no data.")
    _drop_repeated_side_shots(reader.network, reader.side_shots)
    return reader.network, unit


def _drop_repeated_side_shots(network: Network, side_shots: Sequence[_SideShot]) -> None:
    """A side shot takes no part in the adjustment, so one to a station that has another position is left out."""
    of_side_shots = {index for shot in side_shots for index in shot.indexes}
    placed = set[str]()
    for index, observation in enumerate(network.observations):
        if index not in of_side_shots:
            placed.update((observation.at, observation.back, observation.to))
    dropped = set[int]()
    for shot in side_shots:
        if shot.to in placed:
            network.notes.append(
                f"Line {shot.line}: the side shot to {shot.to} is left out, as that station is already placed."
            )
            dropped.update(shot.indexes)
        placed.add(shot.to)
    network.observations = [each for index, each in enumerate(network.observations) if index not in dropped]

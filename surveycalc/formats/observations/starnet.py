"""The horizontal part of STAR*NET's .dat syntax. What could change the result and is not handled stops the run."""

import math
import re
from collections.abc import Sequence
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


class _Reader:
    def __init__(self, unit: Unit | None) -> None:
        self.network = Network()
        self.chosen = unit
        self.unit = unit
        self.size = float(unit.meters) if unit else 0.0
        self.first_unit: Unit | None = None
        self.east_first = self.from_first = self.gons = self.off = False
        self.line = 0
        self.set_at = ""
        self.group = ""
        self.behind: str | None = None
        self.pending: tuple[str, list[str]] | None = None
        self.side_shots: dict[str, str] = {}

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

    def measure(self, kinds: Sequence[Kind], at: str, back: str, to: str, words: Sequence[str]) -> None:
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
            sigma = None
            if error == "!":
                sigma = FIXED_M if linear else FIXED_ANGLE
            elif error != "&":
                sigma = (
                    self.meters(error)
                    if linear
                    else _number(error) * (math.pi / 200_000 if self.gons else SECOND)
                )
            if (linear and value <= 0) or (sigma is not None and sigma <= 0):
                raise InputError(
                    "A distance and a standard error must be more than zero. ! holds a value fixed."
                )
            source = f"line {self.line}"
            behind = back if kind == "angle" else ""
            self.network.observations.append(
                Observation(kind, at, to, value, sigma, behind, self.group, source)
            )

    def option(self, code: str, words: list[str]) -> None:
        for word in (word.upper() for word in words):
            if code == ".UNITS" and word in _UNITS:
                feet = self.chosen if self.chosen is not Unit.METER else None
                if not (unit := feet if _UNITS[word] == "ft" else Unit(_UNITS[word])):
                    raise InputError("Feet could be either foot. Write FeetUS or FeetInt, or give the unit.")
                self.set_unit(unit)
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
        sigmas = [
            None if word == "*" else 0 if word == "!" else abs(self.meters(word)) for word in rest[:2] or "**"
        ]
        way = slice(None, None, -1 if self.east_first else 1)
        given = Given(complex(*[self.meters(one), self.meters(other)][way]), *sigmas[way])
        if self.network.given.setdefault(name, given) != given:
            raise InputError(f"{name} already has other coordinates.")

    def sighted(self, at: str, word: str) -> str:
        """A station's name; or, for a bearing, a mark along that fixed bearing."""
        if not _BEARING.fullmatch(word):
            return word
        self.measure(["azimuth"], at, "", mark := f"(mark, line {self.line})", [word, "!"])
        return mark

    def traverse(self, code: str, at: str, words: list[str]) -> None:
        if self.behind is None:
            raise InputError(f"{code} needs a TB before it.")
        if self.pending:
            start, measured = self.pending
            self.measure(["angle", "distance"], start, self.behind, at, measured)
            self.behind = start
        else:
            self.behind = self.sighted(at, self.behind)
        self.pending = at, words
        if code == "TE":
            if len(words) == 1:
                raise InputError("A closing angle needs the station or bearing that it closes on.")
            if words:
                self.measure(["angle"], at, self.behind, self.sighted(at, words[1]), [words[0], *words[2:]])
            self.behind = self.pending = None

    def record(self, code: str, words: list[str]) -> None:
        if code in _MEASURES:
            count, kinds = _MEASURES[code]
            names = words[0].split("-") if words else []
            if code == "SS" and len(names) == 2:
                count, kinds = _MEASURES["BM"]
            if len(names) != count or not all(names):
                raise InputError(f"{code} needs {count} station names joined by hyphens.")
            at, back = (
                (names[0], "")
                if count == 2
                else (names[1], names[0])
                if self.from_first
                else (names[0], names[1])
            )
            if code == "SS":
                self.side_shots[f"line {self.line}"] = names[-1]
            self.measure(kinds, at, back, names[-1], words[1:])
        elif code == "C" and len(words) > 2:
            self.coordinates(*words)
        elif code == "E" and len(words) > 1:
            self.network.elevations_m[words[0]] = self.meters(words[1])
        elif code == "DB" and words:
            self.set_at = words[0]
            self.group = f"line {self.line}"
        elif code in ("DN", "DM") and words and self.set_at:
            self.measure(
                ["direction"] if code == "DN" else ["direction", "distance"],
                self.set_at,
                "",
                words[0],
                words[1:],
            )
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
    for reader.line, line in enumerate(text.split("\n"), 1):
        if (
            words := re.sub(r"([!*&])", r" \1 ", re.split("[#']", line, maxsplit=1)[0])
            .replace(",", " ")
            .split()
        ):
            code = words[0].upper()
            try:
                if code == ".DATA":
                    reader.off = words[-1].upper() == "OFF" if len(words) > 1 else not reader.off
                elif not reader.off:
                    reader.record(code, words[1:])
            except InputError as error:
                problems.append(f"Line {reader.line}: {error}")
    if reader.behind is not None:
        problems.append("The last traverse has no TE.")
    if problems or not (unit := reader.first_unit or unit):
        raise InputError(*problems[:200] or ["The file has no unit and no data."])
    network = reader.network
    # A side shot takes no part in the adjustment, so one to a station that has another position is left out.
    taken = {
        name
        for o in network.observations
        if o.source not in reader.side_shots
        for name in (o.at, o.back, o.to)
    }
    for source, name in reader.side_shots.items():
        if name in taken:
            network.notes.append(
                f"{source.capitalize()}: the side shot to {name} is left out, as that station is already placed."
            )
            network.observations = [o for o in network.observations if o.source != source]
        taken.add(name)
    return network, unit

"""Carlson and TDS raw files. Each backsight record begins a set, whose direct and reverse pointings are averaged."""

import cmath
import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from statistics import fmean

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Unit
from surveycalc.traverse.network import SECOND, Given, Network, Observation
from surveycalc.traverse.shots import level

_UNITS = {"0": Unit.INTERNATIONAL_FOOT, "1": Unit.METER, "2": Unit.US_FOOT}
_SHOTS = ("BD", "BR", "FD", "FR", "SS", "TR")
_MOST_SPREAD = 60 * SECOND
_PLAIN_MODE = {"AD": 0, "SF": 1, "EO": 0, "AU": 0}
"""North azimuths, a scale factor of 1, no EDM offset, and degrees."""


def is_rw5(text: str) -> bool:
    return bool(re.search(r"^(JB|MO|OC|SP),[A-Z]{2}", text[:20_000], re.MULTILINE))


def _angle(text: str) -> float:
    """DDD.MMSS"""
    if text.startswith("-"):
        return -_angle(text[1:].replace("-", "?"))
    match = re.fullmatch(r"(\d{1,3})(?:\.(\d*))?", text)
    decimals = text.partition(".")[2].ljust(4, "0")
    if not match or decimals[0] > "5" or decimals[2] > "5":
        raise InputError(f"{quoted(text)} is not an angle as DDD.MMSS.")
    minutes = int(decimals[:2])
    seconds = float(f"{decimals[2:4]}.{decimals[4:]}")
    return math.radians(int(match[1]) + minutes / 60 + seconds / 3600)


class _Fields(dict[str, str]):
    def __missing__(self, key: str) -> str:
        raise InputError(f"It has no {key}, or has it in a form that is not handled.")


@dataclass
class _Set:
    at: str
    back: str
    circle: float
    line: int
    directions: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    distances: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))

    def add(self, code: str, fields: _Fields, unit: Unit) -> None:
        if fields["OP"] != self.at or fields["FP"] == self.at:
            raise InputError(f"It is shot from {fields['OP']}, but the backsight was set at {self.at}.")
        zenith = _angle(fields["ZE"]) if "ZE" in fields else None
        is_reverse = zenith > math.pi if zenith else code in ("BR", "FR")
        direction = _angle(fields["AR"])
        if is_reverse:
            direction -= math.pi
        self.directions[fields["FP"]].append(direction)
        length = unit.to_meters(float(parse_number(fields.get("SD") or fields.get("HD") or "0")))
        if not length:
            return
        if fields.get("SD"):
            length, _ = level(length, _angle(fields["ZE"]))
        self.distances[fields["FP"]].append(length)

    def observations(self) -> list[Observation]:
        directions = {self.back: [self.circle], **self.directions}
        source = f"line {self.line}"
        found = []
        if len(directions) == 1:  # the backsight alone gives no angle
            directions = {}
        for to, readings in directions.items():
            mean = cmath.phase(sum(cmath.rect(1, reading) for reading in readings))
            if max(abs(math.remainder(reading - mean, math.tau)) for reading in readings) > _MOST_SPREAD:
                raise InputError(
                    f"Line {self.line}: this set's pointings on {to} are over 1′ from their mean."
                )
            found.append(Observation("direction", self.at, to, mean % math.tau, group=source, source=source))
        return found + [
            Observation("distance", self.at, to, fmean(lengths), source=source)
            for to, lengths in self.distances.items()
        ]


def _require_plain_mode(fields: _Fields, unit: Unit) -> None:
    changes_unit = _UNITS.get(fields.get("UN", ""), unit) is not unit
    if changes_unit or any(
        key in fields and parse_number(fields[key]) != value for key, value in _PLAIN_MODE.items()
    ):
        raise InputError(
            "A change of unit, a scale factor, an EDM offset, grads or south azimuths are not handled."
        )


def _mark_azimuth(new: _Set, azimuth: str) -> Observation:
    """The azimuth to a backsight that has no position. One without a name is given one."""
    new.back = new.back or f"(mark, line {new.line})"
    return Observation(
        kind="azimuth", at=new.at, to=new.back, value=_angle(azimuth), source=f"line {new.line}"
    )


def read_rw5(text: str, unit: Unit | None) -> tuple[Network, Unit]:
    """A point that is stored (SP) before it is observed is fixed control."""
    network = Network()
    sets = list[_Set]()
    problems = list[str]()
    shot = set[str]()
    if stated := re.search(r"^(?:--)?MO,.*\bUN([012])", text, re.MULTILINE):
        unit = _UNITS[stated[1]]
    if unit is None:
        raise InputError("The unit is not known: the file has no mode record. Give the unit.")
    for number, line in enumerate(text.split("\n"), 1):
        code, *cells = line.strip().partition(",--")[0].split(",")
        fields = _Fields({cell[:2].strip(): cell[2:].strip() for cell in cells})
        try:
            if code in _SHOTS and sets:
                sets[-1].add(code, fields, unit)
                shot.add(fields["FP"])
            elif code == "BK":
                new = _Set(
                    at=fields["OP"], back=fields["BP"], circle=_angle(fields.get("BC") or "0"), line=number
                )
                sets.append(new)
                if fields.get("BS") and new.back not in network.given and new.back not in shot:
                    network.observations.append(_mark_azimuth(new, fields["BS"]))
            elif code == "SP" and fields["PN"] not in shot:
                north = unit.to_meters(float(parse_number(fields["N"])))
                east = unit.to_meters(float(parse_number(fields["E"])))
                network.given[fields["PN"]] = Given(complex(north, east), 0, 0)
            elif code == "SP":
                network.notes.append(
                    f"Line {number}: the stored position of {fields['PN']} is not held, as it was observed before."
                )
            elif code == "MO":
                _require_plain_mode(fields, unit)
            elif code and not code.startswith("--") and code not in ("JB", "OC", "LS"):
                raise InputError(
                    f"{quoted(code)} is not handled, or comes before any backsight. It could change the result."
                )
        except InputError as error:
            problems.append(f"Line {number}: {error}")
    if problems:
        raise InputError(*problems[:200])
    network.observations += [observation for one in sets for observation in one.observations()]
    return network, unit

"""The three units of length. There is no plain "feet"."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.numbers import parse_number, rounded

Floats = NDArray[np.float64]
Amount = TypeVar("Amount", float, Floats)

MILE_M = 1609.344


class Unit(StrEnum):
    METER = "m"
    US_FOOT = "usft"
    INTERNATIONAL_FOOT = "ift"

    @property
    def meters(self) -> Fraction:
        """The unit's exact length."""
        return _METERS[self]

    @property
    def label(self) -> str:
        return {"m": "meters", "usft": "US survey feet", "ift": "international feet"}[self]

    def to(self, other: "Unit", length: Amount) -> Amount:
        return length * _RATIOS[self, other]

    def to_meters(self, length: Amount) -> Amount:
        return self.to(Unit.METER, length)

    def from_meters(self, length: Amount) -> Amount:
        return Unit.METER.to(self, length)


_METERS = {
    Unit.METER: Fraction(1),
    Unit.US_FOOT: Fraction(1200, 3937),
    Unit.INTERNATIONAL_FOOT: Fraction(3048, 10000),
}
_RATIOS = {(one, other): float(one.meters / other.meters) for one in Unit for other in Unit}
UNIT_CHOICES = {unit.value: f"{unit.label[0].upper()}{unit.label[1:]} ({unit})" for unit in Unit}


@dataclass(frozen=True)
class Length:
    """A length as it was typed."""

    digits: Decimal
    unit: Unit

    @property
    def meters(self) -> float:
        return self.unit.to_meters(float(self.digits))

    def written_in(self, unit: Unit) -> Decimal:
        """The typed digits in the typed unit; four decimals in another."""
        return self.digits if unit is self.unit else rounded(self.unit.to(unit, float(self.digits)), 4)


def parse_length(text: str, unit: Unit) -> Length:
    """A number in `unit`, or in the unit written after it: "-33.0 m"."""
    match = re.fullmatch(r"(.*[\d.])\s*(m|usft|ift|ft|feet|')", text.strip(), re.IGNORECASE)
    if not match:
        return Length(parse_number(text), unit)
    if match[2].lower() not in tuple(Unit):
        raise InputError(f"{quoted(text)} does not say which foot. Write usft or ift.")
    return Length(parse_number(match[1]), Unit(match[2].lower()))

"""What a method hands back: the system, the working that led to it, and verdicts on it."""

from dataclasses import dataclass, field
from typing import Literal

from surveycalc.ground.system import GroundSystem

Status = Literal["pass", "warning", "fail", "unchecked"]


@dataclass(frozen=True)
class Step:
    """One line of the working. Keying `numbers` into a calculator gives `result`."""

    title: str
    formula: str
    numbers: str
    result: str
    note: str = ""


@dataclass(frozen=True)
class Derivation:
    system: GroundSystem
    rule: str
    steps: list[Step]
    basis: list[str]
    """The stations that the factor and origin depend on."""
    roles: dict[str, str] = field(default_factory=dict)
    """The station in each role: reference, begin, middle, end."""
    figures: dict[str, str] = field(default_factory=dict)
    """Printed values and answers that the method's own sheet needs."""


@dataclass(frozen=True)
class Check:
    title: str
    status: Status
    finding: str
    """What was found, and by what margin."""
    remedy: str = ""


def verdict(title: str, passed: bool, finding: str, remedy: str, otherwise: Status = "fail") -> Check:
    return Check(title, "pass", finding) if passed else Check(title, otherwise, finding, remedy)


def signed_term(value: str) -> str:
    """A value as a term of a sum: "+ 301.820" or "− 33.000"."""
    return f"− {value[1:]}" if value.startswith("-") else f"+ {value}"

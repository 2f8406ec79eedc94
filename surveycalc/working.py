"""The working that leads to a result, and verdicts on it."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal, NotRequired, TypedDict

Status = Literal["pass", "warning", "fail", "unchecked"]


class Place(StrEnum):
    """The parts of a project, other than its settings, where a check can be mended."""

    CONTROL = "control"
    FACTOR_CHOICES = "factor_choices"
    ALIGNMENTS = "alignments"
    TRAVERSES = "traverses"
    FIELD_CHECKS = "field_checks"
    DISTORTION = "distortion"


class StepRecord(TypedDict):
    title: str
    formula: str
    numbers: str
    result: str
    note: str


class CheckRecord(TypedDict):
    title: str
    status: Status
    finding: str
    remedy: str
    cure: NotRequired[str]


@dataclass(frozen=True)
class Step:
    """One line of the working. Keying `numbers` into a calculator gives `result`."""

    title: str
    formula: str
    numbers: str
    result: str
    note: str = ""

    def record(self) -> StepRecord:
        return StepRecord(
            title=self.title, formula=self.formula, numbers=self.numbers, result=self.result, note=self.note
        )


@dataclass(frozen=True)
class Check:
    title: str
    status: Status
    finding: str
    """What was found, and by what margin."""
    remedy: str = ""
    cure: str = ""
    """Where a project mends it: a setting's name, or one of `Place`."""

    def record(self) -> CheckRecord:
        return CheckRecord(
            title=self.title, status=self.status, finding=self.finding, remedy=self.remedy, cure=self.cure
        )


def verdict(title: str, passed: bool, finding: str, remedy: str, otherwise: Status = "fail") -> Check:
    return Check(title, "pass", finding) if passed else Check(title, otherwise, finding, remedy)


def cured_at(cure: str, *checks: Check | None) -> list[Check]:
    """The checks, each with this cure unless it names its own."""
    return [replace(check, cure=check.cure or str(cure)) for check in checks if check]


def signed_term(value: str) -> str:
    """A value as a term of a sum: "+ 301.820" or "− 33.000"."""
    return f"− {value[1:]}" if value.startswith("-") else f"+ {value}"

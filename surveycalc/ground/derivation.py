"""What a method hands back: the ground system, and the working that led to it."""

from dataclasses import dataclass, field
from typing import TypedDict

from surveycalc.ground.system import GroundSystem
from surveycalc.working import Step, StepRecord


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


class DerivationRecord(TypedDict):
    """A derivation as it is stored, beside its system."""

    rule: str
    steps: list[StepRecord]
    basis: list[str]
    roles: dict[str, str]
    figures: dict[str, str]


def derivation_record(derivation: Derivation) -> DerivationRecord:
    return DerivationRecord(
        rule=derivation.rule,
        steps=[step.record() for step in derivation.steps],
        basis=derivation.basis,
        roles=derivation.roles,
        figures=derivation.figures,
    )


def derivation_from_record(record: DerivationRecord, system: GroundSystem) -> Derivation:
    return Derivation(
        system=system,
        rule=record["rule"],
        steps=[Step(**step) for step in record["steps"]],
        basis=record["basis"],
        roles=record["roles"],
        figures=record["figures"],
    )

"""What a method hands back: the ground system, and the working that led to it."""

from dataclasses import dataclass, field

from surveycalc.ground.system import GroundSystem
from surveycalc.working import Step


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

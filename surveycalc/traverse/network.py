"""What a least-squares adjustment is given."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

SECOND = math.pi / 648_000
MOST_STATIONS = 20_000
FIXED_M = 1e-6
FIXED_ANGLE = 0.001 * SECOND
"""The standard deviations that hold an observation fixed."""


@dataclass(frozen=True, slots=True)
class Observation:
    """An angle is turned right at `at`, from `back` to `to`. Directions of one `group` share an orientation."""

    kind: Literal["distance", "angle", "direction", "azimuth"]
    at: str
    to: str
    value: float
    sigma: float | None = None
    """None takes the instrument's."""
    back: str = ""
    group: str = ""
    source: str = ""

    @property
    def label(self) -> str:
        if self.back:
            return f"Angle at {self.at}, {self.back} to {self.to}"
        return f"{self.kind.capitalize()} {self.at} to {self.to}"


@dataclass(frozen=True)
class Given:
    """A station's coordinates. A sigma of 0 fixes that coordinate, and None leaves it free."""

    point: complex
    sigma_north: float | None = None
    sigma_east: float | None = None


@dataclass(frozen=True)
class Instrument:
    distance_m: float = 0.003
    ppm: float = 2
    angle_seconds: float = 3
    centering_m: float = 0.001
    """Of the instrument, and of each target."""

    def __str__(self) -> str:
        distance = f"{self.distance_m * 1000:g} mm + {self.ppm:g} ppm"
        return f"{distance}, {self.angle_seconds:g}″ an angle, {self.centering_m * 1000:g} mm centering"


@dataclass
class Network:
    given: dict[str, Given] = field(default_factory=dict)
    observations: list[Observation] = field(default_factory=list)
    elevations_m: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def merge_names(self, same: dict[str, str]) -> None:
        """Take each key as another name for its value, as when a loop closes under a new number."""
        if not same:
            return
        self.observations = [
            replace(o, at=same.get(o.at, o.at), to=same.get(o.to, o.to), back=same.get(o.back, o.back))
            for o in self.observations
        ]
        self.given = {name: given for name, given in self.given.items() if name not in same}

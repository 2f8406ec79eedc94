"""Tangents, circular arcs and clothoids. All three are one thing: a curvature that changes evenly with length."""

import math
from dataclasses import dataclass

import numpy as np

from surveycalc.errors import InputError
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.units import Floats

PIECE_TURN = math.radians(10)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)


def advance(azimuth: Floats, curvature: Floats, rate: Floats, length: Floats) -> Complexes:
    """The chord of a run that turns by no more than PIECE_TURN: ∫ exp(iθ) ds by Gauss–Legendre, good to 1e-12."""
    total = np.zeros(np.broadcast(azimuth, length).shape, complex)
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        along = length * ((node + 1) / 2)
        total += weight * np.exp(1j * (azimuth + along * (curvature + along * rate / 2)))
    chord: Complexes = total * (length / 2)
    return chord


@dataclass(frozen=True)
class Element:
    """`azimuth` is in radians, clockwise from north. Curvature is 1/radius, positive for a turn to the right."""

    start: complex
    azimuth: float
    length: float
    start_curvature: float = 0
    end_curvature: float = 0

    def __post_init__(self) -> None:
        if not 1e-6 <= self.length <= 1e7:
            raise InputError("Its length must be more than 0, and at most 10,000,000.")
        if not abs(self.turn) <= 2.001 * math.pi or self.start_curvature * self.end_curvature < 0:
            raise InputError("It turns more than a full circle. Check its radius and length.")

    @property
    def kind(self) -> str:
        if self.start_curvature != self.end_curvature:
            return "spiral"
        return "curve" if self.start_curvature else "tangent"

    @property
    def rate(self) -> float:
        return (self.end_curvature - self.start_curvature) / self.length

    @property
    def turn(self) -> float:
        return (self.start_curvature + self.end_curvature) / 2 * self.length

    def nodes(self) -> tuple[Floats, Complexes, Floats, Floats]:
        """Distance, point, azimuth and curvature at each end of the short pieces that it is computed in."""
        count = math.ceil(max(abs(self.start_curvature), abs(self.end_curvature)) * self.length / PIECE_TURN)
        along = np.linspace(0, self.length, max(count, 1) + 1)
        curvature = self.start_curvature + self.rate * along
        azimuth = self.azimuth + (self.start_curvature + curvature) / 2 * along
        chords = advance(azimuth[:-1], curvature[:-1], np.array(self.rate), np.diff(along))
        return along, self.start + np.concatenate([[0], np.cumsum(chords)]), azimuth, curvature

    @property
    def end(self) -> complex:
        return complex(self.nodes()[1][-1])

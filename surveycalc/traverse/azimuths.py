"""Carrying azimuths along a traverse, and balancing its angles."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from surveycalc.errors import InputError
from surveycalc.traverse.shots import Setup, Shot


@dataclass(frozen=True)
class Carried:
    azimuths: dict[int, float]
    """By row, before balancing."""
    turned: dict[int, int]
    """By row, how many of the route's angles that azimuth depends on."""
    first_backsight: str
    misclosure: float | None
    """Carried less known, where there is a closing azimuth."""
    angles: int

    def balanced(self, shot: Shot) -> float:
        return self.azimuths[shot.row] - (self.misclosure or 0) * self.turned[shot.row] / max(self.angles, 1)


def carry(setups: Sequence[Setup], control: Mapping[str, complex]) -> Carried:
    walk = _Walk(control)
    walk.occupy(setups[0], is_first=True)
    for setup in setups[1:]:
        walk.occupy(setup, is_first=False)
    if walk.misclosure is None:
        walk.close_on_first_leg(setups[0], setups[-1])
    closing_angles = 0 if walk.misclosure is None else 1
    return Carried(
        azimuths=walk.azimuths,
        turned=walk.turned,
        first_backsight=walk.first_backsight,
        misclosure=walk.misclosure,
        angles=walk.angles + closing_angles,
    )


def _is_observed(shot: Shot) -> bool:
    return shot.azimuth is not None or shot.angle is not None


class _Walk:
    """The azimuths found so far, as the route is followed one setup at a time."""

    def __init__(self, control: Mapping[str, complex]) -> None:
        self.control = control
        self.held: dict[tuple[str, str], float] = {}
        self.azimuths: dict[int, float] = {}
        self.turned: dict[int, int] = {}
        self.first_backsight = ""
        self.backsight = ""
        self.back_azimuth: float | None = None
        self.angles = 0
        self.misclosure: float | None = None

    def occupy(self, setup: Setup, *, is_first: bool) -> None:
        for shot in setup.shots:
            if shot.fixed_azimuth is not None:
                self.held[shot.at, shot.to] = shot.fixed_azimuth
            if is_first and self.back_azimuth is None:
                self._take_first_backsight(shot)
            azimuth = self._azimuth_of(shot)
            if azimuth is not None:
                self.azimuths[shot.row] = azimuth
                self.turned[shot.row] = self.angles
            if not is_first and not setup.leg:
                self._close_on_known_line(shot)
        if setup.leg:
            self._move_along(setup.leg)

    def close_on_first_leg(self, first: Setup, last: Setup) -> None:
        """A loop may end by sighting along its first leg again."""
        leg = first.leg
        if not leg or last.leg or last.station != leg.at or leg.to == self.backsight:
            return
        sights = [shot for shot in last.shots if shot.to == leg.to and shot.row in self.azimuths]
        if not sights:
            return
        self.misclosure = math.remainder(self.azimuths[sights[-1].row] - self.azimuths[leg.row], math.tau)
        # The angle that oriented the first leg is no part of the loop.
        outside = self.turned[leg.row]
        self.turned = {row: max(angles - outside, 0) for row, angles in self.turned.items()}
        self.angles -= outside

    def _known_azimuth(self, at: str, to: str) -> float | None:
        """A held azimuth, or else the inverse between two control stations."""
        if (at, to) in self.held:
            return self.held[at, to]
        if at in self.control and to in self.control and at != to:
            return cmath.phase(self.control[to] - self.control[at])
        return None

    def _take_first_backsight(self, shot: Shot) -> None:
        """A row may name the backsight, or be a sight to it without a distance."""
        if not shot.backsight and shot.distance_m is not None:
            return
        self.backsight = shot.backsight or shot.to
        self.first_backsight = self.backsight
        self.back_azimuth = self._known_azimuth(shot.at, self.backsight)
        if self.back_azimuth is None and shot.azimuth is not None and not shot.backsight:
            self.held[shot.at, shot.to] = shot.azimuth
            self.back_azimuth = shot.azimuth

    def _azimuth_of(self, shot: Shot) -> float | None:
        if shot.backsight not in ("", self.backsight):
            raise InputError(
                f"Row {shot.row}: the backsight at {shot.at} is {self.backsight}, not {shot.backsight}."
            )
        if shot.azimuth is not None:
            return shot.azimuth
        if shot.angle is not None:
            if self.back_azimuth is None:
                raise InputError(
                    f"Row {shot.row}: the angle needs a backsight that is control or has a known azimuth."
                )
            return self.back_azimuth + shot.angle
        if shot.fixed_azimuth is None and shot.distance_m is not None:
            raise InputError(f"Row {shot.row}: a distance needs an azimuth, a bearing or an angle.")
        return shot.fixed_azimuth

    def _close_on_known_line(self, shot: Shot) -> None:
        known = self._known_azimuth(shot.at, shot.to)
        if known is not None and _is_observed(shot) and shot.to != self.backsight:
            self.misclosure = math.remainder(self.azimuths[shot.row] - known, math.tau)

    def _move_along(self, leg: Shot) -> None:
        if self.back_azimuth is not None and _is_observed(leg):
            self.angles += 1
        else:  # no angle was turned to this leg, so its azimuth is held
            self.held[leg.at, leg.to] = self.azimuths[leg.row]
        self.turned[leg.row] = self.angles
        self.backsight = leg.at
        self.back_azimuth = self.azimuths[leg.row] + math.pi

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
    known: dict[tuple[str, str], float] = {}

    def fixed(at: str, to: str) -> float | None:
        if (at, to) not in known and at in control and to in control and at != to:
            return cmath.phase(control[to] - control[at])
        return known.get((at, to))

    azimuths = dict[int, float]()
    turned = dict[int, int]()
    first_backsight = ""
    back = ""
    back_azimuth = None
    count = 0
    closing = None
    for index, setup in enumerate(setups):
        for shot in setup.shots:
            if shot.fixed_azimuth is not None:
                known[shot.at, shot.to] = shot.fixed_azimuth
            if index == 0 and back_azimuth is None and (shot.backsight or shot.distance_m is None):
                back = shot.backsight or shot.to
                if shot.azimuth is not None and not shot.backsight and fixed(shot.at, back) is None:
                    known[shot.at, back] = shot.azimuth
                back_azimuth = fixed(shot.at, back)
            if shot.backsight not in ("", back):
                raise InputError(
                    f"Row {shot.row}: the backsight at {shot.at} is {back}, not {shot.backsight}."
                )
            if shot.azimuth is not None or shot.angle is None:
                azimuth = shot.azimuth if shot.azimuth is not None else shot.fixed_azimuth
            elif back_azimuth is None:
                raise InputError(
                    f"Row {shot.row}: the angle needs a backsight that is control or has a known azimuth."
                )
            else:
                azimuth = back_azimuth + shot.angle
            if azimuth is None and shot.distance_m is not None:
                raise InputError(f"Row {shot.row}: a distance needs an azimuth, a bearing or an angle.")
            if azimuth is not None:
                azimuths[shot.row] = azimuth
                turned[shot.row] = count
            is_observed = shot.azimuth is not None or shot.angle is not None
            if (
                index
                and not setup.leg
                and is_observed
                and shot.to != back
                and (aim := fixed(shot.at, shot.to)) is not None
            ):
                closing = math.remainder(azimuths[shot.row] - aim, math.tau)
        if index == 0:
            first_backsight = back
        if leg := setup.leg:
            if back_azimuth is None or (
                leg.azimuth is None and leg.angle is None
            ):  # this leg's azimuth is held
                known[leg.at, leg.to] = azimuths[leg.row]
            else:
                count += 1
            turned[leg.row] = count
            back = leg.at
            back_azimuth = azimuths[leg.row] + math.pi
    first = setups[0].leg
    last = setups[-1]
    if closing is None and first and not last.leg and last.station == first.at:
        again = [s for s in last.shots if s.to == first.to != back and s.row in azimuths]
        if again:  # a loop that closes on its first leg: the angle that oriented that leg is no part of it
            closing = math.remainder(azimuths[again[-1].row] - azimuths[first.row], math.tau)
            outside = turned[first.row]
            turned = {row: max(angles - outside, 0) for row, angles in turned.items()}
            count = count - outside
    return Carried(azimuths, turned, first_backsight, closing, count + 1 if closing is not None else count)

"""A traverse's shots as observations for least squares."""

import math

from surveycalc.traverse.compass import Solution
from surveycalc.traverse.network import FIXED_ANGLE, Observation


def traverse_observations(name: str, solution: Solution) -> list[Observation]:
    """Carried azimuths go in as the angles between them, as those are what was measured."""
    found = []
    back = solution.carried.first_backsight
    back_azimuth = None
    for setup in solution.setups:
        for shot in setup.shots:
            source = f"{name}, row {shot.row}"
            is_first_backsight = shot.to == back and setup is solution.setups[0] and shot.distance_m is None
            held = shot.fixed_azimuth
            if held is None and is_first_backsight:
                held = shot.azimuth
            if held is not None:
                found.append(Observation("azimuth", shot.at, shot.to, held, sigma=FIXED_ANGLE, source=source))
                if is_first_backsight:
                    back_azimuth = held

            angle = shot.angle
            if angle is None and shot.azimuth is not None and back_azimuth is not None:
                angle = (shot.azimuth - back_azimuth) % math.tau
            if shot.to != back and angle is not None:
                found.append(Observation("angle", shot.at, shot.to, angle, back=back, source=source))
            elif shot.to != back and shot.azimuth is not None:
                found.append(Observation("azimuth", shot.at, shot.to, shot.azimuth, source=source))

            if shot.distance_m is not None:
                found.append(Observation("distance", shot.at, shot.to, shot.distance_m, source=source))
        if setup.leg:
            back = setup.station
            back_azimuth = solution.carried.azimuths[setup.leg.row] + math.pi
    return found

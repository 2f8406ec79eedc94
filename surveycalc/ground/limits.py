"""A project's limits, as they are typed."""

import re

import numpy as np

from surveycalc.errors import InputError, at
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.geodesy.zones import Zone

_PAIR = re.compile(r"([^\s,;]+(?: (?:m|usft|ift))?)[\s,;]+([^\s,;]+(?: (?:m|usft|ift))?)")


def parse_limits(text: str, zone: Zone, unit: Unit) -> list[complex]:
    """The project's limits in grid meters, from lines of "northing, easting"."""
    points = []
    for number, line in enumerate(filter(str.strip, text.splitlines()), 1):
        if not (pair := _PAIR.fullmatch(line.strip())):
            raise InputError(
                f"Project limits, line {number}: give a northing and an easting, with no other commas."
            )
        north, east = (
            at(f"Project limits, line {number}", parse_length, part, unit).meters for part in pair.groups()
        )
        points.append(complex(north, east))
    if len(points) == 1:
        raise InputError("Project limits: give at least two points, the project's beginning and its end.")
    if points:
        grid = np.array(points) / float(unit.meters)
        place_grid(zone, grid.real, grid.imag, unit, lambda index: f"Project limits, line {index + 1}")
    return points

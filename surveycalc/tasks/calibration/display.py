"""A calibration's figures in the unit that a page shows."""

from surveycalc.geodesy.units import Unit
from surveycalc.tasks.calibration.points import PointList


def height_in_unit(points: PointList, unit: Unit) -> float | None:
    """The ellipsoid height that the points were computed at, if one was known."""
    return None if points.height_m is None else unit.from_meters(points.height_m)

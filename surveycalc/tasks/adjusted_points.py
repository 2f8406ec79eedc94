"""What traverses and networks share: the control that they hold, and the rows of the points that they give."""

from collections.abc import Mapping, Sequence
from typing import TypedDict

import numpy as np

from surveycalc.geodesy.placement import place_grid
from surveycalc.ground.control import Control
from surveycalc.ground.system import GroundSystem
from surveycalc.traverse.compass import ControlPoint


class PointRow(TypedDict):
    """Northing and easting, each pair in its own unit."""

    name: str
    grid: list[float]
    ground: list[float]
    elevation_m: float | None


def control_points(control: Sequence[Control], system: GroundSystem | None = None) -> dict[str, ControlPoint]:
    """On the grid, or on the ground where a system is given. Points that an adjustment added are not control to it."""
    return {
        station.name: ControlPoint(
            point=complex(*system.to_ground(station.northing_m, station.easting_m))
            if system
            else station.point,
            scale=station.scale,
            elevation_m=station.elevation_m,
            geoid_height_m=station.geoid.height_m if station.geoid else None,
        )
        for station in control
        if not station.typed.adjusted_by
    }


def point_rows(
    points: Mapping[str, complex], elevations_m: Mapping[str, float], system: GroundSystem, *, on_ground: bool
) -> list[PointRow]:
    """A point far outside the zone is refused."""
    names = list(points)
    values = np.array(list(points.values()), complex)
    grid_m = system.to_grid(values.real, values.imag) if on_ground else (values.real, values.imag)
    grid = system.grid_unit.from_meters(np.column_stack(grid_m))
    ground = system.ground_unit.from_meters(np.column_stack(system.to_ground(*grid_m)))
    place_grid(system.zone, grid[:, 0], grid[:, 1], system.grid_unit, lambda index: names[index])
    return [
        PointRow(
            name=name,
            grid=grid[row].tolist(),
            ground=ground[row].tolist(),
            elevation_m=elevations_m.get(name),
        )
        for row, name in enumerate(names)
    ]

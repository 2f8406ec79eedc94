"""One point's conversion, written out for a hand calculator."""

from decimal import Decimal

from surveycalc.geodesy.numbers import fixed, padded
from surveycalc.geodesy.units import Unit
from surveycalc.ground.system import Direction, GroundSystem
from surveycalc.ground.working import Step, signed_term

_TO_METRES = {Unit.METRE: "", Unit.US_FOOT: " × 12/39.37", Unit.INTERNATIONAL_FOOT: " × 0.3048"}
_FROM_METRES = {Unit.METRE: "", Unit.US_FOOT: " × 39.37/12", Unit.INTERNATIONAL_FOOT: " / 0.3048"}


def _in_unit(expression: str, unit: Unit, wanted: Unit) -> str:
    return expression if unit is wanted else f"({expression}){_TO_METRES[unit]}{_FROM_METRES[wanted]}"


def _expression(system: GroundSystem, grid: str, origin: str, factor: str, offset: str) -> str:
    scale = f"{'/' if system.factor.direction is Direction.GROUND_TO_GRID else '×'} {factor}"
    text, unit = f"{grid} {scale}", system.grid_unit
    if system.origin.northing or system.origin.easting:
        text = f"{origin} + ({grid} − {origin}) {scale}"
    if system.offset:
        text, unit = f"{_in_unit(text, unit, system.offset.unit)} {signed_term(offset)}", system.offset.unit
    return _in_unit(text, unit, system.ground_unit)


def to_ground_steps(
    system: GroundSystem, name: str, grid: tuple[Decimal, Decimal], places: int
) -> list[Step]:
    """`grid` is the northing and easting in the grid unit."""
    origin, offset, unit = system.origin, system.offset, system.ground_unit
    ground = system.to_ground(
        system.grid_unit.to_metres(float(grid[0])), system.grid_unit.to_metres(float(grid[1]))
    )
    axes = (
        ("northing", "easting"),
        grid,
        (origin.northing, origin.easting),
        (offset.northing, offset.easting),
        ground,
    )
    return [
        Step(
            f"Ground {axis} of {name}",
            _expression(system, "grid", "origin", "factor", "offset"),
            _expression(
                system,
                padded(value, 3),
                padded(start, 3),
                f"{system.factor.value:f}",
                f"{shift.normalize():f}",
            ),
            f"{fixed(unit.from_metres(result), places)} {unit}",
        )
        for axis, value, start, shift, result in zip(*axes, strict=True)
    ]

"""One point's conversion, written out for a hand calculator."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.ground.system import Direction, GroundSystem
from surveycalc.working import Step, signed_term

_TO_METERS = {Unit.METER: "", Unit.US_FOOT: " × 12/39.37", Unit.INTERNATIONAL_FOOT: " × 0.3048"}
_FROM_METERS = {Unit.METER: "", Unit.US_FOOT: " × 39.37/12", Unit.INTERNATIONAL_FOOT: " / 0.3048"}

Expression = Callable[[GroundSystem, str, str, str, str], str]
"""Writes the formula from a coordinate, the origin, the factor and the offset: as words or as numbers."""


def _grouped(expression: str) -> str:
    return f"({expression})" if " " in expression else expression


def _in_unit(expression: str, unit: Unit, wanted: Unit) -> str:
    return expression if unit is wanted else f"{_grouped(expression)}{_TO_METERS[unit]}{_FROM_METERS[wanted]}"


def _scaled(system: GroundSystem, value: str, origin: str, factor: str, way: Direction) -> str:
    scale = f"{'×' if system.factor.direction is way else '/'} {factor}"
    if system.origin.northing or system.origin.easting:
        return f"{origin} + ({value} − {origin}) {scale}"
    return f"{_grouped(value)} {scale}"


def _to_ground(system: GroundSystem, grid: str, origin: str, factor: str, offset: str) -> str:
    text = _scaled(system, grid, origin, factor, Direction.GRID_TO_GROUND)
    unit = system.grid_unit
    if system.offset:
        text = f"{_in_unit(text, unit, system.offset.unit)} {signed_term(offset)}"
        unit = system.offset.unit
    return _in_unit(text, unit, system.ground_unit)


def _to_grid(system: GroundSystem, ground: str, origin: str, factor: str, offset: str) -> str:
    text = ground
    unit = system.ground_unit
    if system.offset:
        removed = signed_term(offset[1:] if offset.startswith("-") else f"-{offset}")
        text = f"{_in_unit(text, unit, system.offset.unit)} {removed}"
        unit = system.offset.unit
    return _scaled(system, _in_unit(text, unit, system.grid_unit), origin, factor, Direction.GROUND_TO_GRID)


def _steps(
    system: GroundSystem,
    write: Expression,
    *,
    title: str,
    word: str,
    given: Iterable[Decimal],
    results: Iterable[str],
) -> list[Step]:
    origin = system.origin
    offset = system.offset
    axes = (
        ("northing", "easting"),
        given,
        (origin.northing, origin.easting),
        (offset.northing, offset.easting),
        results,
    )
    return [
        Step(
            title.replace("{}", axis, 1),
            write(system, word, "origin", "factor", "offset"),
            write(
                system,
                f"{value:f}",
                f"{start:f}",
                f"{system.factor.value:f}",
                f"{shift.normalize():f}",
            ),
            result,
        )
        for axis, value, start, shift, result in zip(*axes, strict=True)
    ]


def to_ground_steps(
    system: GroundSystem, name: str, grid: tuple[Decimal, Decimal], places: int
) -> list[Step]:
    """`grid` is the northing and easting in the grid unit."""
    ground = system.to_ground(*(system.grid_unit.to_meters(float(axis)) for axis in grid))
    unit = system.ground_unit
    results = [f"{fixed(unit.from_meters(axis), places)} {unit}" for axis in ground]
    return _steps(
        system, _to_ground, title=f"Ground {{}} of {name}", word="grid", given=grid, results=results
    )


def to_grid_steps(
    system: GroundSystem, name: str, ground: tuple[Decimal, Decimal], places: int
) -> list[Step]:
    """`ground` is the northing and easting in the ground unit."""
    grid = system.to_grid(*(system.ground_unit.to_meters(float(axis)) for axis in ground))
    unit = system.grid_unit
    results = [f"{fixed(unit.from_meters(axis), places)} {unit}" for axis in grid]
    return _steps(
        system, _to_grid, title=f"Grid {{}} of {name}", word="ground", given=ground, results=results
    )

"""Positions in both geographic and Earth-centered coordinates, for a table."""

from collections.abc import Mapping
from dataclasses import dataclass

from surveycalc.geodesy.ecef import Position, place_doubt, to_ecef
from surveycalc.geodesy.units import Unit


@dataclass(frozen=True)
class PositionRow:
    name: str
    position: Position
    lengths: list[float]
    """The ellipsoid height, X, Y and Z, in the table's unit."""
    doubt: str


def position_rows(positions: Mapping[str, Position], unit: Unit) -> list[PositionRow]:
    rows = []
    for name, position in positions.items():
        lengths = [unit.from_meters(meters) for meters in (position.height_m, *to_ecef(position))]
        rows.append(PositionRow(name=name, position=position, lengths=lengths, doubt=place_doubt(position)))
    return rows

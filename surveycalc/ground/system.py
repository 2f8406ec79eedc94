"""The one model of a ground system: ground = origin + (grid − origin) / CF + offset."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from surveycalc.geodesy.factors import require_factor
from surveycalc.geodesy.units import Amount, Unit
from surveycalc.geodesy.zones import Zone


class Direction(StrEnum):
    GROUND_TO_GRID = "ground_to_grid"
    GRID_TO_GROUND = "grid_to_ground"

    @property
    def label(self) -> str:
        return self.replace("_", " ")


@dataclass(frozen=True)
class Factor:
    """The printed factor, with the direction it was given in. Conversions use exactly these digits."""

    value: Decimal
    direction: Direction = Direction.GROUND_TO_GRID

    def __post_init__(self) -> None:
        require_factor(float(self.value))

    def toward(self, direction: Direction) -> Decimal:
        return self.value if direction is self.direction else 1 / self.value

    @property
    def combined(self) -> float:
        """CF: a ground distance times this is a grid distance."""
        return float(self.toward(Direction.GROUND_TO_GRID))


@dataclass(frozen=True)
class Origin:
    """The point that scaling leaves in place, in the grid unit."""

    northing: Decimal = Decimal(0)
    easting: Decimal = Decimal(0)
    name: str = ""


@dataclass(frozen=True)
class Offset:
    """What is added after scaling."""

    northing: Decimal = Decimal(0)
    easting: Decimal = Decimal(0)
    unit: Unit = Unit.METER

    def __bool__(self) -> bool:
        return bool(self.northing or self.easting)


@dataclass(frozen=True)
class GroundSystem:
    zone: Zone
    factor: Factor
    grid_unit: Unit
    ground_unit: Unit
    origin: Origin = Origin()
    offset: Offset = Offset()
    datum: str = ""
    """The realization that the control is on, where it is known."""

    @property
    def origin_m(self) -> complex:
        """The origin on the grid, as northing + i·easting."""
        return self.grid_unit.to_meters(1.0) * complex(self.origin.northing, self.origin.easting)

    def _shift_m(self) -> tuple[float, float]:
        """The ground coordinates of grid 0, 0."""
        kept = 1 - 1 / self.factor.combined
        origin = self.origin
        offset = self.offset
        return (
            self.grid_unit.to_meters(float(origin.northing)) * kept
            + offset.unit.to_meters(float(offset.northing)),
            self.grid_unit.to_meters(float(origin.easting)) * kept
            + offset.unit.to_meters(float(offset.easting)),
        )

    def to_ground(self, northing_m: Amount, easting_m: Amount) -> tuple[Amount, Amount]:
        """Grid meters to ground meters."""
        north, east = self._shift_m()
        factor = self.factor.combined
        return northing_m / factor + north, easting_m / factor + east

    def to_grid(self, northing_m: Amount, easting_m: Amount) -> tuple[Amount, Amount]:
        """Ground meters to grid meters."""
        north, east = self._shift_m()
        factor = self.factor.combined
        return (northing_m - north) * factor, (easting_m - east) * factor

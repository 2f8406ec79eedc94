"""A ground system as plain data: the content of a system file, and of a revision."""

from collections.abc import Mapping
from decimal import Decimal
from typing import TypedDict

from surveycalc.errors import InputError, at, listed, quoted
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Unit
from surveycalc.ground.system import Direction, Factor, GroundSystem, Offset, Origin

FORMAT = 1
_FACTOR_KEYS = {
    "combined_factor": Direction.GROUND_TO_GRID,
    "grid_to_ground_factor": Direction.GRID_TO_GROUND,
}
_KEYS = {"format", "zone", "datum", "grid_unit", "ground_unit", "origin", "offset", *_FACTOR_KEYS}


class OriginRecord(TypedDict):
    name: str
    northing: float
    easting: float


class OffsetRecord(TypedDict):
    northing: float
    easting: float
    unit: str


class SystemRecord(TypedDict, total=False):
    """It has one of the two factors, and a datum only where that is known."""

    format: int
    zone: str
    datum: str
    combined_factor: str
    grid_to_ground_factor: str
    grid_unit: str
    ground_unit: str
    origin: OriginRecord
    offset: OffsetRecord


def system_record(system: GroundSystem) -> SystemRecord:
    record = SystemRecord(format=FORMAT, zone=system.zone.code)
    if system.datum:
        record["datum"] = system.datum
    if system.factor.direction is Direction.GROUND_TO_GRID:
        record["combined_factor"] = f"{system.factor.value:f}"
    else:
        record["grid_to_ground_factor"] = f"{system.factor.value:f}"
    origin = system.origin
    offset = system.offset
    record["grid_unit"] = system.grid_unit.value
    record["ground_unit"] = system.ground_unit.value
    record["origin"] = OriginRecord(
        name=origin.name, northing=float(origin.northing), easting=float(origin.easting)
    )
    record["offset"] = OffsetRecord(
        northing=float(offset.northing), easting=float(offset.easting), unit=offset.unit.value
    )
    return record


def system_from_record(record: object) -> GroundSystem:
    """Refuses unknown keys: a misspelled "offset" must not read as no offset."""
    top = _section(record, "The system", _KEYS)
    if top.get("format") != FORMAT or isinstance(top["format"], bool):
        raise InputError(f'The system needs "format": {FORMAT}. A higher format needs a newer surveycalc.')
    given = [key for key in _FACTOR_KEYS if key in top]
    if len(given) != 1:
        raise InputError(
            'The system needs either "combined_factor" (ground to grid) or "grid_to_ground_factor".'
        )
    zone = top.get("zone")
    if not isinstance(zone, str):
        raise InputError('The system needs a "zone" in quotation marks, such as "3200".')
    origin = Origin()
    offset = Offset()
    if "origin" in top:
        part = _section(top["origin"], '"origin"', {"name", "northing", "easting"})
        origin = Origin(*_pair(part, "origin"), name=str(part.get("name") or ""))
    if "offset" in top:
        part = _section(top["offset"], '"offset"', {"northing", "easting", "unit"})
        pair = _pair(part, "offset")
        offset = Offset(*pair, _unit(part, "unit") if any(pair) or "unit" in part else Unit.METER)
    return GroundSystem(
        zone=find_zone(zone),
        factor=Factor(_number(top[given[0]], f'"{given[0]}"'), _FACTOR_KEYS[given[0]]),
        grid_unit=_unit(top, "grid_unit"),
        ground_unit=_unit(top, "ground_unit"),
        origin=origin,
        offset=offset,
        datum=str(top.get("datum") or ""),
    )


def _section(value: object, name: str, keys: set[str]) -> Mapping[str, object]:
    if not isinstance(value, dict):
        raise InputError(f"{name} must be a JSON object.")
    if unknown := [quoted(key) for key in value if key not in keys]:
        raise InputError(
            f"{name} has an unknown key, {listed(unknown)}. It takes {listed(sorted(keys), 10)}."
        )
    return value


def _number(value: object, name: str) -> Decimal:
    if value is None:
        raise InputError(f"{name} is missing.")
    return at(name, parse_number, str(value))


def _pair(part: Mapping[str, object], name: str) -> tuple[Decimal, Decimal]:
    northing = _number(part.get("northing"), f"The {name}'s northing")
    easting = _number(part.get("easting"), f"The {name}'s easting")
    return northing, easting


def _unit(part: Mapping[str, object], key: str) -> Unit:
    if part.get(key) not in tuple(Unit):
        raise InputError(f'"{key}" must be "m", "usft" (US survey foot) or "ift" (international foot).')
    return Unit(str(part[key]))

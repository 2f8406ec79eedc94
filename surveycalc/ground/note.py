"""A plan note for any ground system, for methods whose agency prescribes no wording."""

from collections.abc import Sequence
from decimal import Decimal

from surveycalc.geodesy.numbers import padded
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import Direction


def ground_system_note(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[str]:
    system = derivation.system
    origin = system.origin
    offset = system.offset
    factor = system.factor

    def pair(northing: Decimal, easting: Decimal, unit: Unit) -> str:
        return f"NORTHING {padded(northing, 3)}, EASTING {padded(easting, 3)} {unit.label.upper()}"

    operator = "/" if factor.direction is Direction.GROUND_TO_GRID else "X"
    return [
        "PROJECT GROUND COORDINATE SYSTEM",
        f"GROUND COORDINATES ARE IN {system.ground_unit.label.upper()}.",
        f"GRID: {system.zone.label.upper()}, IN {system.grid_unit.label.upper()}.",
        f"HORIZONTAL DATUM: {settings.datum.upper()}.",
        f"FACTOR, {factor.direction.label.upper()}: {factor.value:f}.",
        "ORIGIN" + (f', STATION "{origin.name}"' if origin.name else "") + ":",
        f"{pair(origin.northing, origin.easting, system.grid_unit)}.",
        f"OFFSET: {pair(offset.northing, offset.easting, offset.unit) if offset else 'NONE'}.",
        f"GROUND = ORIGIN + (GRID - ORIGIN) {operator} FACTOR + OFFSET.",
        f"VERTICAL DATUM: {settings.vertical_datum.upper()}. ELEVATIONS ARE NOT SCALED.",
    ]

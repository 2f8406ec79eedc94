"""A plan note for any ground system, for methods whose agency prescribes no wording."""

from collections.abc import Sequence

from surveycalc.geodesy.numbers import padded
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.digits import origin_digits
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import Direction


def ground_system_note(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[str]:
    system = derivation.system
    origin = system.origin
    offset = system.offset
    factor = system.factor

    added = f"NORTHING {padded(offset.northing, 3)}, EASTING {padded(offset.easting, 3)} {offset.unit.label.upper()}"
    northing, easting = origin_digits(system, control)
    operator = "/" if factor.direction is Direction.GROUND_TO_GRID else "X"
    return [
        "PROJECT GROUND COORDINATE SYSTEM",
        f"GROUND COORDINATES ARE IN {system.ground_unit.label.upper()}.",
        f"GRID: {system.zone.label.upper()}, IN {system.grid_unit.label.upper()}.",
        f"HORIZONTAL DATUM: {settings.datum.upper()}.",
        f"FACTOR, {factor.direction.label.upper()}: {factor.value:f}.",
        "ORIGIN" + (f', STATION "{origin.name}"' if origin.name else "") + ":",
        f"NORTHING {northing}, EASTING {easting} {system.grid_unit.label.upper()}.",
        f"OFFSET: {added if offset else 'NONE'}.",
        f"GROUND = ORIGIN + (GRID - ORIGIN) {operator} FACTOR + OFFSET.",
        f"VERTICAL DATUM: {settings.vertical_datum.upper()}. ELEVATIONS ARE NOT SCALED BY THE FACTOR.",
    ]

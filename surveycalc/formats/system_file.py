"""A ground system as a JSON file."""

import json
from decimal import Decimal

from surveycalc.errors import InputError, quoted
from surveycalc.formats.text import decode
from surveycalc.ground.record import system_from_record, system_record
from surveycalc.ground.system import GroundSystem


def write_system(system: GroundSystem) -> str:
    return json.dumps(system_record(system), indent=2) + "\n"


def read_system(data: bytes) -> GroundSystem:
    text = decode(data)
    try:
        record = json.loads(text, parse_float=Decimal, object_pairs_hook=_unique)
    except InputError:
        raise
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(f"The system file is not JSON: {error}") from None
    return system_from_record(record)


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    record: dict[str, object] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f"The system file gives {quoted(key)} twice.")
        record[key] = value
    return record

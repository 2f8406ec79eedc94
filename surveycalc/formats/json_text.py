"""JSON with its numbers' digits kept, and with nothing given twice."""

import json
from decimal import Decimal

from surveycalc.errors import InputError, quoted


def parse_json(text: str) -> object:
    try:
        content: object = json.loads(text, parse_float=Decimal, object_pairs_hook=_unique)
    except InputError:
        raise
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(f"The file is not valid JSON: {error}") from None
    return content


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    record: dict[str, object] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f"The file gives {quoted(key)} twice in one object.")
        # JSON can spell half a character, which no file or database can hold.
        record[key] = value.encode(errors="replace").decode() if isinstance(value, str) else value
    return record

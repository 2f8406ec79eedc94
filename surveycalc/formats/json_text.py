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
        if isinstance(value, str):  # JSON can spell NUL and half a character, which a database cannot hold
            value = value.replace("\0", "?").encode(errors="replace").decode()
        record[key] = value
    return record

"""Numbers as people type them, and as a hand calculator rounds them."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

from surveycalc.errors import InputError, quoted

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, '’])\d{3}(\1\d{3})*(\.\d*)?", re.ASCII)
_TYPOGRAPHY = str.maketrans(dict.fromkeys("−‐‑‒–—", "-") | dict.fromkeys("\u00a0\u202f\u2009", " "))
LARGEST = 10**12


def plain_signs(text: str) -> str:
    """Text with typographic minus signs and spaces made plain."""
    return text.translate(_TYPOGRAPHY).strip()


def parse_number(text: str, *, decimal_comma: bool = False) -> Decimal:
    """A finite number with the digits that were typed. Thousands separators must group in threes."""
    digits = plain_signs(text)
    if decimal_comma:
        digits = digits.translate(str.maketrans(",.", ".,"))
    if grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    if not _PLAIN.fullmatch(digits):
        raise InputError(f"{quoted(text)} {_fault(digits, decimal_comma)}")
    number = Decimal(digits)
    if abs(number) >= LARGEST:
        raise InputError(f"{quoted(text)} is too large to be a survey value.")
    return number


def _fault(digits: str, decimal_comma: bool) -> str:
    if digits.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        return "is not a finite number."
    letters = [c for c in digits if c.isalpha()]
    if len(letters) == 1 and letters[0] in "OoIlSB" and any(c.isdigit() for c in digits):
        return f"has a letter {letters[0]} where a digit belongs."
    if "," in digits and not letters:
        mark = "comma" if decimal_comma else "point"
        return f"is not a number with a decimal {mark}. Use one decimal mark throughout."
    return "is not a number."


def rounded(value: Decimal | float, places: int) -> Decimal:
    """Round half up, from the digits that the value prints with."""
    exact = value if isinstance(value, Decimal) else Decimal(repr(float(value)))
    result = exact.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, Context(prec=60))
    return result if result else abs(result)


def fixed(value: Decimal | float, places: int) -> str:
    """A number to a fixed count of decimals, never as minus zero."""
    return f"{rounded(value, places):f}"


def decimals(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def padded(value: Decimal, places: int) -> str:
    """Every digit of the value, with zeros added up to `places` decimals."""
    return fixed(value, max(places, decimals(value)))


def is_number(text: str) -> bool:
    try:
        parse_number(text)
    except InputError:
        return False
    return True

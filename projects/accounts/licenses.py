"""Telling whether two licenses, each written as its holder likes, are one."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from surveycalc.geodesy.catalog import state_name
from surveycalc.geodesy.spcs83 import state_plane_zones

_TITLES = {"LS", "PLS", "RLS", "LLS", "RPLS", "PS", "PSM", "PE"}
"""Those that are also written after the number. Whatever stands before the number is passed over."""


@dataclass(frozen=True)
class _License:
    state: str
    """The postal code; empty if none is recognized."""
    parts: tuple[str, ...]
    """The number's runs of digits and of letters."""

    @property
    def spellings(self) -> set[str]:
        """With these, 012,005 is 12005, and 035-003456 is 35-3456."""
        return {"".join(self.parts).lstrip("0"), "".join(part.lstrip("0") for part in self.parts)} - {""}


@cache
def _states() -> dict[str, str]:
    """The postal code for each name and code. The longest come first, as West Virginia is not Virginia."""
    codes = {entry.state for entry in state_plane_zones().values()}
    names = {state_name(code).partition(" and ")[0].upper(): code for code in codes}
    return {name: names[name] for name in sorted(names, key=len, reverse=True)} | {
        code: code for code in codes
    }


def _read(text: str) -> _License:
    plain = unicodedata.normalize("NFKC", text).upper().replace(".", "")
    words = " ".join(re.findall(r"[A-Z]+|[0-9]+", plain))
    state = ""
    if named := re.search(rf"\b({'|'.join(_states())})\b", words):
        state = _states()[named[0]]
        words = words[: named.start()] + words[named.end() :]
    number = re.sub(r"^[^0-9]*", "", words)
    return _License(state, tuple(part for part in number.split() if part not in _TITLES))


def same_license(first: str, second: str) -> bool:
    """A license that names no state could be any state's. Text without a number, such as "none", is no license."""
    one = _read(first)
    other = _read(second)
    if one.state and other.state and one.state != other.state:
        return False
    return bool(one.spellings & other.spellings)


def is_license(text: str) -> bool:
    return bool(_read(text).spellings)

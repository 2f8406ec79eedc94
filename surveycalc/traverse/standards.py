"""Closure standards. An office edits the table, as rules change."""

import math
import re
from dataclasses import dataclass

from surveycalc.errors import InputError, quoted

STANDARDS = """North Carolina class AA; 1:20000; 10; before
North Carolina class A; 1:10000; 20; before
Washington 1:10000; 1:10000; 10; after
Washington 1:5000; 1:5000; 30; after"""


@dataclass(frozen=True)
class Standard:
    name: str
    ratio: int
    seconds: float
    """The angular misclosure allowed is this times √n."""
    before_adjustment: bool

    def allowed_seconds(self, angles: int) -> float:
        return self.seconds * math.sqrt(angles)


def read_standard(line: str) -> Standard:
    match = re.fullmatch(
        r"([^;]{1,60}); *1:([1-9][\d,]{2,9}) *; *(\d{1,3}(?:\.\d+)?) *; *(before|after)", line.strip()
    )
    if not match:
        raise InputError(f'{quoted(line)} is not a standard. Write it as "{STANDARDS.splitlines()[0]}".')
    return Standard(match[1].strip(), int(match[2].replace(",", "")), float(match[3]), match[4] == "before")

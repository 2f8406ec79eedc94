"""Reading and writing the files that a command names, and printing its warnings."""

import sys
from collections.abc import Iterable
from pathlib import Path

from surveycalc.errors import InputError
from surveycalc.formats.text import MOST_BYTES, decode, require_size
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone, is_wkt
from surveycalc.working import Check

UNITS = [unit.value for unit in Unit]


def read_file(name: str) -> bytes:
    try:
        if name == "-":
            return sys.stdin.buffer.read(MOST_BYTES + 1)
        require_size(Path(name).stat().st_size)
        with Path(name).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{name} cannot be read: {error.strerror}.") from None


def write_file(name: str, content: bytes) -> None:
    try:
        Path(name).write_bytes(content)
    except OSError as error:
        raise InputError(f"{name} cannot be written: {error.strerror}.") from None


def zone_of(text: str) -> Zone:
    is_file = not is_wkt(text) and (text.lower().endswith((".prj", ".wkt", ".txt")) or "/" in text)
    zone = find_zone(decode(read_file(text)) if is_file else text)
    if zone.is_from_wkt:
        from surveycalc.geodesy.proj import definition_doubt

        warn([definition_doubt(zone)])
    return zone


def warn(warnings: Iterable[str]) -> None:
    for warning in filter(None, warnings):
        print(f"warning: {warning}", file=sys.stderr)


def warn_of(checks: Iterable[Check]) -> None:
    """Every check that did not pass, a line each."""
    openings = {"fail": "warning: FAILED", "warning": "warning:", "unchecked": "not checked:"}
    for check in checks:
        if opening := openings.get(check.status):
            print(f'{opening} "{check.title}". {check.finding} {check.remedy}'.rstrip(), file=sys.stderr)

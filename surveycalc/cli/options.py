"""Options that several subcommands take, and what they stand for."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

from surveycalc.errors import InputError
from surveycalc.formats.points import Points
from surveycalc.formats.reading import read_points
from surveycalc.formats.table import Hints
from surveycalc.formats.text import MOST_BYTES, decode, require_size
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone

UNITS = [unit.value for unit in Unit]


def add_points(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the points; - reads standard input")
    parser.add_argument(
        "--order", default="", help="columns of a file without a header, such as PENZD (default PNEZD)"
    )
    parser.add_argument(
        "--decimal", choices=["point", "comma"], default="", help="the decimal mark, where 1,234 is in doubt"
    )


def add_zone(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--zone", required=True, help="an NGS code, a name, EPSG:n, or a .prj or WKT file")
    parser.add_argument(
        "--unit", choices=UNITS, help="of every length and height, in the file and the output"
    )
    parser.add_argument(
        "--geoid-height-m", metavar="N", default="", help="stands in for a missing geoid height"
    )


def read_file(name: str) -> bytes:
    try:
        if name == "-":
            return sys.stdin.buffer.read(MOST_BYTES + 1)
        require_size(Path(name).stat().st_size)
        with Path(name).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{name} cannot be read: {error.strerror}.") from None


def points_of(arguments: argparse.Namespace, frame: str = "", zone: Zone | None = None) -> Points:
    return read_points(
        read_file(arguments.file),
        Hints(arguments.order, arguments.decimal, frame, zone.state_plane if zone else ""),
    )


def zone_of(text: str) -> Zone:
    is_file = "[" not in text and (text.lower().endswith((".prj", ".wkt", ".txt")) or "/" in text)
    return find_zone(decode(read_file(text)) if is_file else text)


def unit_of(arguments: argparse.Namespace, points: Points, zone: Zone) -> Unit:
    points.require_unit(arguments.unit)
    if arguments.unit:
        return Unit(arguments.unit)
    if points.stated_unit or zone.unit:
        return points.unit_of("northing", zone.unit)
    raise InputError(
        "The unit is not known. Give --unit m, usft (US survey foot) or ift (international foot)."
    )


def warn(warnings: Iterable[str]) -> None:
    for warning in filter(None, warnings):
        print(f"warning: {warning}", file=sys.stderr)

"""Options that several subcommands take, and what they stand for."""

import argparse

from surveycalc.cli.files import UNITS, read_file
from surveycalc.errors import InputError
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.formats.table.points import Points
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone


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


def points_of(arguments: argparse.Namespace, frame: str = "", zone: Zone | None = None) -> Points:
    return read_points(
        read_file(arguments.file),
        Hints(arguments.order, arguments.decimal, frame, zone.state_plane if zone else ""),
    )


def unit_of(arguments: argparse.Namespace, points: Points, zone: Zone) -> Unit:
    points.require_unit(arguments.unit)
    if arguments.unit:
        return Unit(arguments.unit)
    if points.stated_unit or zone.unit:
        return points.unit_of("northing", zone.unit)
    raise InputError(
        "The unit is not known. Give --unit m, usft (US survey foot) or ift (international foot)."
    )

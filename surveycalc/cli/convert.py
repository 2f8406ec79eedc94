import argparse
import sys

from surveycalc.cli import files, options
from surveycalc.errors import InputError
from surveycalc.formats.system_file import read_system
from surveycalc.formats.write.csv_file import write_csv
from surveycalc.formats.write.writers import WRITERS
from surveycalc.geodesy.units import Unit
from surveycalc.ground.frame import Frame, Kind
from surveycalc.ground.methods.origin import origin_fault
from surveycalc.tasks.convert.conversion import convert
from surveycalc.tasks.convert.outside import outside_system

_KINDS = ["ground", "grid", "geographic"]


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--system", metavar="S.json", help="a system file")
    source.add_argument("--zone", help="the zone, where no ground system is involved")
    parser.add_argument(
        "--from", dest="source", choices=_KINDS, help="default: grid when --to is ground, otherwise ground"
    )
    parser.add_argument("--unit", choices=files.UNITS, help="of the input, where it is not the system's")
    parser.add_argument("--to", required=True, choices=_KINDS)
    target = parser.add_mutually_exclusive_group()
    target.add_argument(
        "--to-system", metavar="T.json", help="an adjacent project's system; the input is then ground"
    )
    target.add_argument("--to-zone", help="another zone")
    parser.add_argument(
        "--to-unit", choices=files.UNITS, help="of the output, where it is not the system's or the input's"
    )
    parser.add_argument(
        "--format", choices=list(WRITERS), help="a format that says what system it is in (default: plain CSV)"
    )


def run(arguments: argparse.Namespace) -> None:
    system = arguments.system and read_system(files.read_file(arguments.system))
    other = arguments.to_system and read_system(files.read_file(arguments.to_system))
    from_grid = not system or (arguments.to == "ground" and not other)
    kind: Kind = arguments.source or ("grid" if from_grid else "ground")
    if (kind == "ground" and not system) or (
        arguments.to == "ground" and (arguments.to_zone or not (system or other))
    ):
        raise InputError("Ground coordinates need a system file: give --system or --to-system, not a zone.")
    unit = arguments.unit and Unit(arguments.unit)
    to_unit = arguments.to_unit and Unit(arguments.to_unit)
    zone = system.zone if system else files.zone_of(arguments.zone)
    source = Frame.of(system, kind, unit) if system else Frame(kind, zone, unit or zone.unit)
    if arguments.to_zone or not (system or other):
        if arguments.to_zone:
            zone = files.zone_of(arguments.to_zone)
            to_unit = to_unit or zone.unit
        target = Frame(arguments.to, zone, to_unit)
    else:
        target = Frame.of(other or system, arguments.to, to_unit)
    points = options.points_of(arguments, kind, source.zone)
    points.require_unit(arguments.unit)
    if system and "northing" not in points.numbers:
        source = Frame.of(system, "geographic", unit)
    listing = convert(points, source, target)
    for given in filter(None, (system, other)):
        files.warn([origin_fault(given), outside_system(listing, given)])
    files.warn(listing.warnings)
    write = WRITERS[arguments.format].write if arguments.format else write_csv
    write(listing, sys.stdout.buffer)

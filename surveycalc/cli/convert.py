import argparse

from surveycalc.cli import options
from surveycalc.formats.conversion import Frame, convert
from surveycalc.formats.system_file import read_system
from surveycalc.geodesy.units import Unit
from surveycalc.ground.custom import origin_fault


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    parser.add_argument("--system", required=True, metavar="S.json", help="a system file")
    parser.add_argument(
        "--to",
        required=True,
        choices=["ground", "grid", "geographic"],
        help="the input is grid for ground, otherwise ground",
    )
    parser.add_argument("--unit", choices=options.UNITS, help="of the input, where it is not the system's")


def run(arguments: argparse.Namespace) -> None:
    system = read_system(options.read_file(arguments.system))
    source = Frame.of(
        system, "grid" if arguments.to == "ground" else "ground", arguments.unit and Unit(arguments.unit)
    )
    points = options.points_of(arguments, source.kind)
    options.require_agreement(points, arguments.unit)
    listing = convert(points, source, Frame.of(system, arguments.to))
    options.warn([origin_fault(system)])
    options.print_listing(listing)

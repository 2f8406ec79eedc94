import argparse

from surveycalc.cli import options
from surveycalc.errors import at
from surveycalc.formats.conversion import Frame, factors
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.spcs83 import foot_fault


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    options.add_zone(parser)


def run(arguments: argparse.Namespace) -> None:
    zone, points = options.zone_of(arguments.zone), options.points_of(arguments, "grid")
    unit = options.unit_of(arguments, points, zone)
    geoid = (
        float(at("--geoid-height-m", parse_number, arguments.geoid_height_m))
        if arguments.geoid_height_m
        else None
    )
    listing = factors(points, Frame("grid", zone, unit), geoid)
    options.warn([foot_fault(zone, unit)])
    options.print_listing(listing)

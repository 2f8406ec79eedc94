import argparse
import sys

from surveycalc.cli import files, options
from surveycalc.errors import at
from surveycalc.formats.write.csv_file import write_csv
from surveycalc.geodesy.numbers import parse_number
from surveycalc.ground.frame import Frame
from surveycalc.tasks.convert.point_factors import factors


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    options.add_zone(parser)


def run(arguments: argparse.Namespace) -> None:
    zone = files.zone_of(arguments.zone)
    points = options.points_of(arguments, "grid", zone)
    geoid = (
        float(at("--geoid-height-m", parse_number, arguments.geoid_height_m))
        if arguments.geoid_height_m
        else None
    )
    listing = factors(points, Frame("grid", zone, options.unit_of(arguments, points, zone)), geoid)
    files.warn(listing.warnings)
    write_csv(listing, sys.stdout.buffer)

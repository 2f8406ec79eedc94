import argparse
import sys

from surveycalc.cli import files, options
from surveycalc.formats.write.csv_file import write_csv
from surveycalc.geodesy.geoid import parse_geoid_height
from surveycalc.ground.frame import Frame
from surveycalc.tasks.convert.point_factors import factors


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    options.add_zone(parser)


def run(arguments: argparse.Namespace) -> None:
    zone = files.zone_of(arguments.zone)
    points = options.points_of(arguments, "grid", zone)
    geoid = parse_geoid_height(arguments.geoid_height_m, "--geoid-height-m")
    listing = factors(points, Frame("grid", zone, options.unit_of(arguments, points, zone)), geoid)
    files.warn(listing.warnings)
    write_csv(listing, sys.stdout.buffer)

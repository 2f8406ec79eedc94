import argparse
import csv
import sys

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.catalog import search_zones


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", metavar="TEXT", nargs="*", help="a code, a state, or part of a name")


def run(arguments: argparse.Namespace) -> None:
    text = " ".join(arguments.text)
    if not (zones := search_zones(text)):
        raise InputError(f"No zone matches {quoted(text)}.")
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["code", "name", "projection", "datum", "south", "north", "west", "east"])
    for zone in zones:
        box = zone.extent
        writer.writerow(
            [zone.code, zone.name, zone.projection_name, zone.datum, box.south, box.north, box.west, box.east]
        )

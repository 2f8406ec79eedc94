import argparse
import csv
import sys

from surveycalc.cli.files import UNITS, zone_of
from surveycalc.errors import InputError, quoted
from surveycalc.formats.formula_guard import guard_text
from surveycalc.geodesy.nearby import all_zones_called, zones_near
from surveycalc.geodesy.units import Unit


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "text", metavar="TEXT", nargs="*", help="a code, a state, a county, or part of a name"
    )
    parser.add_argument(
        "--near",
        nargs=2,
        metavar=("LATITUDE", "LONGITUDE"),
        help="State Plane there, and low-distortion zones within 6 miles",
    )
    parser.add_argument(
        "--format", choices=["wkt2", "esri", "gdal", "proj"], help="print one zone's definition instead"
    )
    parser.add_argument("--unit", choices=UNITS, help="of that definition, where the zone fixes none")


def run(arguments: argparse.Namespace) -> None:
    text = " ".join(arguments.text)
    if arguments.near and (text or arguments.format):
        raise InputError("--near lists the zones at a place. Give it alone.")
    if arguments.format:
        from surveycalc.geodesy.crs_text import zone_text

        print(zone_text(zone_of(text), arguments.format, arguments.unit and Unit(arguments.unit)))
        return
    if arguments.near:
        text = " ".join(arguments.near)
        zones = zones_near(*arguments.near)
    else:
        zones = all_zones_called(text)
    if not zones:
        raise InputError(f"No zone matches {quoted(text)}.")
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["code", "name", "projection", "datum", "south", "north", "west", "east"])
    for zone in zones:
        box = zone.extent
        texts = [guard_text(text) for text in (zone.code, zone.name, zone.projection_name, zone.datum)]
        writer.writerow([*texts, box.south, box.north, box.west, box.east])

import argparse
import sys

from surveycalc.cli import files
from surveycalc.cli.ground_options import add_ground, control_of, ground_from
from surveycalc.distortion.design import design
from surveycalc.distortion.statistics import statistics
from surveycalc.errors import InputError
from surveycalc.geodesy.crs_text import DIALECTS, zone_text
from surveycalc.geodesy.datums import REALIZATIONS, datum_name
from surveycalc.geodesy.factors import ppm
from surveycalc.geodesy.units import Unit
from surveycalc.ground.crs import zone_parameters


def configure(parser: argparse.ArgumentParser) -> None:
    add_ground(parser)
    parser.add_argument("--zone", help="of the --points")
    parser.add_argument("--unit", choices=files.UNITS, help="of the design (default m), and of the --points")
    parser.add_argument(
        "--least", choices=["rms", "worst"], default="rms", help="the distortion to make least (default rms)"
    )
    parser.add_argument("--name", default="Low-distortion projection")
    parser.add_argument(
        "--datum",
        type=datum_name,
        choices=REALIZATIONS,
        default="NAD 83",
        metavar="D",
        help="such as 'NAD 83(2011)'",
    )
    parser.add_argument(
        "--format", choices=list(DIALECTS), default="wkt2", help="esri is for a .prj file (default wkt2)"
    )


def run(arguments: argparse.Namespace) -> None:
    if arguments.points and not arguments.unit:
        raise InputError("With --points, give the --unit. It is that of the stations and of the design.")
    zone = files.zone_of(arguments.zone) if arguments.zone else None
    unit = Unit(arguments.unit or "m")
    ground, _ = ground_from(arguments, zone, control_of(arguments, zone, unit))
    designed = design(ground.surface, arguments.name, unit, arguments.datum, arguments.least).zone
    text = zone_text(designed, arguments.format)
    figures = statistics(ground.surface, ppm(ground.surface.combined(designed.projection)))
    print(
        *([ground.heights] if arguments.dem else []),
        *(f"{name}: {value}" for name, value in zone_parameters(designed, unit)),
        f"Distortion: RMS {figures.rms_ppm:.2f} ppm, from {figures.minimum_ppm:.1f} to {figures.maximum_ppm:.1f}; "
        f"{figures.percent_within_20:.1f}% of the area is within ±20 ppm.",
        sep="\n",
        file=sys.stderr,
    )
    print(text)

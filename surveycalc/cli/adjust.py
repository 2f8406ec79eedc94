import argparse
import csv
import sys
from collections.abc import Iterator

import numpy as np

from surveycalc.cli.files import UNITS, read_file, warn, zone_of
from surveycalc.errors import InputError, at
from surveycalc.formats.formula_guard import guard_text
from surveycalc.formats.observations.reading import read_observations
from surveycalc.formats.observations.weights import (
    ALTA_TOLERANCE,
    USUAL_INSTRUMENT,
    name_pairs,
    read_instrument,
    read_tolerance,
)
from surveycalc.formats.text import decode
from surveycalc.geodesy.factors import geoid_fault
from surveycalc.geodesy.geoid import GeoidChoice, parse_geoid_height
from surveycalc.geodesy.lengths import geoid_length
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.tasks.network.heights import grid_with_heights
from surveycalc.tasks.network.results import judge_network, pair_rows, residual_rows
from surveycalc.traverse.grid_lines import Grid
from surveycalc.traverse.least_squares import Adjustment, adjust
from surveycalc.traverse.network import Network
from surveycalc.traverse.statistics import ellipses


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="STAR*NET .dat or Carlson/TDS .rw5")
    parser.add_argument("--zone", help="reduce every line to this zone's grid (default: a plane)")
    parser.add_argument("--unit", choices=UNITS, help="where the file states none")
    parser.add_argument(
        "--elevation", metavar="H", help="with --zone: for stations that have none, in the file's unit"
    )
    parser.add_argument("--geoid-height-m", metavar="N", help="with --zone, where no grid is installed")
    parser.add_argument(
        "--instrument",
        nargs=4,
        default=list(USUAL_INSTRUMENT.values()),
        metavar=("MM", "PPM", "SECONDS", "CENTERING_MM"),
        help=f"for observations without a standard error (default {' '.join(USUAL_INSTRUMENT.values())})",
    )
    parser.add_argument("--same", action="append", default=[], metavar="A=B", help="A is another name for B")
    parser.add_argument(
        "--pair", action="append", default=[], metavar="A,B", help="give their relative precision"
    )
    parser.add_argument("--tolerance", default=ALTA_TOLERANCE, help="for the pairs (default: %(default)s)")


def run(arguments: argparse.Namespace) -> None:
    if not arguments.zone and (arguments.elevation or arguments.geoid_height_m):
        raise InputError("Heights are used only to reduce to the grid. Give --zone too, or leave them out.")
    network, unit = read_observations(
        decode(read_file(arguments.file)), arguments.unit and Unit(arguments.unit)
    )
    if arguments.unit not in (None, unit):
        raise InputError(
            f"The unit is given as {arguments.unit}, but the file says {unit}. One of them is wrong."
        )
    network.merge_names(dict(name_pairs("\n".join(arguments.same))))
    instrument = read_instrument(*arguments.instrument)
    pairs = name_pairs("\n".join(arguments.pair))
    adjustment = adjust(
        network, instrument, _grid(arguments, network, unit) if arguments.zone else None, pairs
    )
    relative = pair_rows(adjustment, pairs, read_tolerance(arguments.tolerance, unit), unit)
    residuals = residual_rows(adjustment, network.observations, unit, most=5)
    if any(observation.sigma is None for observation in network.observations):
        network.notes.append(f"Observations without a standard error are weighted at {instrument}.")
    warn(network.notes)
    for check in judge_network(adjustment, residuals, relative):
        print(f"{check.status}: {check.title}. {check.finding}", file=sys.stderr)
    if adjustment.freedom:
        for row in residuals:
            figures = f"residual {row['residual']}, redundancy {row['redundancy']}, standardized {row['standardized']}"
            print(f"{row['label']} ({row['source']}): {figures}", file=sys.stderr)
    for pair in relative:
        figures = f"{pair['precision']:.4f} at 95%, {pair['allowed']:.4f} allowed"
        print(f"{pair['start']} to {pair['end']}: {figures}", file=sys.stderr)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(
        [
            "name",
            "northing",
            "easting",
            "sigma_northing",
            "sigma_easting",
            "major_95",
            "minor_95",
            "major_azimuth",
        ]
    )
    writer.writerows(_rows(adjustment, unit))


def _rows(adjustment: Adjustment, unit: Unit) -> Iterator[list[str]]:
    axes = ellipses(adjustment, adjustment.covariances)
    points = adjustment.points
    sigmas = adjustment.deviations
    lengths = unit.from_meters(np.column_stack([points.real, points.imag, sigmas, axes[:, :2]])).tolist()
    for name, values, azimuth in zip(adjustment.names, lengths, axes[:, 2].tolist(), strict=True):
        if name not in adjustment.hidden:
            yield [
                guard_text(name),
                *(f"{value:z.4f}" for value in values[:2]),
                *(f"{value:.5f}" for value in values[2:]),
                f"{azimuth:.1f}",
            ]


def _grid(arguments: argparse.Namespace, network: Network, unit: Unit) -> Grid:
    zone = zone_of(arguments.zone)
    names = list(network.given)
    if not names:
        raise InputError("There is no control.")
    points = np.array([given.point for given in network.given.values()]) / float(unit.meters)
    placed = place_grid(zone, points.real, points.imag, unit, names.__getitem__)
    given_m = parse_geoid_height(arguments.geoid_height_m, "--geoid-height-m")
    found = GeoidChoice(zone.datum, given_m=given_m).heights(placed.latitude, placed.longitude)
    if not found.is_complete:
        raise InputError("The geoid height is needed: give --geoid-height-m, or install a grid.")
    geoid_m = float(found.heights_m.mean())
    if found.model_names:
        network.notes.append(
            f"The geoid height, {geoid_length(geoid_m, geoid_m, unit, 3)}, is from {found.model_names}."
        )
    if not (arguments.elevation or network.elevations_m):
        raise InputError(
            "Elevations are needed to reduce to the grid: give --elevation, or put them in the file."
        )
    usual_m = (
        at("--elevation", parse_length, arguments.elevation, unit).meters if arguments.elevation else None
    )
    network.notes += [placed.warning, geoid_fault(geoid_m, placed.latitude[0], placed.longitude[0], unit)]
    return grid_with_heights(
        network,
        zone,
        unit,
        elevations_m=network.elevations_m,
        geoid_height_m=geoid_m,
        usual_elevation_m=usual_m,
    )

import argparse
import sys

import polars as pl

from surveycalc.cli import files, options
from surveycalc.formats.table.columns import ANGLES, FACTORS, LENGTHS, ROLES
from surveycalc.formats.table.points import Points
from surveycalc.formats.write.csv_file import write_csv
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.units import Floats, Unit


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    parser.add_argument(
        "--unit", choices=files.UNITS, help="needed only to say which foot, in a file of mixed units"
    )


def run(arguments: argparse.Namespace) -> None:
    points = options.points_of(arguments).checked()
    points.require_unit(arguments.unit)
    unit = arguments.unit and Unit(arguments.unit)
    columns = [(role, _values(points, role, unit)) for role in ROLES if role in points.text]
    files.warn(points.table.notes)
    stated = f", in {unit or points.stated_unit}" if unit or points.stated_unit else ""
    noun = "points" if len(points) > 1 else "point"
    print(f"{points.table.kind}: {len(points):,} {noun}{stated}.", file=sys.stderr)
    write_csv(Listing([*columns, *points.carried]), sys.stdout.buffer, keep_names=True)


def _values(points: Points, role: str, unit: Unit | None) -> Floats | pl.Series:
    """A column, with every length in one unit."""
    column = points.column(role)
    if role in LENGTHS and column and (unit or column.unit not in ("", points.stated_unit)):
        return (unit or points.unit_of("northing", None)).from_meters(points.meters(role, unit))
    return points.numbers[role] if role in (*LENGTHS, *ANGLES, *FACTORS) else points.text[role]

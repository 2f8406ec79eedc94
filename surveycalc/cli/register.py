import argparse
import re
import sys
from pathlib import Path

import numpy as np
import polars as pl

from surveycalc.cli import files, options
from surveycalc.errors import InputError
from surveycalc.formats.write.csv_file import write_csv
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.angles import parse_coordinate
from surveycalc.geodesy.units import Unit
from surveycalc.register.values import KINDS, parse_date
from surveycalc.site.startup import database_in_use, open_office
from surveycalc.tasks.register import Defaults, read_marks

_MOST_NEAR = 10_000


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    load = actions.add_parser(
        "import", help="load a file of control; marks that are there already are updated"
    )
    options.add_points(load)
    load.add_argument("--zone", required=True, help="of the coordinates, unless the file says")
    load.add_argument("--unit", choices=files.UNITS, help="of every length and height, unless the file says")
    load.add_argument(
        "--datum", default="", help="such as 'NAD 83(2011)' (default: the file's, else the zone's)"
    )
    load.add_argument(
        "--vertical-datum", default="", help="such as 'NAVD 88', or a local datum (default: the file's)"
    )
    load.add_argument("--source", default="", help="where the values are from (default: the file's name)")
    load.add_argument("--date", default="", help="of the values: 2024-06-30, 2024-06 or 2024")
    load.add_argument(
        "--supersede",
        action="store_true",
        help="make the values current whatever their datum, date or distance",
    )
    load.add_argument("--dry-run", action="store_true", help="print what would change, and change nothing")
    near = actions.add_parser("near", help="the monuments nearest to a NAD 83 position")
    near.add_argument("latitude", metavar="LATITUDE")
    near.add_argument("longitude", metavar="LONGITUDE", help="west is negative, or marked W")
    near.add_argument("--count", type=int, default=10, metavar="N")
    near.add_argument("--kind", choices=list(KINDS), default="")


def run(arguments: argparse.Namespace) -> None:
    with database_in_use():
        if arguments.action == "import":
            _load(arguments)
        else:
            _near(arguments)


def _load(arguments: argparse.Namespace) -> None:
    zone = files.zone_of(arguments.zone)
    points = options.points_of(arguments, "grid", zone)
    points.require_unit(arguments.unit)
    source = arguments.source or ("standard input" if arguments.file == "-" else Path(arguments.file).name)
    unit = Unit(arguments.unit) if arguments.unit else None
    date = arguments.date and parse_date(arguments.date)
    marks, warnings = read_marks(
        points,
        Defaults(
            zone=zone,
            unit=unit,
            source=source,
            datum=arguments.datum,
            vertical_datum=arguments.vertical_datum,
            date=date,
        ),
    )
    open_office()
    from projects.register.importing import import_marks, plan_import

    plan = (
        plan_import(marks, arguments.supersede)
        if arguments.dry_run
        else import_marks(actor=None, marks=marks, source=source, supersede=arguments.supersede)
    )
    files.warn([*warnings, *plan.notes])
    print(f"{len(marks):,} read: {plan.summary}.{' Nothing was saved.' if arguments.dry_run else ''}")
    for item in plan.changed:
        for what, before, after in item.changes:
            line = f"{item.monument.number}, {what.lower()}: {after}"
            if before:
                line += f" (was {before})"
            print(re.sub(r"\s", " ", line))


def _near(arguments: argparse.Namespace) -> None:
    place = (
        parse_coordinate(arguments.latitude, "latitude"),
        parse_coordinate(arguments.longitude, "longitude"),
    )
    if not 1 <= arguments.count <= _MOST_NEAR:
        raise InputError(f"--count must be from 1 to {_MOST_NEAR:,}.")
    open_office()
    from projects.register import finding

    found = finding.near(finding.monuments(kind=arguments.kind), [place], arguments.count)
    files.warn(finding.doubts([place], found))
    rows = [finding.near_row(monument, distance) for monument, distance in found]
    numeric = ("distance_m", "latitude", "longitude", "elevation_m")
    columns = [
        (
            name,
            np.array([row[name] for row in rows], float)
            if name in numeric
            else pl.Series([row[name] for row in rows], dtype=pl.String),
        )
        for name in finding.NEAR_COLUMNS
    ]
    write_csv(Listing(columns), sys.stdout.buffer)

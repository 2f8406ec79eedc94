import argparse
import sys

import numpy as np
import polars as pl

from surveycalc.cli import files, options
from surveycalc.errors import InputError, at
from surveycalc.formats.reading import read_points, table_text
from surveycalc.formats.system_file import read_system
from surveycalc.formats.table.model import Hints
from surveycalc.formats.write.csv_file import write_csv
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.units import Floats
from surveycalc.ground.datum import project_control
from surveycalc.ground.inputs import Settings
from surveycalc.tasks.project.stations import read_stations
from surveycalc.tasks.traverse import TypedTraverse, solve_traverse
from surveycalc.traverse.standards import STANDARDS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("notes", metavar="NOTES", help="the field notes, with a header")
    parser.add_argument("--control", required=True, metavar="FILE", help="the control, on the grid")
    options.add_zone(parser)
    parser.add_argument(
        "--system", metavar="S.json", help="work in this ground system, and print ground coordinates"
    )
    parser.add_argument(
        "--radius", metavar="R", default="", help="the earth's, in the unit (default: Gaussian mean)"
    )
    parser.add_argument(
        "--scale",
        choices=["mean", "lines"],
        default="mean",
        help="the control's mean, or 1-4-1 for each line",
    )
    parser.add_argument("--standard", default=STANDARDS.splitlines()[1], help='default: "%(default)s"')


def run(arguments: argparse.Namespace) -> None:
    zone = files.zone_of(arguments.zone)
    system = read_system(files.read_file(arguments.system)) if arguments.system else None
    if system and system.zone.code != zone.code:
        raise InputError("The system is in another zone than the control. Check --zone and --system.")
    if system and (arguments.radius or arguments.scale == "lines"):
        raise InputError("In a ground system no line is reduced. Leave out --radius and --scale.")
    points = at(
        "The control",
        read_points,
        files.read_file(arguments.control),
        Hints(frame="grid", zone=zone.state_plane),
    )
    unit = options.unit_of(arguments, points, zone)
    settings = Settings("custom", zone.code, unit.value, geoid_height_m=arguments.geoid_height_m)
    control = project_control(settings, at("The control", read_stations, points, settings, zone.code, unit))
    typed = TypedTraverse(
        name="",
        unit=unit.value,
        surface="ground" if system else arguments.scale,
        radius=arguments.radius,
        standard=arguments.standard,
        notes=table_text(files.read_file(arguments.notes)),
    )
    solved = solve_traverse(typed, control, zone, system)
    solution = solved.solution
    check = solved.check
    files.warn(points.table.notes)
    for start, end, miss in solution.checks:
        print(
            f"Check shot, {start} to {end}: off by {unit.from_meters(abs(miss)):.3f} {unit}.", file=sys.stderr
        )
    print(f"{check.status}: {check.finding} {check.remedy}".strip(), file=sys.stderr)
    values = np.array(list(solution.points.values()), complex) / float(unit.meters)
    names = pl.Series(list(solution.points), dtype=pl.String)
    columns: list[tuple[str, Floats | pl.Series]] = [
        ("name", names),
        ("northing", values.real.copy()),
        ("easting", values.imag.copy()),
    ]
    print(f"{'Ground' if system else 'Grid'} coordinates, in {unit.label} ({unit}).", file=sys.stderr)
    if system:
        columns.append(("unit", pl.Series([unit.value] * len(names), dtype=pl.String)))
    if system and system.ground_unit is not unit:
        mismatch = (
            f"These ground coordinates are in {unit.label}, as the notes and the control are. The system's are in "
            f"{system.ground_unit.label}: convert with --unit {unit} --from ground --to ground before you mix them."
        )
        files.warn([mismatch])
    write_csv(Listing(columns), sys.stdout.buffer)

import argparse

from surveycalc.cli import files
from surveycalc.errors import at
from surveycalc.formats.reading import read_points
from surveycalc.formats.system_file import read_system
from surveycalc.formats.table.model import Hints
from surveycalc.geodesy.numbers import fixed, parse_number
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.compare.diagnosis import diagnose
from surveycalc.tasks.compare.matching import match_lists


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("first", metavar="TRUSTED", help="the list that you trust")
    parser.add_argument("second", metavar="DOUBTFUL", help="the same points, under the same names")
    known = parser.add_mutually_exclusive_group()
    known.add_argument("--system", metavar="S.json", help="the ground system that should relate them")
    known.add_argument("--zone", help="the trusted list's zone, to try the zones around it")
    parser.add_argument(
        "--first-is", choices=["grid", "ground"], default="grid", help="with --system (default grid)"
    )
    parser.add_argument(
        "--second-is", choices=["grid", "ground"], default="ground", help="what it should be (default ground)"
    )
    parser.add_argument(
        "--unit", choices=files.UNITS, help="that both lists should be in, where it is not the system's"
    )
    parser.add_argument(
        "--tolerance", help="in the second list's unit (default 3 mm, or the lists' last digits)"
    )


def run(arguments: argparse.Namespace) -> None:
    first = at(arguments.first, read_points, files.read_file(arguments.first), Hints())
    second = at(arguments.second, read_points, files.read_file(arguments.second), Hints())
    lists, notes = match_lists(
        first,
        second,
        unit=arguments.unit and Unit(arguments.unit),
        zone=arguments.zone and files.zone_of(arguments.zone),
        system=arguments.system and read_system(files.read_file(arguments.system)),
        kinds=(arguments.first_is, arguments.second_is),
        tolerance=arguments.tolerance and float(at("--tolerance", parse_number, arguments.tolerance)),
    )
    files.warn(dict.fromkeys([*first.table.notes, *second.table.notes, *notes]))
    diagnosis = diagnose(lists)
    causes = [f"{cause.words} Residual {fixed(cause.worst, 4)} {lists.unit}." for cause in diagnosis.causes]
    print(diagnosis.verdict, *causes, *diagnosis.recovered, sep="\n")

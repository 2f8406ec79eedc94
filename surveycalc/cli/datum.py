import argparse
import sys

from surveycalc.cli import files, options
from surveycalc.errors import InputError
from surveycalc.formats.system_file import write_system
from surveycalc.ground.datum import assess, derive, project_control, project_zone
from surveycalc.ground.inputs import Settings
from surveycalc.tasks.project.stations import read_stations

_OPTIONS = {"ncdot": ("nrs", "begin", "middle", "end", "rule"), "wsdot": ("scale_from", "height_from")}


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    options.add_zone(parser)
    parser.add_argument("--method", required=True, choices=list(_OPTIONS))
    ncdot = parser.add_argument_group("NCDOT")
    ncdot.add_argument("--nrs", metavar="NAME", help="Network Reference Station (default: the most central)")
    ncdot.add_argument("--begin", metavar="NAME", help="default: one end of the corridor")
    ncdot.add_argument("--middle", metavar="NAME", help="default: the Network Reference Station")
    ncdot.add_argument("--end", metavar="NAME", help="default: the other end")
    ncdot.add_argument("--rule", choices=["short", "long"], help="long is the 1/6 rule (default: by length)")
    wsdot = parser.add_argument_group("WSDOT")
    wsdot.add_argument(
        "--scale-from", choices=["latitude", "stations"], help="default: k at the mean latitude"
    )
    wsdot.add_argument(
        "--height-from", choices=["elevation", "ellipsoid"], help="default: what the stations have"
    )


def run(arguments: argparse.Namespace) -> None:
    chosen = {
        name: value for names in _OPTIONS.values() for name in names if (value := getattr(arguments, name))
    }
    for name in chosen.keys() - _OPTIONS[arguments.method]:
        raise InputError(f"--{name.replace('_', '-')} does not apply to --method {arguments.method}.")
    zone = files.zone_of(arguments.zone)
    points = options.points_of(arguments, "grid", zone)
    unit = options.unit_of(arguments, points, zone)
    chosen["reference"] = chosen.pop("nrs", "")
    settings = Settings(
        arguments.method, zone.code, unit.value, geoid_height_m=arguments.geoid_height_m, **chosen
    )
    project_zone(settings)
    control = project_control(settings, read_stations(points, settings, zone.code, unit))
    derivation = derive(settings, control)
    checks = assess(settings, derivation, control).checks
    files.warn(points.table.notes)
    for step in derivation.steps:
        print(
            f"{step.title}: {step.numbers or step.formula} = {step.result}  {step.note}".rstrip(),
            file=sys.stderr,
        )
    files.warn_of(checks)
    print(write_system(derivation.system), end="")

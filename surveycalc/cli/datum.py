import argparse
import sys

from surveycalc.cli import files, options
from surveycalc.errors import InputError
from surveycalc.formats.system_file import write_system
from surveycalc.ground.datum import assess, derive, project_control, project_zone
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.method import Setting
from surveycalc.ground.methods.registry import METHODS
from surveycalc.tasks.project.stations import read_stations, stations_as_used


def _flagged(method: str) -> list[Setting]:
    return [setting for setting in METHODS[method].settings.values() if setting.flag]


def _offered() -> list[str]:
    return [name for name, method in METHODS.items() if method.on_command_line]


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    options.add_zone(parser)
    parser.add_argument("--method", required=True, choices=_offered())
    added = set()
    for name in _offered():
        group = parser.add_argument_group(f"--method {name}", METHODS[name].label)
        for setting in _flagged(name):
            if setting.flag not in added:
                added.add(setting.flag)
                group.add_argument(
                    setting.flag,
                    dest=setting.name,
                    choices=[value for value in setting.choices if value] or None,
                    metavar=None if setting.choices else "NAME",
                    help=setting.flag_help,
                )


def _chosen(arguments: argparse.Namespace) -> dict[str, str]:
    """The method's settings that were given. Another method's is refused."""
    chosen = {}
    for name in _offered():
        for setting in _flagged(name):
            if value := getattr(arguments, setting.name):
                if setting.name not in METHODS[arguments.method].settings:
                    raise InputError(f"{setting.flag} does not apply to --method {arguments.method}.")
                chosen[setting.name] = value
    return chosen


def run(arguments: argparse.Namespace) -> None:
    chosen = _chosen(arguments)
    zone = files.zone_of(arguments.zone)
    points = options.points_of(arguments, "grid", zone)
    unit = options.unit_of(arguments, points, zone)
    settings = Settings(arguments.method, zone.code, unit.value, geoid_height_m=arguments.geoid_height_m)
    settings = settings.with_values(METHODS[arguments.method].defaults | chosen)
    project_zone(settings)
    control = project_control(
        settings, stations_as_used(settings, read_stations(points, settings, zone.code, unit))
    )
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

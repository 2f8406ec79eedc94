import argparse
import sys
from collections.abc import Mapping

from surveycalc.cli import files, options
from surveycalc.errors import InputError, at, listed
from surveycalc.formats.system_file import write_system
from surveycalc.geodesy.counties.table import find_counties
from surveycalc.ground.datum import assess, derive, project_control, project_zone
from surveycalc.ground.inputs import Incomplete, Settings
from surveycalc.ground.methods.method import Setting
from surveycalc.ground.methods.registry import METHODS
from surveycalc.ground.place.geoid_heights import missing_geoid
from surveycalc.tasks.project.stations import read_stations, stations_as_used


def _flagged(method: str) -> list[Setting]:
    return [setting for setting in METHODS[method].settings.values() if setting.flag]


def _offered() -> list[str]:
    return [name for name, method in METHODS.items() if method.on_command_line]


def _add_flag(group: argparse._ArgumentGroup, setting: Setting) -> None:
    """An option's values have hyphens where the stored ones have underscores."""
    choices = [value.replace("_", "-") for value in setting.choices if value and not setting.from_flag]
    metavar = "NAME" if setting.no_station else setting.flag.lstrip("-").upper()
    group.add_argument(
        setting.flag,
        dest=setting.name,
        choices=choices or None,
        metavar=None if choices else metavar,
        help=setting.flag_help,
    )


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    options.add_zone(parser)
    parser.add_argument(
        "--county",
        action="append",
        default=[],
        help='where the project is, such as "Travis, TX", to check the control against; may be repeated',
    )
    parser.add_argument("--method", required=True, choices=_offered())
    added = set()
    for name in _offered():
        shared = [setting.flag for setting in _flagged(name) if setting.flag in added]
        also = f"; it also takes {listed(shared)}" if shared else ""
        group = parser.add_argument_group(f"--method {name}", METHODS[name].label + also)
        for setting in _flagged(name):
            if setting.flag not in added:
                added.add(setting.flag)
                _add_flag(group, setting)


def _values(setting: Setting, text: str) -> Mapping[str, str]:
    if setting.from_flag:
        return setting.from_flag(text)
    return {setting.name: text.replace("-", "_") if setting.choices else text}


def _chosen(arguments: argparse.Namespace) -> dict[str, str]:
    """The method's settings that were given. Another method's is refused."""
    chosen: dict[str, str] = {}
    for name in _offered():
        for setting in _flagged(name):
            if text := getattr(arguments, setting.name):
                if setting.name not in METHODS[arguments.method].settings:
                    raise InputError(f"{setting.flag} does not apply to --method {arguments.method}.")
                chosen |= _values(setting, text)
    required = [setting for setting in _flagged(arguments.method) if setting.flag_is_required]
    if missing := [setting for setting in required if setting.name not in chosen]:
        raise InputError(
            *(f"--method {arguments.method} needs {each.flag}: {each.flag_help}." for each in missing)
        )
    return chosen


def run(arguments: argparse.Namespace) -> None:
    chosen = _chosen(arguments)
    zone = files.zone_of(arguments.zone)
    points = options.points_of(arguments, "grid", zone)
    unit = options.unit_of(arguments, points, zone)
    counties = [county.label for county in at("--county", find_counties, arguments.county)]
    settings = Settings(
        arguments.method, zone.code, unit.value, counties=counties, geoid_height_m=arguments.geoid_height_m
    )
    settings = settings.with_values(METHODS[arguments.method].defaults | chosen)
    project_zone(settings)
    stations = read_stations(points, settings, zone.code, unit)
    control = project_control(settings, stations_as_used(settings, stations))
    try:
        derivation = derive(settings, control)
    except Incomplete as lack:
        if wanted := missing_geoid(settings, control):
            cure = "Give --geoid-height-m, or run: surveycalc grids fetch GEOID18"
            raise InputError(*lack.problems, f"{wanted['expected']} {cure}".strip()) from None
        raise
    checks = assess(settings, derivation, control).checks
    files.warn(points.table.notes)
    for step in derivation.steps:
        print(
            f"{step.title}: {step.numbers or step.formula} = {step.result}  {step.note}".rstrip(),
            file=sys.stderr,
        )
    files.warn_of(checks)
    print(write_system(derivation.system), end="")

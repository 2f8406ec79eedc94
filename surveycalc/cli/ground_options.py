"""The options that say which ground `distortion` and `design` work on."""

import argparse
from pathlib import Path

from surveycalc.cli import files
from surveycalc.distortion.area import rings_of
from surveycalc.errors import InputError, at
from surveycalc.formats.area_file import read_area
from surveycalc.formats.terrain import TerrainFacts, read_terrain
from surveycalc.geodesy.geoid import GeoidChoice, parse_geoid_height
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Settings
from surveycalc.ground.study import BUFFER
from surveycalc.tasks.distortion.study import (
    Ground,
    ground_of,
    require_near,
    station_checks,
    study_area,
    terrain_words,
)

_CELLS = 120_000


def add_ground(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dem", metavar="F", help="a GeoTIFF terrain model (default: the stations' heights)")
    parser.add_argument(
        "--dem-unit", choices=files.UNITS, help="of its heights (default: the file's own, else meters)"
    )
    parser.add_argument("--area", metavar="F", help="GeoJSON (default: a buffer round the stations)")
    parser.add_argument(
        "--buffer-m",
        metavar="D",
        default="",
        help=f"round the area, or the stations (default for those {BUFFER})",
    )
    parser.add_argument(
        "--points", metavar="FILE", help="the stations, on the grid of --zone or by latitude and longitude"
    )
    parser.add_argument(
        "--geoid-height-m", metavar="N", default="", help="one value, in place of a geoid grid"
    )


def control_of(arguments: argparse.Namespace, zone: Zone | None, unit: Unit | None) -> list[Control]:
    if not arguments.points:
        return []
    if not zone:
        raise InputError("--points needs the --zone that they are in.")
    from surveycalc.formats.reading import read_points
    from surveycalc.formats.table.model import Hints
    from surveycalc.ground.datum import project_control
    from surveycalc.tasks.project.stations import read_stations

    points = read_points(files.read_file(arguments.points), Hints(frame="grid", zone=zone.state_plane))
    points.require_unit(arguments.unit)
    unit = points.unit_of("northing", unit or zone.unit)
    settings = Settings("custom", zone.code, unit.value, geoid_height_m=arguments.geoid_height_m)
    control = project_control(settings, read_stations(points, settings, zone.code, unit))
    files.warn(
        [
            *points.table.notes,
            "" if arguments.unit else f"The stations' lengths and heights are read in {unit.label}.",
        ]
    )
    return control


def ground_from(
    arguments: argparse.Namespace, zone: Zone | None, control: list[Control]
) -> tuple[Ground, TerrainFacts | None]:
    """The ground, and what is to be said of its terrain model."""
    if not (arguments.area or control):
        raise InputError("Give an --area, or --points to buffer.")
    if not (arguments.dem or control):
        raise InputError("Give a terrain model with --dem, or stations with heights with --points.")
    if arguments.dem_unit and not arguments.dem:
        raise InputError("--dem-unit needs a --dem.")
    buffer = float(at("--buffer-m", parse_number, arguments.buffer_m)) if arguments.buffer_m else None
    geoid = parse_geoid_height(arguments.geoid_height_m, "--geoid-height-m")
    if arguments.area:
        area = read_area(files.read_file(arguments.area), buffer)
    else:
        area = study_area({"buffer": "" if buffer is None else f"{buffer} m"}, control)
    if zone:
        files.warn([require_near(zone, area)])
    if not arguments.dem:
        ground = ground_of({"rings": rings_of(area)}, control)
        files.warn([ground.heights])
        return ground, None
    unit = Unit(arguments.dem_unit) if arguments.dem_unit else None
    choice = GeoidChoice(zone.datum if zone else "NAD 83", given_m=geoid)
    sampled = read_terrain(Path(arguments.dem), area, _CELLS, unit, choice)
    files.warn(sampled.warnings)
    words = terrain_words(Path(arguments.dem).name, sampled.facts)
    ground = Ground(sampled.surface, rings_of(area), words)
    stations_unit = Unit(control[0].typed.unit) if control else Unit.METER
    files.warn_of(station_checks(ground, control, stations_unit, has_terrain=True))
    return ground, sampled.facts

import argparse
import json
from decimal import Decimal
from pathlib import Path

from surveycalc.cli import files
from surveycalc.cli.ground_options import add_ground, control_of, ground_from
from surveycalc.errors import InputError
from surveycalc.formats.system_file import read_system
from surveycalc.formats.write.distortion_raster import distortion_geotiff
from surveycalc.geodesy.units import Unit
from surveycalc.ground.system import Factor, GroundSystem
from surveycalc.tasks.distortion.study import area_results, distortion_ppm


def configure(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("--zone", help="an NGS code, a name, EPSG:n, or a .prj or WKT file")
    which.add_argument("--system", metavar="S.json", help="a ground system, with its factor")
    add_ground(parser)
    parser.add_argument("--unit", choices=files.UNITS, help="of the --points")
    parser.add_argument("--map", metavar="F", help="write the map, as .png or .pdf")
    parser.add_argument("--geotiff", metavar="F", help="write the distortion in ppm")


def run(arguments: argparse.Namespace) -> None:
    unit = Unit(arguments.unit) if arguments.unit else None
    if arguments.system:
        system = read_system(files.read_file(arguments.system))
        title = f"{system.zone.label}, factor {system.factor.value:f}"
        unit = unit or system.grid_unit
    else:
        system = GroundSystem(files.zone_of(arguments.zone), Factor(Decimal(1)), Unit.METER, Unit.METER)
        title = system.zone.label
    if arguments.map and not arguments.map.lower().endswith((".png", ".pdf")):
        raise InputError("The map's name must end in .png or .pdf.")
    inputs = {Path(name).resolve() for name in (arguments.dem, arguments.area, arguments.points) if name}
    if inputs & {Path(name).resolve() for name in (arguments.map, arguments.geotiff) if name}:
        raise InputError("An output would overwrite an input. Give it another name.")
    control = control_of(arguments, system.zone, unit)
    ground, facts = ground_from(arguments, system.zone, control)
    results = area_results(ground, system, control, 20)
    if arguments.map:
        from surveycalc.formats.write.distortion_map import draw_map

        is_metric = (unit or system.zone.unit) is Unit.METER
        picture = draw_map(results["chart"], title, arguments.map[-3:].lower(), is_metric=is_metric)
        files.write_file(arguments.map, picture)
    if arguments.geotiff:
        values = distortion_ppm(ground.surface, system)
        files.write_file(arguments.geotiff, distortion_geotiff(ground.surface, values, system.zone, title))
    printed = {
        key: round(value, 3) if isinstance(value, float) else value
        for key, value in {**results, **(facts or {})}.items()
        if key not in ("chart", "tolerance_ppm", "percent_within_tolerance", "dem_unit_source")
    }
    print(json.dumps({"system": title, **printed}, indent=2))

import argparse

from surveycalc.cli import files
from surveycalc.formats.system_file import read_system
from surveycalc.geodesy.crs_text import DIALECTS
from surveycalc.ground.crs import as_projection, datum_caution


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("system", metavar="S.json", help="a system file")
    parser.add_argument(
        "--format", choices=list(DIALECTS), default="wkt2", help="esri is for a .prj file (default wkt2)"
    )


def run(arguments: argparse.Namespace) -> None:
    system = read_system(files.read_file(arguments.system))
    text = as_projection(system).text(arguments.format)
    files.warn([datum_caution(system)])
    print(text)

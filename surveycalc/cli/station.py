import argparse
import sys
from pathlib import Path

from surveycalc.alignment.typed import read_typed
from surveycalc.cli import files, options
from surveycalc.errors import InputError
from surveycalc.formats.landxml_alignments import read_alignments
from surveycalc.formats.system_file import read_system
from surveycalc.formats.table.model import Hints
from surveycalc.formats.text import decode
from surveycalc.formats.write.csv_file import write_csv
from surveycalc.tasks.stationing import station_listing


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_points(parser)
    parser.add_argument(
        "--alignment", required=True, metavar="A.xml", help="LandXML, or an alignment as it is typed"
    )
    parser.add_argument("--name", default="", help="which alignment, where the file has several")
    parser.add_argument(
        "--system", metavar="S.json", help="the alignment's ground system: adds grid and geographic columns"
    )
    parser.add_argument(
        "--from",
        dest="source",
        choices=["station", "ground", "grid", "geographic"],
        default="",
        help="default: as the file shows",
    )


def run(arguments: argparse.Namespace) -> None:
    text = decode(files.read_file(arguments.alignment))
    if text.lstrip().startswith("<"):
        alignment = read_alignments(text).build(arguments.name)
    else:
        alignment = read_typed(text, arguments.name or Path(arguments.alignment).stem, "")
    system = read_system(files.read_file(arguments.system)) if arguments.system else None
    if arguments.source in ("grid", "geographic") and not system:
        raise InputError(f"--from {arguments.source} needs --system.")
    listing = station_listing(
        files.read_file(arguments.file),
        alignment,
        system,
        arguments.source,
        Hints(arguments.order, arguments.decimal),
    )
    files.warn(listing.warnings)
    write_csv(listing, sys.stdout.buffer)

import argparse

from surveycalc.formats.grid_files import SOURCE, fetch_grid, published_grids
from surveycalc.geodesy.geoid import installed_grids


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action")
    actions.add_parser("list", help="the installed geoid grids, the newest model first (the default)")
    fetch = actions.add_parser("fetch", help="download geoid grids and check their SHA-256")
    fetch.add_argument(
        "names", metavar="NAME", nargs="*", default=["GEOID18"], help="a model or a file (default GEOID18)"
    )
    fetch.add_argument("--url", default=SOURCE, help=f"where the files are (default {SOURCE})")


def run(arguments: argparse.Namespace) -> None:
    if arguments.action == "fetch":
        for name in [name for wanted in arguments.names for name in published_grids(wanted)]:
            fetch_grid(name, arguments.url)
    print("model,file", *(f"{grid.model},{grid.path.name}" for grid in installed_grids()), sep="\n")

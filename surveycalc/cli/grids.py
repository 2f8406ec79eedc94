import argparse
import os

from surveycalc.tasks.grids import SOURCE, fetch_grid, installed_files, published_grids


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action")
    actions.add_parser("list", help="the installed grids, the newest model first (the default)")
    fetch = actions.add_parser("fetch", help="download grids and check their SHA-256")
    fetch.add_argument(
        "names",
        metavar="NAME",
        nargs="*",
        default=["GEOID18"],
        help="a model, NADCON, VERTCON or a file (default GEOID18)",
    )
    fetch.add_argument("--url", default=SOURCE, help=f"where the files are (default {SOURCE})")


def run(arguments: argparse.Namespace) -> None:
    if arguments.action == "fetch":
        for name in [name for wanted in arguments.names for name in published_grids(wanted)]:
            fetch_grid(name, arguments.url)
    if os.environ.get("DATABASE_URL"):  # the servers take their grids from the database
        from surveycalc.site.startup import open_office

        open_office()
    print("model,file", *(",".join(pair) for pair in installed_files()), sep="\n")

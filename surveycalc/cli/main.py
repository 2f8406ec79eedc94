"""The entry point. Only the chosen subcommand is imported, so calculations start no Django."""

import argparse
import gc
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

from surveycalc.errors import InputError
from surveycalc.version import __version__

COMMANDS = {
    "serve": "run the web application",
    "zones": "list State Plane and low-distortion zones, or print the definition of one",
    "points": "a file of points, as it is understood",
    "factors": "each point's position, scale factor, convergence and combined factor",
    "datum": "a project's ground system from its control, by NCDOT's or WSDOT's method",
    "convert": "convert points between grid, ground and geographic coordinates",
    "crs": "a ground system as a projected CRS, for GIS and CAD",
    "note": "the ground system of a plan's Datum Description",
    "station": "station and offset to coordinates, and back",
    "traverse": "reduce a traverse to the grid, and adjust it by the compass rule",
    "adjust": "adjust a horizontal network by least squares",
    "compare": "why two lists of coordinates do not match",
    "distortion": "linear distortion over an area: statistics, a map and a GeoTIFF",
    "design": "design a low-distortion projection for an area",
    "grids": "list or fetch geoid and datum grids",
    "register": "load the office's control register, or find its monuments near a place",
    "examples": "load the worked examples into the office",
    "backup": "write the whole office to one file; safe while it is serving",
    "restore": "fill an empty office from a backup",
    "verify": "check every stored hash",
    "manage": "run one of Django's management commands",
}


def start() -> int:
    """The command as a process. Garbage collection is off while libraries load, which makes them load faster."""
    gc.disable()

    def loaded() -> None:
        gc.freeze()
        gc.set_threshold(50_000, 20, 100)  # at the default, a third of a large import is spent collecting
        gc.enable()

    return main(loaded=loaded)


def main(argv: Sequence[str] | None = None, loaded: Callable[[], object] = lambda: None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(
        prog="surveycalc", description="State Plane grid to project ground, and back."
    )
    parser.add_argument("--version", action="version", version=f"surveycalc {__version__}")
    choices = parser.add_subparsers(required=True, metavar="COMMAND")
    # The others are needed only to list them.
    for name in [name for name in words[:1] if name in COMMANDS] or COMMANDS:
        purpose = COMMANDS[name]
        # Django's own options, --help among them, pass through `manage` untouched.
        prefix = "\0" if name == "manage" else "-"
        command = choices.add_parser(
            name, help=purpose, description=purpose, allow_abbrev=False, prefix_chars=prefix
        )
        if words[:1] == [name]:
            module = import_module(f"surveycalc.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(words)
    loaded()
    status = 0
    try:
        status = arguments.run(arguments) or 0
        sys.stdout.flush()
    except InputError as error:
        print(*(f"error: {problem}" for problem in error.problems), sep="\n", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants. Without this, the flush at exit would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status

import argparse
from pathlib import Path

from surveycalc.site.startup import database_in_use, start_django


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="an earlier backup of that name is replaced")


def run(arguments: argparse.Namespace) -> None:
    start_django()
    from projects.storage.backup import back_up, describe_contents

    with database_in_use():
        print(f"Backed up {describe_contents(back_up(arguments.file))} to {arguments.file}.")

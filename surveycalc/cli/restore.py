import argparse
from pathlib import Path

from surveycalc.site.startup import database_in_use, start_django


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path)


def run(arguments: argparse.Namespace) -> None:
    start_django()
    from projects.storage.backup import describe_contents
    from projects.storage.restoring import restore

    with database_in_use():
        manifest = restore(arguments.file)
    print(f"Restored {describe_contents(manifest)}, as of {manifest['made'][:16].replace('T', ' ')} UTC.")

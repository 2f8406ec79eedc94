import argparse

from django.core.management import execute_from_command_line

from surveycalc.site.startup import start_django


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*")


def run(arguments: argparse.Namespace) -> None:
    start_django()
    execute_from_command_line(["surveycalc manage", *arguments.words])

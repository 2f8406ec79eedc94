import argparse
import sys

from surveycalc.cli import files
from surveycalc.errors import InputError
from surveycalc.formats.system_file import write_system
from surveycalc.formats.text import decode
from surveycalc.tasks.project.note import read_note


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the note's text; - reads standard input")


def run(arguments: argparse.Namespace) -> None:
    reading = read_note(decode(files.read_file(arguments.file)))
    for found in reading.found:
        print(f"{found.label}: {found.value}  <-  {found.words}", file=sys.stderr)
    if reading.system is None:
        raise InputError(*reading.missing)
    files.warn(reading.warnings)
    print(write_system(reading.system), end="")

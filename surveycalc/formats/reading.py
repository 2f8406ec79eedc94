"""The one way in for a file of points."""

from surveycalc.formats.delimited import read_delimited
from surveycalc.formats.points import Points, interpret
from surveycalc.formats.table import Hints
from surveycalc.formats.text import decode


def read_points(data: bytes, hints: Hints) -> Points:
    """The file as understood. Bad cells are in the result's `problems`, so that all are reported at once."""
    return interpret(read_delimited(decode(data), hints), hints)

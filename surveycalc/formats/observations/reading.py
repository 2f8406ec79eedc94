"""The one way in for a file of observations."""

from surveycalc.formats.observations.rw5 import is_rw5, read_rw5
from surveycalc.formats.observations.starnet import read_starnet
from surveycalc.geodesy.units import Unit
from surveycalc.traverse.network import Network


def read_observations(text: str, unit: Unit | None) -> tuple[Network, Unit]:
    """The network in meters, and the file's own unit. `unit` stands in where the file states none."""
    if is_rw5(text):
        return read_rw5(text, unit)
    return read_starnet(text, unit)

"""State Plane grid coordinates to a project's ground coordinates, and back. docs/library.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING

from surveycalc.version import __version__

if TYPE_CHECKING:
    from surveycalc.errors import InputError
    from surveycalc.geodesy.catalog import find_zone
    from surveycalc.geodesy.units import Unit
    from surveycalc.ground.system import GroundSystem
    from surveycalc.library import compute, read_points

__all__ = ["GroundSystem", "InputError", "Unit", "__version__", "compute", "find_zone", "read_points"]

_MODULES = {
    "GroundSystem": "surveycalc.ground.system",
    "InputError": "surveycalc.errors",
    "Unit": "surveycalc.geodesy.units",
    "compute": "surveycalc.library",
    "find_zone": "surveycalc.geodesy.catalog",
    "read_points": "surveycalc.library",
}


def __getattr__(name: str) -> object:
    """Each name loads when it is first used, so that a command starts no slower for them."""
    if name not in _MODULES:
        raise AttributeError(f"module 'surveycalc' has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)

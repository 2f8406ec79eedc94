"""State Plane grid coordinates to a project's ground coordinates, and back."""

from surveycalc.version import __version__

__all__ = ["__version__"]

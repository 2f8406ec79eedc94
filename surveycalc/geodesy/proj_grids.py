"""Reading one named grid through PROJ. Left to choose, PROJ may use another grid, or none, without saying so."""

from pathlib import Path

import numpy as np
import pyproj
from pyproj.exceptions import ProjError

from surveycalc.errors import InputError
from surveycalc.geodesy.units import Floats


def _through(operation: str, path: Path, latitude: Floats, longitude: Floats) -> Floats:
    """Longitude, latitude and height after the operation, and NaN outside the grid."""
    quoted_path = str(path).replace('"', '""')
    try:
        step = pyproj.Transformer.from_pipeline(f'{operation} +grids="{quoted_path}"')
    except ProjError:
        raise InputError(
            f"{path.name} cannot be read as a grid. It may be damaged; install it again."
        ) from None
    # pyproj takes an array of one for a scalar, so one more point goes with every call.
    x = np.append(longitude, 0)
    y = np.append(latitude, 0)
    values = np.array(step.transform(x, y, np.zeros(len(x))))[:, :-1]
    return np.where(np.isfinite(values), values, np.nan)


def interpolate(path: Path, latitude: Floats, longitude: Floats) -> Floats:
    """The grid's value at each point."""
    values: Floats = _through("+proj=vgridshift +multiplier=1", path, latitude, longitude)[2]
    return values


def shift(path: Path, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
    """Latitudes and longitudes moved by a grid of horizontal offsets, interpolated as the grid itself asks."""
    moved = _through("+proj=gridshift", path, latitude, longitude)
    return moved[1], moved[0]

"""Reading one named grid through PROJ. Left to choose, PROJ may use another grid, or none, without saying so."""

from pathlib import Path

import numpy as np
import pyproj
from pyproj.exceptions import ProjError

from surveycalc.errors import InputError
from surveycalc.geodesy.units import Floats


def interpolate(path: Path, latitude: Floats, longitude: Floats) -> Floats:
    """The grid's value at each point, and NaN outside it."""
    quoted_path = str(path).replace('"', '""')
    try:
        shift = pyproj.Transformer.from_pipeline(f'+proj=vgridshift +grids="{quoted_path}" +multiplier=1')
    except ProjError:
        raise InputError(
            f"{path.name} cannot be read as a grid. It may be damaged; install it again."
        ) from None
    # pyproj takes an array of one for a scalar, so one more point goes with every call.
    x, y = np.append(longitude, 0), np.append(latitude, 0)
    values = shift.transform(x, y, np.zeros(len(x)))[2][:-1]
    return np.where(np.isfinite(values), values, np.nan)

"""NAD 27 and NGVD 29 converted for mapping, through one named grid. Where no grid covers a point, it is not converted."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from surveycalc.folders import grids_folder
from surveycalc.geodesy.units import Floats

# PROJ's names, the preferred first.
_NAMES = {
    "NADCON 5": r"us_noaa_nadcon5_nad27_nad83_1986_(conus|alaska)\.tif",
    "NADCON": r"us_noaa_(conus|alaska)\.tif",
    "VERTCON": r"us_noaa_vertcon[ecw]\.(tif|gtx)",
}
_FAMILIES = {"NADCON 5": "NADCON", "NADCON": "NADCON", "VERTCON": "VERTCON"}


def kind_of(file_name: str) -> str:
    return next((kind for kind, pattern in _NAMES.items() if re.fullmatch(pattern, file_name)), "")


def family_of(file_name: str) -> str:
    """NADCON for a grid of positions, VERTCON for one of heights, and nothing for any other file."""
    return _FAMILIES.get(kind_of(file_name), "")


def datum_grids(family: str = "") -> list[Path]:
    """The installed grids of one family or of both, the preferred first."""
    paths = sorted(grids_folder().glob("*"))
    kinds = [kind for kind in _NAMES if family in ("", _FAMILIES[kind])]
    return [path for kind in kinds for path in paths if kind_of(path.name) == kind]


def to_nad83(latitude: Floats, longitude: Floats) -> tuple[Floats, Floats, NDArray[np.object_]]:
    """NAD 83(1986) positions, and each one's grid. A point that none covers has NaN and no name."""
    from surveycalc.geodesy.proj_grids import shift

    moved = np.full((2, len(latitude)), np.nan)
    names = np.full(len(latitude), "", object)
    for path in datum_grids("NADCON"):
        waiting = np.flatnonzero(names == "")
        if len(waiting):
            moved[:, waiting] = shift(path, latitude[waiting], longitude[waiting])
            names[waiting[~np.isnan(moved[0, waiting])]] = path.name
    return moved[0], moved[1], names


def navd88_less_ngvd29(latitude: float, longitude: float) -> tuple[float, str] | None:
    """The difference in meters, and its grid."""
    from surveycalc.geodesy.proj_grids import interpolate

    for path in datum_grids("VERTCON"):
        value = interpolate(path, np.array([latitude]), np.array([longitude]))[0]
        if not np.isnan(value):
            return float(value), path.name
    return None

"""Geoid heights from NGS's grids in the data folder."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from surveycalc.folders import grids_folder
from surveycalc.geodesy.units import Floats

# PROJ's names for NGS's hybrid models: us_noaa_g2012bu0.tif, us_noaa_geoid09_conus.tif, g2018u0.gtx.
_NAME = re.compile(r"(?:us_noaa_)?(?:g(?:19|20)(\d\d[ab]?)[a-z]\d\d?|geoid(\d\d)_[a-z]+)\.(?:tif|gtx)")


@dataclass(frozen=True)
class GeoidGrid:
    model: str
    path: Path


def model_of(file_name: str) -> str:
    """The geoid model that a grid's file name stands for; nothing for any other file."""
    match = _NAME.fullmatch(file_name)
    return f"GEOID{(match[1] or match[2]).upper()}" if match else ""


def installed_grids() -> list[GeoidGrid]:
    """The newest model first."""
    grids = [
        GeoidGrid(model, path) for path in sorted(grids_folder().glob("*")) if (model := model_of(path.name))
    ]
    return sorted(grids, key=lambda grid: (grid.model < "GEOID90", grid.model), reverse=True)


def geoid_heights(latitude: Floats, longitude: Floats, model: str = "") -> tuple[Floats, NDArray[np.object_]]:
    """Each point's geoid height in meters and its model: the newest that covers it, or the one asked for.

    A point that no grid covers has NaN and no name.
    """
    heights = np.full(len(latitude), np.nan)
    models = np.full(len(latitude), "", object)
    for grid in installed_grids():
        if model in ("", grid.model) and len(open_points := np.flatnonzero(np.isnan(heights))):
            from surveycalc.geodesy.proj_grids import interpolate

            heights[open_points] = interpolate(grid.path, latitude[open_points], longitude[open_points])
            models[open_points[~np.isnan(heights[open_points])]] = grid.model
    return heights, models

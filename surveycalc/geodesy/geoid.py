"""Geoid heights from NGS's grids in the data folder."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from surveycalc.errors import at, listed
from surveycalc.folders import grids_folder
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.factors import GEOID_RANGE_M, require_height
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Floats, Unit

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


@dataclass(frozen=True)
class GeoidHeights:
    heights_m: Floats
    """NaN where nothing gave one."""
    models: NDArray[np.object_]
    """Each point's geoid model; empty where its height is not from a grid."""

    @property
    def is_complete(self) -> bool:
        return not np.isnan(self.heights_m).any()

    @property
    def model_names(self) -> str:
        return listed(sorted(set(self.models[self.models != ""])))


@dataclass(frozen=True)
class GeoidChoice:
    """Where a missing geoid height comes from: one given value; else an installed grid; else the fallback."""

    datum: str
    given_m: float | None = None
    model: str = ""
    """The one model to use, in place of the newest."""
    fallback_m: float | None = None

    def __post_init__(self) -> None:
        if self.given_m is not None:
            at("The geoid height", require_height, self.given_m, Unit.METER, GEOID_RANGE_M)

    def heights(self, latitude: Floats, longitude: Floats, *, one_source: bool = False) -> GeoidHeights:
        """With `one_source`, grids that cover only some of the points are not used."""
        heights = np.full(len(latitude), np.nan)
        models = np.full(len(latitude), "", object)
        if self.given_m is not None:
            heights[:] = self.given_m
        elif datum_family(self.datum) == "NAD 83":  # NGS's models are heights above its ellipsoid alone
            heights, models = geoid_heights(latitude, longitude, self.model)
        if one_source and np.isnan(heights).any():
            heights[:] = np.nan
            models[:] = ""
        if self.fallback_m is not None:
            heights[np.isnan(heights)] = self.fallback_m
        return GeoidHeights(heights, models)


def parse_geoid_height(text: str, place: str = "The geoid height") -> float | None:
    """A value typed in meters; None where none is."""
    return float(at(place, parse_number, text)) if text else None

"""Two files' points, matched by name for a diagnosis."""

import math
from collections.abc import Mapping

import numpy as np
import polars as pl

from surveycalc.errors import InputError, listed, quoted
from surveycalc.formats.table.points import Points
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.frame import Frame, Kind
from surveycalc.ground.inputs import MOST_STATIONS
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.compare.diagnosis import Lists

_LEAST_TOLERANCE_M = 0.003


def match_lists(
    first: Points,
    second: Points,
    *,
    unit: Unit | None,
    zone: Zone | None = None,
    system: GroundSystem | None = None,
    kinds: tuple[Kind, Kind] = ("grid", "ground"),
    tolerance: float | None = None,
    stations_m: Mapping[str, complex] | None = None,
) -> tuple[Lists, list[str]]:
    """The matched lists, and notes on what was left out. `kinds` say what each list is meant to be in `system`."""
    if tolerance is not None and tolerance <= 0:
        raise InputError("The tolerance must be more than zero.")
    units = [
        points.unit_of("northing", Frame.of(system, kind, unit).unit if system else unit)
        for points, kind in zip((first, second), kinds, strict=True)
    ]
    one = _named(first, "first")
    other = _named(second, "second")
    if len(first) == len(second) == 1:
        other = other.with_columns(one["key"])
    both = one.join(other, on="key", maintain_order="left")
    if both.is_empty():
        raise InputError("The lists have no point name in common. Give the same points the same names.")
    left_out = len(one) + len(other) - 2 * len(both)
    # A last digit d scatters a coordinate by d/√12.
    digits = units[0].to(units[1], _last_digit(first)), _last_digit(second)
    first_m = _positions(first) * float(units[0].meters)
    others = dict(zip(one["name"].to_list()[:MOST_STATIONS], first_m[:MOST_STATIONS].tolist(), strict=True))
    lists = Lists(
        names=both["name"].to_list(),
        first_m=first_m[both["row"].to_numpy()],
        second=_positions(second)[both["row_right"].to_numpy()],
        unit=units[1],
        rounding=math.hypot(*digits) / math.sqrt(12),
        tolerance=tolerance or max(units[1].from_meters(_LEAST_TOLERANCE_M), sum(digits)),
        zone=system.zone if system else zone,
        system=system,
        first_is_ground=kinds[0] == "ground",
        second_is_ground=kinds[1] == "ground",
        stations_m={**(others if kinds[0] == "grid" else {}), **(stations_m or {})},
    )
    notes = [f"{left_out:,} points are in one list only, and were left out."] if left_out else []
    return lists, notes


def _named(points: Points, which: str) -> pl.DataFrame:
    if points.problems:
        raise InputError(*(f"The {which} list: {problem}" for _, problem in points.problems))
    if not {"northing", "easting"} <= points.numbers.keys() or np.isnan(_positions(points)).any():
        raise InputError(f"The {which} list needs a northing and an easting for every point.")
    names = points.text["name"]
    keys = names.str.to_lowercase()
    if keys.is_duplicated().any():
        twice = names.filter(keys.is_duplicated()).unique(maintain_order=True).head(100)
        raise InputError(f"The {which} list has {listed([quoted(name) for name in twice])} more than once.")
    return pl.DataFrame({"key": keys, "name": names}).with_row_index("row")


def _positions(points: Points) -> Complexes:
    return points.numbers["northing"] + 1j * points.numbers["easting"]


def _last_digit(points: Points) -> float:
    """The size of the last decimal that the coordinates use. Zeros that pad it are not counted."""
    cells = pl.concat([points.text["northing"].head(1000), points.text["easting"].head(1000)])
    used = cells.str.extract(r"\.(\d*[1-9])").str.len_chars().fill_null(0).to_numpy().max()
    typed = cells.str.extract(r"\.(\d+)").str.len_chars().fill_null(0).to_numpy().max()
    return 10.0 ** -min(6, max(int(used), min(int(typed), 3)))

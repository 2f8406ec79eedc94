"""One station that stands apart from the rest, in place or in height, and elevations that were never measured."""

from collections.abc import Sequence

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.lengths import far
from surveycalc.geodesy.units import MILE_M, Unit
from surveycalc.ground.control import Control, distance_m
from surveycalc.ground.corridor import span
from surveycalc.ground.place.heights import in_other_unit, other_unit_words
from surveycalc.ground.place.wording import height, height_range
from surveycalc.working import Check, verdict

_FAR_PAIR_M = 10 * MILE_M
_USUAL_GAP_M = (2000.0, 10_000.0)
_USUAL_HEIGHT_GAP_M = (30.0, 150.0)
"""A gap under the first figure always passes. 30 m of height is about 5 ppm."""


def allowed_gap(count: int, spread: float, usual: tuple[float, float]) -> float:
    """How far one of `count` values may lie from the nearest of the rest, which cover `spread`.

    A few values bunch by chance, so they are allowed a larger multiple of the spread, up to the second of `usual`.
    """
    least, most = usual
    multiple = {3: 20, 4: 10, 5: 5, 6: 3, 7: 3}.get(count, 2)
    return max(least, min(multiple * spread, max(most, 3 * spread)))


def stray_in_place(control: Sequence[Control], unit: Unit) -> Check:
    title = "No station far from the rest"
    check_digits = "Check the northing and easting against the source, digit by digit."
    if len(control) == 2 and (gap := distance_m(*control)) > _FAR_PAIR_M:
        finding = (
            f"The only two stations, {control[0].name} and {control[1].name}, are {far(gap, unit)} apart"
        )
        return Check(title, "warning", f"{finding}; over {far(_FAR_PAIR_M, unit)} is unusual.", check_digits)
    if len(control) < 3:
        return Check(title, "unchecked", "There are fewer than three stations.", "Add control.")
    points = np.array([station.point for station in control])
    middle = complex(np.median(points.real), np.median(points.imag))
    index = int(np.argmax(np.abs(points - middle)))
    rest = np.delete(points, index)
    gap = float(np.abs(rest - points[index]).min())
    spread = span(rest.tolist())
    allowed = allowed_gap(len(control), spread, _USUAL_GAP_M)
    return verdict(
        title,
        gap <= allowed,
        f"The outermost station, {control[index].name}, is {far(gap, unit)} from the nearest of the rest, "
        f"which span {far(spread, unit)}; up to {far(allowed, unit)} passes.",
        check_digits,
        "warning",
    )


def stray_in_height(control: Sequence[Control], unit: Unit) -> Check:
    title = "Elevations agree with one another"
    known = {s.name: s.elevation_m for s in control if s.elevation_m is not None}
    if not known:
        known = {s.name: s.ellipsoid_height_m for s in control if s.ellipsoid_height_m is not None}
    names = list(known)
    heights = np.array(list(known.values()))
    enter_them = (
        "Enter each station's own elevation, and leave an unknown one empty. A placeholder moves the factor."
    )
    if len(heights) >= 3 and np.ptp(heights) < 0.001:
        finding = f"All {len(heights):,} elevations are alike: {height(heights[0], unit)}."
        return Check(title, "warning", finding, enter_them)
    if zeros := [name for name in names if known[name] == 0]:
        return Check(title, "warning", f"The elevation of {listed(zeros, 3)} is exactly 0.", enter_them)
    if len(heights) < 3:
        return Check(title, "unchecked", "Fewer than three stations have a height.", "Add the heights.")
    index = int(np.argmax(np.abs(heights - np.median(heights))))
    rest = np.delete(heights, index)
    gap = float(np.abs(rest - heights[index]).min())
    allowed = allowed_gap(len(heights), float(np.ptp(rest)), _USUAL_HEIGHT_GAP_M)
    remedy = "Check its elevation against the source."
    if np.abs(rest - in_other_unit(heights[index], unit)).min() <= min(allowed, gap / 4):
        remedy = f"It would fit the rest {other_unit_words(unit)}. {remedy}"
    return verdict(
        title,
        gap <= allowed,
        f"{names[index]}, at {height(heights[index], unit)}, differs most: by {height(gap, unit)} from the nearest of "
        f"the rest, at {height_range(rest.min(), rest.max(), unit)}; up to {height(allowed, unit)} passes.",
        remedy,
        "warning",
    )

"""A given factor against what the control and the county allow."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.counties.outlines import county_rings
from surveycalc.geodesy.counties.table import County, titles
from surveycalc.geodesy.factors import elevation_factor, ppm
from surveycalc.geodesy.units import Floats
from surveycalc.ground.control import Control
from surveycalc.ground.place.heights import Heights, heights_of
from surveycalc.ground.place.wording import ASK_COUNTY
from surveycalc.ground.plausibility import MEAN_RADIUS_M, SLACK_PPM, factor_doubt
from surveycalc.ground.system import Direction, GroundSystem
from surveycalc.working import Check

TITLE = "Factor plausible for the place"
_CHECK_SOURCE = "Check its digits and its direction against its source."
_RECIPROCAL_FITS_PPM = 3
_RECIPROCAL_MATTERS_PPM = 10
"""Near 1 a factor and its reciprocal may both pass. The reciprocal is then named if it fits much better."""


@dataclass(frozen=True)
class _Range:
    """The combined factors, ground to grid, of some place."""

    low: float
    high: float
    of_what: str

    def miss_ppm(self, factor: float) -> float:
        return max(ppm(self.low / factor), ppm(factor / self.high), 0)

    def words(self, direction: Direction) -> str:
        ends = (
            (self.low, self.high) if direction is Direction.GROUND_TO_GRID else (1 / self.high, 1 / self.low)
        )
        return f"{self.of_what} the factor, {direction.label}, is {ends[0]:.6f} to {ends[1]:.6f}"


def _over_heights(scales: Floats, known: Heights, of_what: str) -> _Range:
    lowest = known.ground_m[0] + known.geoid_m[0]
    highest = known.ground_m[1] + known.geoid_m[1]
    low = float(scales.min()) * elevation_factor(MEAN_RADIUS_M, highest)
    return _Range(low, float(scales.max()) * elevation_factor(MEAN_RADIUS_M, lowest), of_what)


def _county_range(system: GroundSystem, counties: Sequence[County]) -> _Range | None:
    known = heights_of(counties)
    if not known:
        return None
    rings = [ring for county in counties for ring in county_rings(county)]
    latitude = np.concatenate([*(ring.latitude for ring in rings), [county.latitude for county in counties]])
    longitude = np.concatenate(
        [*(ring.longitude for ring in rings), [county.longitude for county in counties]]
    )
    with np.errstate(all="ignore"):
        scales, _ = system.zone.projection.scale_and_convergence(latitude, longitude)
    # In a county that is far from the zone the projection may have no value.
    return _over_heights(scales, known, f"In {titles(counties)}") if np.isfinite(scales).all() else None


def _control_range(control: Sequence[Control], counties: Sequence[County]) -> _Range | None:
    if factors := [station.combined for station in control if station.combined]:
        return _Range(min(factors), max(factors), "At the control")
    if control and (known := heights_of(counties)):
        scales = np.array([station.scale for station in control])
        return _over_heights(scales, known, "At the control, with any height in the county,")
    return None


def given_factor(system: GroundSystem, control: Sequence[Control], counties: Sequence[County]) -> Check:
    of_county = _county_range(system, counties)
    closest = _control_range(control, counties) or of_county
    if closest is None:
        if doubt := factor_doubt(system, None):
            return Check(TITLE, "fail", doubt, _CHECK_SOURCE)
        finding = "Neither the control nor a county gives a height to check it with."
        return Check(TITLE, "unchecked", finding, "Add control with heights." if counties else ASK_COUNTY)

    factor = system.factor
    miss = closest.miss_ppm(factor.combined)
    reciprocal_miss = closest.miss_ppm(1 / factor.combined)
    margin = f"{miss:.0f} ppm outside" if miss >= 0.5 else "within"
    finding = f"{closest.words(factor.direction)}. {factor.value:f} is {margin} that; up to {SLACK_PPM} ppm outside passes."
    (other_way,) = set(Direction) - {factor.direction}
    reciprocal = (
        f"Its reciprocal fits: {factor.value:f} is probably {other_way.label}, not {factor.direction.label}."
    )
    if miss <= SLACK_PPM:
        if miss > _RECIPROCAL_MATTERS_PPM and reciprocal_miss <= _RECIPROCAL_FITS_PPM:
            return Check(TITLE, "warning", finding, f"{reciprocal} {_CHECK_SOURCE}")
        caution = (
            " So does its reciprocal, so its direction is not proven." if reciprocal_miss <= SLACK_PPM else ""
        )
        return Check(TITLE, "pass", finding + caution)

    suits_county = of_county is not None and of_county.miss_ppm(factor.combined) <= SLACK_PPM
    if of_county and of_county is not closest:
        finding += f" {of_county.words(factor.direction)}."
    reciprocal_suits_county = of_county is not None and of_county.miss_ppm(1 / factor.combined) <= SLACK_PPM
    if reciprocal_miss <= SLACK_PPM or (
        not suits_county and (reciprocal_suits_county or reciprocal_miss < miss / 2)
    ):
        return Check(TITLE, "fail", finding, f"{reciprocal} {_CHECK_SOURCE}")
    if suits_county:
        remedy = f"It may be a factor for the whole county, which suits this site poorly. {_CHECK_SOURCE}"
        return Check(TITLE, "warning", finding, remedy)
    return Check(TITLE, "fail", finding, _CHECK_SOURCE)

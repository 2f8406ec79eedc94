"""Whether a calibration can be trusted. Small residuals alone do not show it: a fit absorbs any scale and shift."""

import numpy as np

from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import MILE_M, Unit
from surveycalc.ground.corridor import span
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.calibration.fit import Calibration, Fit, best_fit, on_ground
from surveycalc.working import Check, verdict

LONGEST_M = 3 * MILE_M
TOLERANCE_M = Unit.INTERNATIONAL_FOOT.to_meters(0.05)
_NARROWEST = 0.05
"""The least scatter across the points' long axis, as a share of that along it."""
_MOST_PPM = 100
_FOOT = float(Unit.INTERNATIONAL_FOOT.meters)


def _length(meters: float, unit: Unit) -> str:
    return f"{fixed(unit.from_meters(meters), 4)} {unit}"


def _within(title: str, finding: str, worst_m: float, unit: Unit, remedy: str) -> Check:
    finding += f" The limit is {_length(TOLERANCE_M, unit)}."
    return verdict(f"{title} within 0.05 ft", worst_m <= TOLERANCE_M, finding, remedy, "warning")


def size_check(calibration: Calibration) -> Check:
    size = span(calibration.ground.tolist())
    return verdict(
        "Area within 3 miles",
        size <= LONGEST_M,
        f"The farthest points are {size / MILE_M:.2f} miles apart.",
        "Use the projection itself, or divide the work among smaller calibrations.",
        "warning",
    )


def residual_check(calibration: Calibration, unit: Unit, remedy: str) -> Check:
    sizes = np.abs(calibration.residuals)
    finding = (
        f"The mean is {_length(sizes.mean(), unit)}; the worst is {_length(sizes.max(), unit)}, "
        f"at {calibration.names[int(sizes.argmax())]}."
    )
    return _within("Residuals", finding, sizes.max(), unit, remedy)


def area_check(errors: Complexes, unit: Unit) -> Check:
    sizes = np.abs(errors)
    finding = (
        f"Against the projection itself at {len(sizes):,} places, the mean error is "
        f"{_length(sizes.mean(), unit)} and the worst {_length(sizes.max(), unit)}."
    )
    return _within("Error over the area", finding, sizes.max(), unit, "Make the area smaller.")


def common_point_checks(calibration: Calibration, system: GroundSystem) -> list[Check]:
    unit = system.ground_unit
    mirror = _mirror(calibration)
    remedy = (
        "Check that point's name and coordinates. One bad point spreads its error over all the residuals."
    )
    checks = [
        residual_check(calibration, unit, "Mend the mirrored axes first." if mirror else remedy),
        size_check(calibration),
        *_shape_checks(calibration, mirror),
        # A mirrored list's own scale means nothing.
        _scale_check(mirror or calibration.fit, calibration.plane is not None),
    ]
    if calibration.plane:
        angles = calibration.plane.to_geographic(calibration.local.real, calibration.local.imag)
        gaps = np.abs(on_ground(system, *angles) - calibration.ground)
        finding = (
            f"Projected with no fit, {calibration.names[int(gaps.argmax())]} falls farthest from its "
            f"project coordinates: {_length(gaps.max(), unit)}."
        )
        remedy = (
            "A fit hides what the points share. Look for another datum or realization, an autonomous base, "
            "grid given for ground, or the other foot."
        )
        checks.append(_within("Projection agrees", finding, gaps.max(), unit, remedy))
    return checks


def _mirror(calibration: Calibration) -> Fit | None:
    """The fit with northing and easting exchanged, where the given one is bad and that one is far better."""
    swapped = calibration.local.imag + 1j * calibration.local.real
    fit = best_fit(swapped, calibration.ground)
    worst = np.abs(calibration.residuals).max()
    is_better = worst > max(TOLERANCE_M, 5 * np.abs(fit.apply(swapped) - calibration.ground).max())
    return fit if is_better else None


def _shape_checks(calibration: Calibration, mirror: Fit | None) -> list[Check]:
    arms = calibration.ground - calibration.fit.ground_center
    along, across = np.linalg.svd(np.array([arms.real, arms.imag]), compute_uv=False)
    is_spread = across >= _NARROWEST * along
    spread = verdict(
        "Points spread in both directions",
        is_spread,
        f"{'' if is_spread else 'The points are nearly on one line. '}Their spread across is "
        f"{across / along:.1%} of their spread along; the least is {_NARROWEST:.0%}.",
        "Nothing checks the fit away from that line. Add a point well to one side.",
        "warning",
    )
    title = "Axes not mirrored"
    if mirror:
        finding = (
            "The lists are mirror images: northing and easting are swapped in one, or one axis is reversed."
        )
        return [
            spread,
            Check(title, "warning", finding, "Do not use this fit. Head the columns as they are."),
        ]
    if not is_spread:
        return [
            spread,
            Check(title, "unchecked", "Points on one line may fit as well with their axes swapped."),
        ]
    return [spread, Check(title, "pass", "Swapping northing and easting does not mend the fit.")]


def _scale_check(fit: Fit, geographic: bool) -> Check:
    title = "Scale plausible"
    finding = f"The scale is {fit.scale:.6f}"
    for ratio, cause in (
        (1 / _FOOT, "the feet in a meter: measured meters were read as feet, or project feet as meters"),
        (_FOOT, "the meters in a foot: measured feet were read as meters, or project meters as feet"),
    ):
        if abs(fit.scale / ratio - 1) < 0.01:
            return Check(title, "warning", f"{finding}, close to {cause}.", "Correct the unit and fit again.")
    # From latitudes and longitudes the scale also lifts the ellipsoid to the ground: 700 ppm at 4,400 m.
    limit = 10 * _MOST_PPM if geographic else _MOST_PPM
    return verdict(
        title,
        abs(fit.scale_ppm) <= limit,
        f"{finding}: {abs(fit.scale_ppm):,.1f} ppm from 1, against a limit of {limit:,} ppm.",
        "Every measured distance would change by that much. Check the units, the names, and grid against ground.",
        "warning",
    )

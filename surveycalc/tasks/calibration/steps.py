"""A calibration as it is printed: its parameters with their working, and its points, in the ground unit."""

from dataclasses import dataclass

from surveycalc.geodesy.angles import format_coordinate, format_dms
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.calibration.fit import Calibration
from surveycalc.tasks.distance.steps import printed
from surveycalc.working import Step


@dataclass(frozen=True)
class CommonPoint:
    name: str
    local: complex
    ground: complex
    residual: complex
    distance: float


def common_points(calibration: Calibration, unit: Unit) -> list[CommonPoint]:
    size = unit.to_meters(1.0)
    columns = (points / size for points in (calibration.local, calibration.ground, calibration.residuals))
    return [
        CommonPoint(
            name=name,
            local=complex(local),
            ground=complex(ground),
            residual=complex(residual),
            distance=float(abs(residual)),
        )
        for name, local, ground, residual in zip(calibration.names, *columns, strict=True)
    ]


def _number(value: float, places: int) -> str:
    return fixed(value, places).replace("-", "−")


def fit_steps(calibration: Calibration, unit: Unit) -> list[Step]:
    fit = calibration.fit
    plane = calibration.plane
    a = _number(fit.multiplier.real, 12)
    b = _number(fit.multiplier.imag, 12)
    n = printed(fit.local_center.real, unit)
    e = printed(fit.local_center.imag, unit)
    steps = []
    if plane:
        origin = f"{format_coordinate(plane.latitude, 'latitude', 0)}, {format_coordinate(plane.longitude, 'longitude', 0)}"
        steps.append(
            Step(
                "Local plane",
                "Transverse Mercator on the ellipsoid, scale 1, with n = 0 and e = 0 at the points' center",
                "",
                origin,
                "Software that picks another origin or height shows other parameters, and nearly the same residuals.",
            )
        )
    return [
        *steps,
        Step(
            "Conformal fit",
            "N = a n − b e + shift N;  E = b n + a e + shift E",
            f"Least squares on {len(calibration.names):,} points, with local n and e in {unit}",
            f"a = {a}, b = {b}",
        ),
        Step(
            "Scale",
            "√(a² + b²)",
            f"√(({a})² + ({b})²)",
            f"{fixed(fit.scale, 10)} ({f'{fit.scale_ppm:+z,.2f}'.replace('-', '−')} ppm)",
        ),
        Step(
            "Rotation",
            "atan2(b, a)",
            f"atan2({b}, {a})",
            format_dms(fit.rotation, 4),
            "Clockwise is positive: add it to a local azimuth to get the project's.",
        ),
        Step(
            "Shift in northing",
            "mean N − a × mean n + b × mean e",
            f"{printed(fit.ground_center.real, unit)} − ({a}) × ({n}) + ({b}) × ({e})",
            f"{printed(fit.shift.real, unit)} {unit}",
        ),
        Step(
            "Shift in easting",
            "mean E − b × mean n − a × mean e",
            f"{printed(fit.ground_center.imag, unit)} − ({b}) × ({n}) − ({a}) × ({e})",
            f"{printed(fit.shift.imag, unit)} {unit}",
            "The shifts come after scaling and rotating about local 0, 0.",
        ),
    ]

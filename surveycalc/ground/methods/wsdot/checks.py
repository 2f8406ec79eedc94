"""WSDOT's rules on a project's length, heights, control and datums (sections 6-02.1, 6-03.1 and 6-04.4)."""

from collections.abc import Sequence

from surveycalc.geodesy.datums import datum_name, vertical_datum_name
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.units import MILE_M, Unit
from surveycalc.ground.control import Control
from surveycalc.ground.corridor import depth_inside, hull, span
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.limits import parse_limits
from surveycalc.ground.methods.wsdot.factor import RADIUS_M
from surveycalc.working import Check, Place, cured_at, verdict

_ASK_LIMITS = "Enter the project limits."


def checks(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[Check]:
    unit = Unit(settings.unit)
    limits = parse_limits(settings.limits, derivation.system.zone, unit)
    miles = span(limits or [station.point for station in control]) / MILE_M
    in_factor = set(derivation.basis)
    basis = [station for station in control if station.name in in_factor]
    navd88 = vertical_datum_name(settings.vertical_datum) == "NAVD 88"
    coverage = (
        _enclosure(basis, limits, unit) if settings.survey_method == "rtk" else _ends(basis, limits, unit)
    )
    results = [
        verdict(
            "Length within 6 miles",
            miles <= 6,
            f"The {'project' if limits else 'control'} spans {miles:.2f} miles, "
            f"{abs(6 - miles):.2f} {'under' if miles <= 6 else 'over'} the limit.",
            "One factor may still serve if the line check passes. Otherwise divide the project.",
            "warning",
        ),
        *cured_at(Place.CONTROL, _height_range(settings, control)),
        *cured_at(Place.CONTROL if limits else "limits", coverage),
    ]
    if settings.datum:
        results += cured_at(
            "datum",
            verdict(
                "Horizontal datum is NAD 83(1991)",
                datum_name(settings.datum) in ("NAD 83(1991)", "NAD 83(HARN)"),
                f"The project is on {settings.datum}.",
                "Section 6-02.1 calls for NAD 83(1991). Confirm that the project may use another.",
                "warning",
            ),
        )
    if settings.vertical_datum:
        reason = "" if navd88 else f" Reason: {settings.vertical_datum_reason or 'none is recorded.'}"
        results += cured_at(
            "vertical_datum_reason",
            verdict(
                "Vertical datum is NAVD 88, or a reason is recorded",
                navd88 or bool(settings.vertical_datum_reason),
                f"The project is on {settings.vertical_datum}.{reason}",
                "Record which exception of section 6-03.1 applies.",
            ),
        )
    return results


def _height_range(settings: Settings, control: Sequence[Control]) -> Check:
    heights = [height for s in control if (height := s.ellipsoid_height_m) is not None]
    title = "Height range within tolerance"
    tolerance = 1e6 / settings.tolerance_ratio
    if len(heights) < 2:
        return Check(
            title, "unchecked", "Fewer than two stations have a height.", "Add the stations' heights."
        )
    spread = max(heights) - min(heights)
    cost = spread / 2 / RADIUS_M * 1e6
    return verdict(
        title,
        cost <= tolerance,
        f"Heights span {length(spread, Unit(settings.unit), 1)}, which costs {cost:.1f} ppm at the highest and "
        f"lowest station; the tolerance is {tolerance:.1f} ppm.",
        "Consider separate factors for the high and the low part of the project.",
        "warning",
    )


def _ends(control: Sequence[Control], limits: Sequence[complex], unit: Unit) -> Check:
    title = "A station at each end (conventional survey)"
    if not limits:
        return Check(title, "unchecked", "The project's ends are not known.", _ASK_LIMITS)
    # The manual gives no distance. "At the end" is here within a quarter of the length, or half a mile.
    reach = max(abs(limits[-1] - limits[0]) / 4, MILE_M / 2)
    first = min(control, key=lambda station: abs(station.point - limits[0]))
    last = min((s for s in control if s is not first), key=lambda station: abs(station.point - limits[-1]))
    gaps = abs(first.point - limits[0]), abs(last.point - limits[-1])
    return verdict(
        title,
        max(gaps) <= reach,
        f"{first.name} is {length(gaps[0], unit)} from the beginning and {last.name} "
        f"{length(gaps[1], unit)} from the end; within {length(reach, unit)} passes.",
        "Add published control nearer that end.",
    )


def _enclosure(control: Sequence[Control], limits: Sequence[complex], unit: Unit) -> Check:
    title = "Four stations enclose the project (RTK survey)"
    points = [station.point for station in control]
    remedy = "Add control so that at least four stations surround the whole project."
    if len(control) < 4 or len(hull(points)) < 3:
        finding = f"There are {len(control)} stations" + ("." if len(control) < 4 else ", all on one line.")
        return Check(title, "fail", finding, remedy)
    if not limits:
        return Check(
            title, "unchecked", f"There are {len(control)} stations, but no project limits.", _ASK_LIMITS
        )
    depth, number = min((depth_inside(points, point), number) for number, point in enumerate(limits, 1))
    side = "inside" if depth >= 0 else "outside"
    ring = f"the ring of {len(control)} stations"
    finding = f"Point {number} of the project limits is {length(abs(depth), unit)} {side} {ring}."
    return verdict(title, depth >= 0, finding, remedy)

"""NCDOT's combined factor, by the short-project rule or the 1/6 rule."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median

import numpy as np

from surveycalc.errors import InputError, listed
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.numbers import rounded
from surveycalc.geodesy.units import MILE_M, Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control, Geoid, distance_m, named
from surveycalc.ground.corridor import chainage
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.digits import without_zeros
from surveycalc.ground.inputs import Incomplete, Settings
from surveycalc.ground.system import Factor, GroundSystem, Origin
from surveycalc.working import Step, signed_term

RADIUS_M = 6_370_944
GEOID = Geoid(-33.0, "NCDOT's statewide value")
SHORT_PROJECT_M = 3 * MILE_M
RULES = {"short": "Short-project rule", "long": "1/6 rule"}
ROLES = {
    "reference": "Network Reference Station",
    "begin": "beginning station",
    "middle": "middle station",
    "end": "end station",
}
# Intermediate factors print with enough decimals that the factor, at nine, is in effect rounded once.
_WORKING_PLACES = 12


def one_sixth_rule(begin: Decimal, middle: Decimal, end: Decimal) -> Decimal:
    """Weighted combined factor of a project longer than three miles."""
    return (begin + 4 * middle + end) / 6


def choose_roles(settings: Settings, control: Sequence[Control]) -> dict[str, Control]:
    """The user's choices, and suggestions for the rest: the corridor's two ends and its center."""
    roles = {
        role: named(control, name, title)
        for role, title in ROLES.items()
        if (name := getattr(settings, role))
    }
    along = chainage([station.point for station in control])
    ends = control[int(np.argmin(along))], control[int(np.argmax(along))]
    if "end" in roles:
        roles.setdefault("begin", max(ends, key=lambda station: distance_m(station, roles["end"])))
    roles.setdefault("begin", ends[0])
    roles.setdefault("end", max(ends, key=lambda station: distance_m(station, roles["begin"])))

    def reach(station: Control) -> float:
        """What the largest difference between localized and grid is proportional to."""
        gaps = (station.point - roles[end].point for end in ("begin", "end"))
        return round(max(max(abs(gap.real), abs(gap.imag)) for gap in gaps), 3)

    roles.setdefault("reference", min(control, key=reach))
    roles.setdefault("middle", roles["reference"])
    return roles


def derive(settings: Settings, zone: Zone, control: Sequence[Control]) -> Derivation:
    if len(control) < 2:
        raise Incomplete("Add at least two control stations: one near each end of the project.")
    roles = choose_roles(settings, control)
    unit = Unit(settings.unit)
    if roles["begin"] is roles["end"]:
        raise InputError(f"{roles['begin'].name} cannot be both the beginning and the end station.")
    three = [roles["begin"], roles["middle"], roles["end"]]
    legs_m = [distance_m(*pair) for pair in (three[:2], three[1:])]
    # The rule is chosen on the same figure whatever the unit, so that the unit cannot change the factor.
    length_m = sum(rounded(leg, 1) for leg in legs_m)
    by_length = "short" if length_m <= SHORT_PROJECT_M else "long"
    legs = [rounded(unit.from_meters(leg), 1) for leg in legs_m]
    rule = settings.rule or by_length
    length_step = Step(
        "Project length",
        " to ".join(station.name for station in three),
        f"{legs[0]} {unit} + {legs[1]} {unit}",
        f"{sum(legs)} {unit}",
        f"{float(length_m) / MILE_M:.2f} miles is {'within' if by_length == 'short' else 'over'} 3 miles, "
        f"which calls for the {RULES[by_length].lower()}."
        + ("" if rule == by_length else f" The {RULES[rule].lower()} was chosen instead."),
    )
    factor, steps = _long_rule(three, unit) if rule == "long" else _short_rule(three, control, unit)
    used = control if rule == "short" else roles.values()
    published = [s.name for s in three if s.published_scale or (rule == "long" and s.published_combined)]
    origin = Origin(*roles["reference"].grid(unit), name=roles["reference"].name)
    return Derivation(
        system=GroundSystem(zone, Factor(factor), unit, unit, origin, datum=settings.datum),
        rule=RULES[rule],
        steps=[length_step, *steps],
        basis=list(dict.fromkeys(station.name for station in used)),
        roles={role: station.name for role, station in roles.items()},
        figures={"rule": rule, "published": listed(list(dict.fromkeys(published)))},
    )


def _scale_factor(station: Control) -> Decimal:
    return station.published_scale or rounded(station.computed_scale, _WORKING_PLACES)


def _ellipsoid_factor(height_m: Decimal) -> Decimal:
    return rounded(RADIUS_M / (RADIUS_M + height_m), _WORKING_PLACES)


def _radius_and_heights(elevation_m: Decimal, geoid_m: Decimal) -> str:
    return f"({RADIUS_M} {signed_term(without_zeros(elevation_m))} {signed_term(without_zeros(geoid_m))})"


def _scaled_elevations(control: Sequence[Control]) -> str:
    names = [s.name for s in control if s.typed.provenance.get("elevation_quality") == "scaled"]
    return f"The elevation is scaled at {listed(names)}." if names else ""


def _station_factor(station: Control, letter: str, unit: Unit) -> tuple[Decimal, Step]:
    title = f"Combined factor {letter}, at {station.name}"
    if published := station.published_combined:
        return published, Step(title, "as published for the station", "", f"{published:f}")
    if station.ellipsoid_height_m is None or station.elevation_m is None or station.geoid is None:
        raise Incomplete(
            f"{station.name} has no height and no combined factor. Give it one, or choose another station."
        )
    scale = _scale_factor(station)
    geoid = rounded(station.geoid.height_m, 4)
    elevation = rounded(station.ellipsoid_height_m, 4) - geoid
    factor = rounded(scale * RADIUS_M / (RADIUS_M + elevation + geoid), _WORKING_PLACES)
    heights = "Heights in meters"
    if unit is not Unit.METER:
        heights = f"NCDOT's formula is in meters: H is {length(station.elevation_m, unit, 2)}"
    return factor, Step(
        title,
        "k × R / (R + H + N)",
        f"{scale:f} × {RADIUS_M} / {_radius_and_heights(elevation, geoid)}",
        f"{factor:f}",
        f"k is {'published' if station.published_scale else 'computed'}. {heights}; N from {station.geoid.source}. "
        f"{_scaled_elevations([station])}".rstrip(),
    )


def _long_rule(three: Sequence[Control], unit: Unit) -> tuple[Decimal, list[Step]]:
    (a, b, c), steps = zip(*map(_station_factor, three, "abc", [unit] * 3), strict=True)
    factor = rounded(one_sixth_rule(a, b, c), 9)
    final = Step(
        "Project combined factor", "(a + 4b + c) / 6", f"({a:f} + 4 × {b:f} + {c:f}) / 6", f"{factor:f}"
    )
    return factor, [*steps, final]


def _short_rule(
    three: Sequence[Control], control: Sequence[Control], unit: Unit
) -> tuple[Decimal, list[Step]]:
    heights = [(s.elevation_m, s.geoid) for s in control if s.elevation_m is not None and s.geoid]
    if not heights:
        raise Incomplete(
            "The short-project rule needs the stations' elevations. Add them, or choose the 1/6 rule."
        )
    scales = [_scale_factor(station) for station in three]
    scale = rounded(sum(scales, Decimal(0)) / 3, _WORKING_PLACES)
    elevation = rounded(median(height for height, _ in heights), 4)
    geoid = rounded(median(geoid.height_m for _, geoid in heights), 4)
    ellipsoid = _ellipsoid_factor(elevation + geoid)
    factor = rounded(scale * ellipsoid, 9)
    sources = ", ".join(f"{s.name} ({'published' if s.published_scale else 'computed'})" for s in three)
    in_feet = f"This is {length(float(elevation), unit, 2)}; NCDOT's formula is in meters. "
    return factor, [
        Step(
            "Project scale factor",
            "(k₁ + k₂ + k₃) / 3",
            f"({' + '.join(f'{k:f}' for k in scales)}) / 3",
            f"{scale:f}",
            f"At {sources}.",
        ),
        Step(
            "Median elevation",
            f"H, the median of {len(heights)} stations",
            "",
            f"{without_zeros(elevation)} m",
            f"{'' if unit is Unit.METER else in_feet}{_scaled_elevations(control)}".rstrip(),
        ),
        Step(
            "Project ellipsoid factor",
            "R / (R + H + N)",
            f"{RADIUS_M} / {_radius_and_heights(elevation, geoid)}",
            f"{ellipsoid:f}",
            f"N is the median geoid height, from {listed(sorted({geoid.source for _, geoid in heights}))}.",
        ),
        Step(
            "Project combined factor",
            "scale factor × ellipsoid factor",
            f"{scale:f} × {ellipsoid:f}",
            f"{factor:f}",
        ),
    ]

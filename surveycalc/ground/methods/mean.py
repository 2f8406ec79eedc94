"""A ground system from the project's own control: the mean of the stations' combined factors."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.ellipsoid import Ellipsoid
from surveycalc.geodesy.numbers import rounded
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Incomplete, Settings
from surveycalc.ground.methods.method import Method, Recomputed, SecondFactor
from surveycalc.ground.methods.origin import PLACING_SETTINGS, origin_checks, placed_system, placing_lacks
from surveycalc.ground.note import ground_system_note
from surveycalc.ground.system import Factor
from surveycalc.working import Step, signed_term

_PLACES = 9
_WORKING_PLACES = 12
_MOST_WORKED = 12
"""With more stations the working shows the first few, and the sum of all."""


def _station_factor(station: Control, unit: Unit) -> tuple[Decimal, Step]:
    title = f"Combined factor at {station.name}"
    if published := station.published_combined:
        return published, Step(title, "as published for the station", "", f"{published:f}")
    assert station.ellipsoid_height_m is not None
    scale = station.published_scale or rounded(station.computed_scale, _WORKING_PLACES)
    radius = rounded(unit.from_meters(station.radius_m), 0)
    height = rounded(unit.from_meters(station.ellipsoid_height_m), 4)
    factor = rounded(scale * radius / (radius + height), _WORKING_PLACES)
    source = "as given"
    if station.geoid and not station.typed.ellipsoid_height:
        source = f"H + N, with N from {station.geoid.source}"
    return factor, Step(
        title,
        "k × R / (R + h)",
        f"{scale:f} × {radius:f} / ({radius:f} {signed_term(f'{height:f}')})",
        f"{factor:f}",
        f"k is {'published' if station.published_scale else 'computed'}. R and h are in {unit.label}; h is {source}.",
    )


def _mean(factors: Sequence[Decimal]) -> Decimal:
    return rounded(sum(factors, Decimal(0)) / len(factors), _PLACES)


def _height_lacks(control: Sequence[Control]) -> list[str]:
    """A station with an elevation is never left out of the mean for want of a geoid height."""
    if not control:
        return ["Add at least one control station with a height."]
    if any(station.elevation_m is not None and not station.combined for station in control):
        return [
            "The geoid height is missing. Give it for the stations or the project, or install a geoid grid."
        ]
    if not any(station.combined for station in control):
        return ["No station has a height. Add elevations or ellipsoid heights."]
    return []


def derive(settings: Settings, zone: Zone, control: Sequence[Control]) -> Derivation:
    if lacks := _height_lacks(control) + placing_lacks(settings):
        raise Incomplete(*lacks)
    used = [station for station in control if station.combined]
    # The factor is that of the working in meters, so that it is the same in every unit. Feet round their
    # heights elsewhere, which about once in 500 tips the last decimal; the meters are then shown.
    factors, steps = zip(*(_station_factor(station, Unit.METER) for station in used), strict=True)
    factor = _mean(factors)
    own_factors, own_steps = zip(
        *(_station_factor(station, Unit(settings.unit)) for station in used), strict=True
    )
    notes = []
    if _mean(own_factors) == factor:
        factors, steps = own_factors, own_steps
    else:
        notes.append(
            "The working is in meters: the mean is so near a half that feet would round it the other way."
        )
    terms = f"({' + '.join(f'{each:f}' for each in factors)})"
    if len(used) > _MOST_WORKED:
        terms = f"{sum(factors, Decimal(0)):f}"
        notes.append(f"The sum is of all {len(used):,} stations; the first {_MOST_WORKED} are worked above.")
    if left_out := [station.name for station in control if not station.combined]:
        notes.append(f"Left out for want of a height: {listed(left_out)}.")
    mean = Step(
        "Project combined factor",
        "mean of the stations' combined factors",
        f"{terms} / {len(factors)}",
        f"{factor:f}",
        " ".join(notes),
    )
    system = placed_system(settings, zone, control, Factor(factor))
    origin = system.origin.name
    return Derivation(
        system=system,
        rule="Mean of the stations' factors",
        steps=[*steps[:_MOST_WORKED], mean],
        basis=[station.name for station in control if station.combined or station.name == origin],
        roles={"reference": origin} if origin else {},
    )


def _combined_again(each: Recomputed, ellipsoid: Ellipsoid) -> float | None:
    """With the radius as the geometric mean of the meridian's and the prime vertical's."""
    station = each.station
    if station.published_combined:
        return float(station.published_combined)
    if station.ellipsoid_height_m is None:
        return None
    e2 = ellipsoid.eccentricity**2
    squeeze = 1 - e2 * np.sin(np.radians(each.latitude)) ** 2
    meridian = ellipsoid.semi_major_m * (1 - e2) / squeeze**1.5
    prime_vertical = ellipsoid.semi_major_m / squeeze**0.5
    radius = np.sqrt(meridian * prime_vertical)
    return float(float(station.published_scale or each.scale) / (1 + station.ellipsoid_height_m / radius))


def second_factor(settings: Settings, derivation: Derivation, basis: Sequence[Recomputed]) -> SecondFactor:
    factors = [_combined_again(each, derivation.system.zone.ellipsoid) for each in basis]
    mean = np.mean([factor for factor in factors if factor])
    # A value that falls on a half may round either way, so one in the last place is allowed.
    return SecondFactor(round(float(mean), _PLACES), tolerance=1.01e-9)


METHOD = Method(
    label="Mean of the control's factors",
    summary="Averages the stations' combined factors, and scales about an origin that you choose.",
    derive=derive,
    checks=origin_checks,
    note=ground_system_note,
    second_factor=second_factor,
    factor_settings=PLACING_SETTINGS,
)

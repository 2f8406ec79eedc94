"""NCDOT's own checks on a localized system."""

from collections.abc import Sequence

from surveycalc.geodesy.lengths import agency_length, length
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control, distance_m, named
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import GroundSystem
from surveycalc.working import Check, verdict

_MOST_SHIFT_M = 1


def largest_shift_m(system: GroundSystem, station: Control) -> float:
    """The larger of a station's differences between localized and grid northing and easting."""
    northing, easting = system.to_ground(station.northing_m, station.easting_m)
    return max(abs(northing - station.northing_m), abs(easting - station.easting_m))


def checks(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[Check]:
    unit = Unit(settings.unit)
    worst = max(control, key=lambda station: largest_shift_m(derivation.system, station))
    shift = largest_shift_m(derivation.system, worst)
    begin, middle, end = (named(control, derivation.roles[role], role) for role in ("begin", "middle", "end"))
    total = distance_m(begin, middle) + distance_m(middle, end)
    share = distance_m(begin, middle) / total if total else 0.5
    could_serve = [station for station in control if not station.typed.adjusted_by]
    if derivation.figures["rule"] == "short":
        counted_twice = middle in (begin, end) and len(derivation.basis) > 2
    else:
        counted_twice = middle in (begin, end) and len(could_serve) > 2
    return [
        verdict(
            f"Localized within {agency_length(_MOST_SHIFT_M, unit, 'NCDOT', 2)} of grid",
            shift < _MOST_SHIFT_M,
            f"The largest difference is {length(shift, unit, 3)}, at {worst.name}: "
            f"{length(abs(_MOST_SHIFT_M - shift), unit, 3)} {'under' if shift < _MOST_SHIFT_M else 'over'} the limit.",
            "Choose a more central Network Reference Station, or divide the project.",
        ),
        verdict(
            "Middle station near the middle",
            0.25 <= share <= 0.75,
            f"{middle.name} is {share:.0%} of the way from {begin.name} to {end.name}; 25% to 75% passes.",
            "Choose a middle station nearer the middle. It need not be the Network Reference Station.",
            "fail" if counted_twice else "warning",
        ),
    ]

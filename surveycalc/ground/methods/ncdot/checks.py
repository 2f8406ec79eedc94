"""NCDOT's own checks on a localized system."""

from collections.abc import Sequence

from surveycalc.geodesy.numbers import fixed
from surveycalc.ground.control import Control, distance_m, named
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import GroundSystem
from surveycalc.working import Check, verdict


def largest_shift_m(system: GroundSystem, station: Control) -> float:
    """The larger of a station's differences between localized and grid northing and easting."""
    northing, easting = system.to_ground(station.northing_m, station.easting_m)
    return max(abs(northing - station.northing_m), abs(easting - station.easting_m))


def checks(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[Check]:
    worst = max(control, key=lambda station: largest_shift_m(derivation.system, station))
    shift = largest_shift_m(derivation.system, worst)
    begin, middle, end = (named(control, derivation.roles[role], role) for role in ("begin", "middle", "end"))
    length = distance_m(begin, middle) + distance_m(middle, end)
    share = distance_m(begin, middle) / length if length else 0.5
    could_serve = [station for station in control if not station.typed.adjusted_by]
    if derivation.figures["rule"] == "short":
        counted_twice = middle in (begin, end) and len(derivation.basis) > 2
    else:
        counted_twice = middle in (begin, end) and len(could_serve) > 2
    return [
        verdict(
            "Localized within 1 m of grid",
            shift < 1,
            f"The largest difference is {fixed(shift, 3)} m, at {worst.name}: "
            f"{fixed(abs(1 - shift), 3)} m {'under' if shift < 1 else 'over'} the limit.",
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

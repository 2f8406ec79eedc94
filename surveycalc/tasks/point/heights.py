"""A point's ellipsoid height or, where that is not known, the range that its county allows."""

import math
from dataclasses import dataclass

import numpy as np

from surveycalc.errors import InputError, at
from surveycalc.formats.table.cells import require_decimal_point
from surveycalc.geodesy.counties.table import County
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.factors import geoid_fault, require_height
from surveycalc.geodesy.geoid import GeoidChoice
from surveycalc.geodesy.numbers import fixed, is_number
from surveycalc.geodesy.units import Length, Unit, parse_length
from surveycalc.ground.place.heights import ABOVE_M, BELOW_M
from surveycalc.ground.place.wording import height_range
from surveycalc.tasks.point.position import Answer, Position, Question
from surveycalc.working import Step, signed_term


@dataclass(frozen=True)
class TypedHeight:
    length: Length | None = None
    is_ellipsoidal: bool = False
    geoid_height_m: float | None = None


@dataclass(frozen=True)
class Height:
    words: str
    """Where the height comes from, or why there is none."""
    ellipsoid_m: float | None = None
    range_m: tuple[float, float] | None = None
    """The lowest and highest ellipsoid height that it could have, where `ellipsoid_m` is not known."""
    lacks: str = ""
    """The input that would give it: "height" or "geoid_height"."""
    steps: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()


def read_height(text: str, unit: Unit | None) -> Length | None:
    """A number in `unit`, or with its own unit after it."""
    if not text:
        return None
    at("The height", require_decimal_point, text)
    if unit is None and is_number(text):
        answers = [Answer(f"{text} {each.label}", {"height_unit": each}) for each in Unit]
        raise Question("Which unit is the height in?", answers, about="height_unit")
    length = at("The height", parse_length, text, unit or Unit.METER)
    if unit and length.unit is not unit:
        raise InputError(f"The height says {length.unit.label}, but {unit.label} are chosen. Change one.")
    at("The height", require_height, length.meters)
    return length


def height_at(
    position: Position, typed: TypedHeight, county: County | None, datum: str, unit: Unit
) -> Height:
    """`unit` is for the county's range of ground."""
    # The counties' geoid heights, like NGS's models, are above NAD 83's ellipsoid alone.
    geoid_range_m = county.geoid_m if county and datum_family(datum) == "NAD 83" else None
    length = typed.length
    if length is None:
        words = "No height is given, so the elevation factor and the combined factor are not known."
        if not (county and county.ground_m and geoid_range_m):
            return Height(words, lacks="height")
        # The county's range comes from a coarse terrain model, which misses summits and gorges.
        low_m = county.ground_m[0] - BELOW_M
        high_m = county.ground_m[1] + ABOVE_M
        words += (
            f" The ranges are for elevations of {height_range(low_m, high_m, unit)}, "
            f"which hold the ground of {county.title} with room to spare."
        )
        return Height(words, range_m=(low_m + geoid_range_m[0], high_m + geoid_range_m[1]), lacks="height")
    given = f"{length.digits:f} {length.unit}"
    if typed.is_ellipsoidal:
        unused = ["The geoid height is not used, as the height is an ellipsoid height."]
        warnings = unused if typed.geoid_height_m is not None else []
        if geoid_range_m:
            warnings += _ground_doubt(length.meters - sum(geoid_range_m) / 2, length.unit, county)
        return Height(f"Ellipsoid height {given}, as given.", length.meters, warnings=tuple(warnings))
    warnings = _ground_doubt(length.meters, length.unit, county)
    found = GeoidChoice(datum, given_m=typed.geoid_height_m).heights(
        np.array([position.latitude]), np.array([position.longitude])
    )
    geoid_m = float(found.heights_m[0])
    if math.isnan(geoid_m):
        words = f"Elevation {given}. There is no geoid height: none is given, and no installed grid covers the point."
        range_m = None
        if county and geoid_range_m:
            low_m, high_m = geoid_range_m
            between = f"{_signed(low_m, 1)} to {_signed(high_m, 1)} m"
            words += f" The ranges are for the geoid heights of {county.title}: {between}."
            range_m = length.meters + low_m, length.meters + high_m
        return Height(words, range_m=range_m, lacks="geoid_height", warnings=tuple(warnings))
    warnings += filter(None, [geoid_fault(geoid_m, position.latitude, position.longitude)])
    source = f"from {found.model_names}" if found.model_names else "as given"
    step = Step(
        "Ellipsoid height",
        "h = H + N, the elevation plus the geoid height",
        f"{fixed(length.meters, 3)} {signed_term(fixed(geoid_m, 3))}",
        f"{fixed(length.meters + geoid_m, 3)} m",
    )
    return Height(
        f"Elevation {given}, with a geoid height of {_signed(geoid_m, 3)} m {source}.",
        length.meters + geoid_m,
        steps=(step,),
        warnings=tuple(warnings),
    )


def _signed(meters: float, places: int) -> str:
    """With a true minus sign, after which a line never breaks."""
    return fixed(meters, places).replace("-", "−")


def _ground_doubt(elevation_m: float, unit: Unit, county: County | None) -> list[str]:
    if not (county and county.ground_m):
        return []
    low_m, high_m = county.ground_m
    if low_m - BELOW_M <= elevation_m <= high_m + ABOVE_M:
        return []
    return [
        f"The ground of {county.title} lies at about {height_range(low_m, high_m, unit)}. "
        "Check the height and its unit."
    ]

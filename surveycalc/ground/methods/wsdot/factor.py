"""WSDOT's combined factor, as its Appendix A worksheet reaches it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from operator import attrgetter

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy import lengths
from surveycalc.geodesy.angles import format_coordinate
from surveycalc.geodesy.numbers import rounded
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.digits import without_zeros
from surveycalc.ground.inputs import Incomplete, Settings
from surveycalc.ground.provenance import LESSER_QUALITIES
from surveycalc.ground.system import Factor, GroundSystem, Offset
from surveycalc.working import Step, signed_term

RADIUS_M = 6_372_000
OFFSET = Offset(Decimal(100_000), Decimal(100_000), Unit.METER)
_COMPUTED_AS = {"elevation": " (h − N)", "ellipsoid_height": " (H + N)", "geoid_height": ""}


@dataclass(frozen=True)
class Range:
    """The least and greatest of a value, and their stations. The manual's "mean" is their midpoint."""

    low: Decimal
    high: Decimal
    low_at: Control
    high_at: Control
    places: int

    @property
    def mean(self) -> Decimal:
        return rounded((self.low + self.high) / 2, self.places)

    @property
    def printed_mean(self) -> str:
        return without_zeros(self.mean)

    def step(self, title: str, unit: str, credit: Callable[[Control], str] = attrgetter("name")) -> Step:
        return Step(
            title,
            "(minimum + maximum) / 2",
            f"({without_zeros(self.low)} {signed_term(without_zeros(self.high))}) / 2",
            f"{self.printed_mean}{unit}",
            f"Minimum at {credit(self.low_at)}, maximum at {credit(self.high_at)}.",
        )

    def answer(self, field: str, credit: Callable[[Control], str] = attrgetter("name")) -> str:
        return (
            f"Minimum {field.replace('_', ' ')}: {credit(self.low_at)}, {_height(self.low_at, field, self.low)}. "
            f"Maximum: {credit(self.high_at)}, {_height(self.high_at, field, self.high)}."
        )


def _with_feet(step: Step, heights: Range, unit: Unit) -> Step:
    if unit is Unit.METER:
        return step
    feet = lengths.length(float(heights.mean), unit, 2)
    return replace(step, note=f"{step.note} This is {feet}; WSDOT's worksheet is in meters.")


def _height(station: Control, field: str, meters: Decimal) -> str:
    """A height as it was entered, and the meters that the factor takes from it."""
    typed = station.typed
    text = f"{without_zeros(meters)} m"
    if not getattr(typed, field):
        return text + _COMPUTED_AS[field]
    length = parse_length(getattr(typed, field), Unit(typed.unit))
    if length.unit is not Unit.METER:
        text = f"{length.digits:f} {length.unit} = {text}"
    elif length.digits == meters:
        text = f"{length.digits:f} m"
    quality = typed.provenance.get(f"{field}_quality")
    return f"{text} ({quality})" if quality in LESSER_QUALITIES else text


def _geoid_credit(station: Control) -> str:
    return station.name if station.has_own_geoid else "the value entered for the project"


def _geoid_working(geoids: Range, control: Sequence[Control]) -> tuple[Step, str]:
    """The step and the answer. One value entered for the project is no station's."""
    title = "Mean geoid height (N)"
    sources = listed(sorted({station.geoid.source for station in control if station.geoid}))
    if any(station.has_own_geoid for station in control):
        answer = f"{geoids.answer('geoid_height', _geoid_credit)} Geoid heights are from {sources}."
        return geoids.step(title, " m", _geoid_credit), answer
    height = f"{geoids.printed_mean} m"
    answer = f"No control point gave a geoid height: {height} was entered ({sources})."
    return Step(title, "as entered for the project", "", height, "No station has its own."), answer


def _range(control: Sequence[Control], value: Callable[[Control], float | None], places: int) -> Range | None:
    known = [(number, s.name, s) for s in control if (number := value(s)) is not None]
    if not known:
        return None
    low, _, low_at = min(known)
    high, _, high_at = max(known)
    return Range(rounded(low, places), rounded(high, places), low_at, high_at, places)


def derive(settings: Settings, zone: Zone, control: Sequence[Control]) -> Derivation:
    latitudes = _range(control, lambda station: station.latitude, 9)
    if latitudes is None or len(control) < 2:
        raise Incomplete("Add at least two control stations: one at each end of the project.")
    scale, scale_steps, scale_figures = _scale_factor(settings, zone, control, latitudes)
    elevation, height_steps, height_figures = _elevation_factor(settings, control)
    factor = rounded(scale * elevation, 8)
    final = Step("Combined factor (CF)", "SF × EF", f"{scale:f} × {elevation:f}", f"{factor:f}")
    return Derivation(
        system=GroundSystem(
            zone, Factor(factor), Unit(settings.unit), Unit.US_FOOT, offset=OFFSET, datum=settings.datum
        ),
        rule="Appendix A",
        steps=[*scale_steps, *height_steps, final],
        basis=[station.name for station in control],
        figures={
            "zone": "North" if zone.state_plane == "4601" else "South",
            "scale_factor": f"{scale:f}",
            "elevation_factor": f"{elevation:f}",
            **scale_figures,
            **height_figures,
        },
    )


def _scale_factor(
    settings: Settings, zone: Zone, control: Sequence[Control], latitudes: Range
) -> tuple[Decimal, list[Step], dict[str, str]]:
    low, high, mean = (
        format_coordinate(float(x), "latitude") for x in (latitudes.low, latitudes.high, latitudes.mean)
    )
    figures = {
        "minimum_latitude": low,
        "maximum_latitude": high,
        "mean_latitude": mean,
        "answer_latitudes": f"Minimum: {latitudes.low_at.name}, {low}. Maximum: {latitudes.high_at.name}, {high}.",
    }
    if settings.scale_from == "latitude":
        at = np.array([float(latitudes.mean)]), np.array([control[0].longitude])
        scale = rounded(zone.projection.scale_and_convergence(*at)[0][0], 8)
        figures["answer_scale_factors"] = "Scale factors were not used: SF is k at the mean latitude."
        step = Step("Scale factor (SF)", "k at the mean latitude", f"k({mean})", f"{scale:f}")
        return scale, [latitudes.step("Mean latitude", "°"), step], figures
    scales = [station.published_scale or rounded(station.computed_scale, 10) for station in control]
    total = sum(scales, Decimal(0))
    scale = rounded(total / len(scales), 8)
    used = "; ".join(
        f"{station.name} {k:f} ({'published' if station.published_scale else 'computed'})"
        for station, k in zip(control, scales, strict=True)
    )
    figures["answer_scale_factors"] = f"Scale factors were used: {used}."
    figures["answer_latitudes"] += " They are for information: SF is the mean of the stations' scale factors."
    terms = f"({' + '.join(f'{k:f}' for k in scales)})" if len(scales) <= 8 else f"{total:f}"
    published = sum(bool(station.published_scale) for station in control)
    note = f"{published} published, {len(scales) - published} computed."
    step = Step(
        "Scale factor (SF)",
        "mean of the stations' scale factors",
        f"{terms} / {len(scales)}",
        f"{scale:f}",
        note,
    )
    return scale, [step], figures


def _elevation_factor(
    settings: Settings, control: Sequence[Control]
) -> tuple[Decimal, list[Step], dict[str, str]]:
    unit = Unit(settings.unit)
    elevations = _range(control, lambda station: station.elevation_m, 4)
    geoids = _range(control, lambda station: station.geoid.height_m if station.geoid else None, 4)
    heights = _range(control, lambda station: station.ellipsoid_height_m, 4)
    # Left to choose, take ellipsoid heights when some station has no other.
    only_ellipsoid = any(s.typed.ellipsoid_height and not s.typed.elevation for s in control)
    if (settings.height_from or ("ellipsoid" if only_ellipsoid else "elevation")) == "ellipsoid":
        if heights is None:
            raise Incomplete("No station has an ellipsoid height. Add them, or use elevations.")
        height = heights.mean
        formula = "R / (R + h)"
        terms = signed_term(heights.printed_mean)
        steps = [_with_feet(heights.step("Mean ellipsoid height (h)", " m"), heights, unit)]
        figures = {
            "height_from": "ellipsoid",
            "mean_ellipsoid_height": heights.printed_mean,
            "answer_heights": "None: ellipsoid heights were used.",
            "answer_ellipsoid": f"Yes. {heights.answer('ellipsoid_height')}",
        }
    else:
        if elevations is None:
            raise Incomplete("No station has an elevation. Add elevations or ellipsoid heights.")
        if geoids is None:
            raise Incomplete(
                "The geoid height is missing. Give it for the stations or the project, or install a geoid grid."
            )
        height = elevations.mean + geoids.mean
        formula = "R / (R + N + H)"
        terms = f"{signed_term(geoids.printed_mean)} {signed_term(elevations.printed_mean)}"
        geoid_step, geoid_answer = _geoid_working(geoids, control)
        steps = [
            _with_feet(elevations.step("Mean elevation (H)", " m"), elevations, unit),
            _with_feet(geoid_step, geoids, unit),
        ]
        figures = {
            "height_from": "elevation",
            "mean_elevation": elevations.printed_mean,
            "mean_geoid_height": geoids.printed_mean,
            "geoid_is_entered": "" if any(station.has_own_geoid for station in control) else "yes",
            "answer_heights": f"{elevations.answer('elevation')} {geoid_answer}",
            "answer_ellipsoid": "No.",
        }
    factor = rounded(RADIUS_M / (RADIUS_M + height), 8)
    figures["elevation_numbers"] = f"{RADIUS_M} / ({RADIUS_M} {terms})"
    steps.append(Step("Elevation factor (EF)", formula, figures["elevation_numbers"], f"{factor:f}"))
    return factor, steps, figures

"""WSDOT's combined factor, as its Appendix A worksheet reaches it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.angles import format_coordinate
from surveycalc.geodesy.numbers import rounded
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Incomplete, Settings
from surveycalc.ground.system import Factor, GroundSystem, Offset
from surveycalc.working import Step, signed_term

RADIUS_M = 6_372_000
OFFSET = Offset(Decimal(100_000), Decimal(100_000), Unit.METER)


@dataclass(frozen=True)
class Range:
    """The least and greatest of a value, and their stations. The manual's "mean" is their midpoint."""

    low: Decimal
    high: Decimal
    low_at: str
    high_at: str
    places: int

    @property
    def mean(self) -> Decimal:
        return rounded((self.low + self.high) / 2, self.places)

    def step(self, title: str, unit: str) -> Step:
        return Step(
            title,
            "(minimum + maximum) / 2",
            f"({self.low:f} {signed_term(f'{self.high:f}')}) / 2",
            f"{self.mean:f}{unit}",
            f"Minimum at {self.low_at}, maximum at {self.high_at}.",
        )

    def answer(self, what: str) -> str:
        return f"Minimum {what}: {self.low_at}, {self.low:f} m. Maximum: {self.high_at}, {self.high:f} m."


def _range(control: Sequence[Control], value: Callable[[Control], float | None], places: int) -> Range | None:
    known = [(number, station.name) for station in control if (number := value(station)) is not None]
    if not known:
        return None
    low, low_at = min(known)
    high, high_at = max(known)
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
        "answer_latitudes": f"Minimum: {latitudes.low_at}, {low}. Maximum: {latitudes.high_at}, {high}.",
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
        terms = signed_term(f"{heights.mean:f}")
        steps = [heights.step("Mean ellipsoid height (h)", " m")]
        figures = {
            "height_from": "ellipsoid",
            "mean_ellipsoid_height": f"{heights.mean:f}",
            "answer_heights": "None: ellipsoid heights were used.",
            "answer_ellipsoid": f"Yes. {heights.answer('ellipsoid height')}",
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
        terms = f"{signed_term(f'{geoids.mean:f}')} {signed_term(f'{elevations.mean:f}')}"
        steps = [elevations.step("Mean elevation (H)", " m"), geoids.step("Mean geoid height (N)", " m")]
        sources = listed(sorted({station.geoid.source for station in control if station.geoid}))
        figures = {
            "height_from": "elevation",
            "mean_elevation": f"{elevations.mean:f}",
            "mean_geoid_height": f"{geoids.mean:f}",
            "answer_heights": f"{elevations.answer('elevation')} {geoids.answer('geoid height')} "
            f"Geoid heights are from {sources}.",
            "answer_ellipsoid": "No.",
        }
    factor = rounded(RADIUS_M / (RADIUS_M + height), 8)
    figures["elevation_numbers"] = f"{RADIUS_M} / ({RADIUS_M} {terms})"
    steps.append(Step("Elevation factor (EF)", formula, figures["elevation_numbers"], f"{factor:f}"))
    return factor, steps, figures

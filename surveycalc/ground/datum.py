"""Computing a project datum from its settings and stations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from surveycalc.errors import InputError, listed
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.counties.table import find_counties
from surveycalc.geodesy.datums import datum_family, datum_name, geoid_model_name
from surveycalc.geodesy.geoid import GeoidChoice, parse_geoid_height
from surveycalc.geodesy.units import Floats
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control, Geoid, StandIn, locate
from surveycalc.ground.control_checks import control_checks
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings, Station
from surveycalc.ground.lines import LineCheck, check_lines, judge_lines
from surveycalc.ground.methods.registry import METHODS, station_settings
from surveycalc.ground.place.checks import place_checks
from surveycalc.ground.place.misreading import county_cure
from surveycalc.ground.second import Comparison, judge_second, recompute
from surveycalc.ground.statements import statements_against_sources
from surveycalc.working import Check, Place, cured_at


@dataclass(frozen=True)
class Assessment:
    lines: list[LineCheck]
    second: list[Comparison]
    checks: list[Check]


def project_zone(settings: Settings) -> Zone:
    """The project's zone, which must suit its method and its datum."""
    zone = find_zone(settings.zone)
    method = METHODS[settings.method]
    if method.zones and zone.state_plane not in method.zones:
        wanted = " or ".join(find_zone(code).label for code in method.zones)
        raise InputError(
            f"The method, {method.label}, is for {wanted}, not {zone.label}. "
            "Elsewhere, use the mean of the control or a custom factor."
        )
    if settings.datum and datum_family(settings.datum) != datum_family(zone.datum):
        raise InputError(f"{zone.label} is defined on {zone.datum}, not on {settings.datum}.")
    return zone


def geoid_choice(settings: Settings) -> GeoidChoice:
    agency = METHODS[settings.method].geoid
    return GeoidChoice(
        project_zone(settings).datum,
        given_m=parse_geoid_height(settings.geoid_height_m),
        model=geoid_model_name(settings.geoid_model),
        fallback_m=agency.height_m if agency else None,
    )


def _stand_in(settings: Settings, stations: Sequence[Station], held: Mapping[str, Geoid]) -> StandIn:
    choice = geoid_choice(settings)

    def with_source(height_m: float, model: str) -> Geoid | None:
        if model:
            return Geoid(round(height_m, 4), f"the {model} grid", model)
        if choice.given_m is not None:
            return Geoid(height_m, f"{settings.geoid_model}, one value for the project".lstrip(", "))
        return METHODS[settings.method].geoid

    def stand_in(latitude: Floats, longitude: Floats) -> list[Geoid | None]:
        found = choice.heights(latitude, longitude)
        return [
            held.get(station.name) or with_source(height_m, model)
            for station, height_m, model in zip(stations, found.heights_m.tolist(), found.models, strict=True)
        ]

    return stand_in


def project_control(
    settings: Settings,
    stations: Sequence[Station],
    places: Sequence[str] = (),
    held: Mapping[str, Geoid] | None = None,
) -> list[Control]:
    """`held` is the geoid heights that a locked factor was made with, which a newer grid must not replace."""
    zone = project_zone(settings)
    stand_in = _stand_in(settings, stations, held or {})
    radius_m = METHODS[settings.method].radius_m
    try:
        control = locate(stations, zone, radius_m=radius_m, stand_in=stand_in, places=places)
    except InputError as error:
        if cure := county_cure(stations, find_counties(settings.counties)):
            raise InputError(*error.problems, cure) from None
        raise
    foreign = [station for station in stations if station.datum and datum_family(station.datum) == "NAD 27"]
    if foreign and datum_family(zone.datum) != "NAD 27":
        raise InputError(
            f"{listed([station.name for station in foreign])}: {datum_name(foreign[0].datum)} positions cannot be "
            f"control in {zone.label}, which is on {zone.datum}. No conversion is exact enough; get them resurveyed."
        )
    return control


def factor_control(settings: Settings, control: Sequence[Control]) -> list[Control]:
    """The stations that may set the factor. A point added from an adjustment may not, unless it is chosen by name."""
    chosen = {settings.value(name).casefold() for name in station_settings()}
    return [s for s in control if not s.typed.adjusted_by or s.name.casefold() in chosen]


def derive(settings: Settings, control: Sequence[Control]) -> Derivation:
    return METHODS[settings.method].derive(
        settings, project_zone(settings), factor_control(settings, control)
    )


def assess(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> Assessment:
    method = METHODS[settings.method]
    system = derivation.system
    lines = check_lines(settings, system, control)
    second = recompute(method, settings, derivation, control)
    checks = [
        *place_checks(method, settings, system, control),
        *cured_at(
            Place.FACTOR_CHOICES, judge_lines(settings, system, control, lines, unscaled=method.unscaled)
        ),
        *cured_at(Place.FACTOR_CHOICES, *method.checks(settings, derivation, control)),
        *control_checks(settings, system.zone, control),
        *statements_against_sources(settings, derivation, control),
        judge_second(second, factor_is_given=method.factor_is_typed),
    ]
    return Assessment(lines, second, checks)

"""Computing a project datum from its settings and stations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.errors import InputError, at, listed
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_family, datum_name, geoid_model_name
from surveycalc.geodesy.factors import GEOID_RANGE_M, require_height
from surveycalc.geodesy.geoid import geoid_heights
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Floats
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control, Geoid, StandIn, locate
from surveycalc.ground.control_checks import control_checks
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings, Station
from surveycalc.ground.lines import LineCheck, check_lines, judge_lines
from surveycalc.ground.methods.registry import METHODS
from surveycalc.ground.second import Comparison, judge_second, recompute
from surveycalc.working import Check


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
            f"The method, {method.label}, is for {wanted}, not {zone.label}. Elsewhere, use a custom factor."
        )
    if settings.datum and datum_family(settings.datum) != datum_family(zone.datum):
        raise InputError(f"{zone.label} is defined on {zone.datum}, not on {settings.datum}.")
    return zone


def _stand_in(settings: Settings, stations: Sequence[Station], held: Mapping[str, Geoid]) -> StandIn:
    """The project's one value; else an installed grid; else the agency's value."""
    given = None
    if settings.geoid_height_m:
        height = float(at("The geoid height", parse_number, settings.geoid_height_m))
        at("The geoid height", require_height, height, GEOID_RANGE_M)
        given = Geoid(height, f"{settings.geoid_model}, one value for the project".lstrip(", "))

    def stand_in(latitude: Floats, longitude: Floats) -> list[Geoid | None]:
        geoids = [given or METHODS[settings.method].geoid] * len(stations)
        if not given and datum_family(project_zone(settings).datum) == "NAD 83":
            heights, models = geoid_heights(latitude, longitude, geoid_model_name(settings.geoid_model))
            for index in np.flatnonzero(models != ""):
                geoids[index] = Geoid(
                    round(float(heights[index]), 4), f"the {models[index]} grid", models[index]
                )
        return [held.get(station.name, geoid) for station, geoid in zip(stations, geoids, strict=True)]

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
    control = locate(
        stations, zone, radius_m=METHODS[settings.method].radius_m, stand_in=stand_in, places=places
    )
    if foreign := [
        s for s in stations if s.datum and datum_family(s.datum) == "NAD 27" != datum_family(zone.datum)
    ]:
        raise InputError(
            f"{listed([station.name for station in foreign])}: {datum_name(foreign[0].datum)} positions cannot be "
            f"control in {zone.label}, which is on {zone.datum}. No conversion is exact enough; get them resurveyed."
        )
    return control


def factor_control(settings: Settings, control: Sequence[Control]) -> list[Control]:
    """The stations that may set the factor. A point added from an adjustment may not, unless it is chosen by name."""
    roles = (settings.reference, settings.begin, settings.middle, settings.end, settings.origin_station)
    chosen = {name.casefold() for name in roles}
    return [s for s in control if not s.typed.adjusted_by or s.name.casefold() in chosen]


def derive(settings: Settings, control: Sequence[Control]) -> Derivation:
    return METHODS[settings.method].derive(
        settings, project_zone(settings), factor_control(settings, control)
    )


def assess(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> Assessment:
    system = derivation.system
    lines = check_lines(settings, system, control)
    second = recompute(settings, derivation, control)
    checks = [
        judge_lines(settings, system, control, lines),
        *METHODS[settings.method].checks(settings, derivation, control),
        *control_checks(settings, system.zone, control),
        judge_second(second),
    ]
    return Assessment(lines, second, checks)

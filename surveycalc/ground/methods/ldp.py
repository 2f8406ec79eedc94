"""A project on a low-distortion projection: grid coordinates are ground coordinates, and the factor is exactly 1."""

from collections.abc import Sequence
from decimal import Decimal

from surveycalc.errors import InputError
from surveycalc.geodesy.datums import REALIZATIONS
from surveycalc.geodesy.factors import ppm
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.proj import definition_doubt
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.crs import zone_parameters
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.method import Method
from surveycalc.ground.system import Factor, GroundSystem
from surveycalc.working import Check, Step, signed_term


def derive(settings: Settings, zone: Zone, control: Sequence[Control]) -> Derivation:
    if zone.state_plane:
        raise InputError(
            f"{zone.label} is a State Plane zone, not a low-distortion projection. Choose one under Zones, "
            "or use a custom factor."
        )
    unit = Unit(settings.unit)
    steps = [Step(name, "as the zone is defined", "", value) for name, value in zone_parameters(zone, unit)]
    steps.append(Step("Factor", "none is applied: the projection itself lies near the ground", "", "1"))
    system = GroundSystem(zone, Factor(Decimal(1)), unit, unit, datum=settings.datum)
    return Derivation(system, "Low-distortion projection", steps, [])


def worst_station_steps(control: Sequence[Control], unit: Unit) -> list[Step]:
    known = [
        (abs(s.computed_scale * s.elevation_factor - 1), index)
        for index, s in enumerate(control)
        if s.elevation_factor
    ]
    if not known:
        return []
    station = control[max(known)[1]]
    scale = fixed(station.computed_scale, 10)
    radius = fixed(unit.from_meters(station.radius_m), 0)
    height = fixed(unit.from_meters(station.ellipsoid_height_m or 0.0), 3)
    result = ppm(float(scale) * float(radius) / (float(radius) + float(height)))
    return [
        Step(
            f"Distortion at {station.name}, the station with the most",
            f"(k × R / (R + h) − 1) × 1,000,000, with R and h in {unit.label}",
            f"({scale} × {radius} / ({radius} {signed_term(height)}) − 1) × 1000000",
            f"{fixed(result, 2)} ppm",
        )
    ]


def checks(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[Check]:
    zone = derivation.system.zone
    found = []
    if doubt := definition_doubt(zone):
        found.append(Check("The zone's definition", "warning", doubt, "Confirm which the project uses."))
    if zone.datum in REALIZATIONS and zone.datum not in ("NAD 83", settings.datum):
        finding = f"The zone is published on {zone.datum}, and the project is on {settings.datum}."
        much = "a meter" if settings.unit == Unit.METER else "3 feet"
        remedy = f"Nothing is transformed, so others' coordinates in this zone may differ by up to {much}."
        found.append(Check("The zone's realization", "warning", finding, remedy))
    return found


def note(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[str]:
    zone = derivation.system.zone
    unit = derivation.system.grid_unit
    lines = [
        "Basis of coordinates",
        f"Coordinates are in a low-distortion projection, in {unit.label}.",
        f"Zone: {zone.label if zone.datum == settings.datum else zone.label.rpartition(' / ')[2]}.",
        f"Horizontal datum: {settings.datum}.",
        *(f"{name}: {value}." for name, value in zone_parameters(zone, unit)),
        "No combined factor is applied: grid distances are used as ground distances.",
        "Bearings are grid bearings of this zone. These are not State Plane coordinates.",
        f"Vertical datum: {settings.vertical_datum}.",
    ]
    return [line.upper() for line in lines]


METHOD = Method(
    label="Low-distortion projection",
    summary="No factor: the zone lies near the ground, so its grid coordinates serve as they are.",
    derive=derive,
    checks=checks,
    note=note,
    second_factor=None,
    unscaled=True,
    on_command_line=False,
)

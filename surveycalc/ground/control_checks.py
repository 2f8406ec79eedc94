"""Checks on the control itself, whatever the method."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.agreement import TypedPositions, worst_gap
from surveycalc.geodesy.datums import datum_name, geoid_model_name, vertical_datum_name
from surveycalc.geodesy.defined_zones import earlier_origin_by_position
from surveycalc.geodesy.factors import ppm
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.spcs83 import foot_fault, usual_foot
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Settings
from surveycalc.working import Check, Place, cured_at, verdict


def control_checks(settings: Settings, zone: Zone, control: Sequence[Control]) -> list[Check]:
    """A check that has nothing to look at says so. Only that of the foot is left out, where all is in meters."""
    checks = [
        *cured_at("unit", _foot(settings, zone, control)),
        *cured_at(Place.CONTROL, _published_factors(control), _one_datum(settings, control)),
        *cured_at(Place.CONTROL, _both_positions(zone, control, Unit(settings.unit))),
    ]
    if control:
        checks += cured_at(Place.CONTROL, _heights(control))
        checks += cured_at("zone", _within_zone(settings, zone, control))
    return checks


def _published_factors(control: Sequence[Control]) -> Check:
    gaps = [
        (ppm(float(s.published_scale) / s.computed_scale), s.name, "scale")
        for s in control
        if s.published_scale
    ]
    gaps += [
        (ppm(float(s.published_combined) / s.computed_scale / s.elevation_factor), s.name, "combined")
        for s in control
        if s.published_combined and s.elevation_factor
    ]
    title = "Published factors within 1 ppm of computed"
    if not gaps:
        if any(station.published_combined for station in control):
            return Check(title, "unchecked", "The stations have no heights to compute from.", "Add them.")
        remedy = "A datasheet or an OPUS report has them."
        return Check(title, "unchecked", "No station has a published factor for this zone.", remedy)
    gap, name, kind = max(gaps, key=lambda entry: abs(entry[0]))
    return verdict(
        title,
        abs(gap) <= 1,
        f"The largest difference is {gap:+.2f} ppm, in the {kind} factor of {name}.",
        "Check that station's factor, zone, height and unit. A forgotten geoid height makes about 5 ppm.",
        "warning" if abs(gap) <= 5 else "fail",
    )


def _one_datum(settings: Settings, control: Sequence[Control]) -> Check:
    spellings: dict[str, Callable[[str], str]] = {
        "datum": datum_name,
        "vertical_datum": vertical_datum_name,
        "geoid_model": geoid_model_name,
    }
    found = []
    mixed = []
    for field, spell in spellings.items():
        users = defaultdict(list)
        labels = [(s.name, getattr(s.typed, field)) for s in control]
        if field == "geoid_model":
            labels += [(s.name, s.geoid.model) for s in control if s.geoid]
        for name, text in [("the project", getattr(settings, field)), *labels]:
            if text:
                users[spell(text)].append(name)
        found += list(users)
        if len(users) > 1:
            mixed.append(
                " against ".join(f"{value} ({listed(names, 3)})" for value, names in users.items()) + "."
            )
    title = "One datum, realization and geoid model"
    if mixed:
        remedy = "Nothing is transformed between them. Get all the control on one, or correct the labels."
        return Check(title, "fail", " ".join(mixed), remedy)
    # A station that states no datum is given the project's, so only one whose source does is a witness.
    typed = [station.typed for station in control]
    if not any(each.datum and (each.pid or each.source or "datum" in each.provenance) for each in typed):
        opening = f"Everything is labeled {listed(found)}, but no" if found else "No"
        finding = f"{opening} station's source states a datum. Coordinates do not show their realization."
        return Check(title, "unchecked", finding, "Confirm the datums against the control's source.")
    return Check(title, "pass", f"Every label, the sources' own among them, says {listed(found)}.")


def _heights(control: Sequence[Control]) -> Check:
    lacking = [station.name for station in control if station.combined is None]
    return verdict(
        "Every station has a height",
        not lacking,
        f"No combined factor can be computed for {listed(lacking)}, so distortion there is not checked."
        if lacking
        else "Each has a height or a published combined factor, so the line check covers them all.",
        "Add the elevation and the geoid height, or the ellipsoid height.",
        "warning",
    )


def _both_positions(zone: Zone, control: Sequence[Control], unit: Unit) -> Check:
    """Where a station has grid and geographic coordinates, they must be one place: this finds the wrong foot."""
    both = [station for station in control if station.typed.northing and station.typed.latitude]
    title = "Grid and geographic coordinates agree"
    if not both:
        finding = (
            "No station has both. They would show the wrong foot, or ground coordinates entered as grid."
        )
        return Check(title, "unchecked", finding, "Add one station's published latitude and longitude.")
    typed = TypedPositions.from_text([(station.typed.latitude, station.typed.longitude) for station in both])
    gap = worst_gap(typed, np.array([s.latitude for s in both]), np.array([s.longitude for s in both]))
    worst = both[gap.index]
    cause = earlier_origin_by_position(
        zone, worst.northing_m, worst.easting_m, typed.latitude[gap.index], typed.longitude[gap.index]
    )
    return verdict(
        title,
        gap.agrees,
        f"They are {length(gap.distance_m, unit, 3)} apart at {worst.name}, "
        f"where their digits allow {length(gap.allowed_m, unit, 3)}. The grid values are used.",
        cause or "Check the zone, the kind of foot, and that the coordinates are grid and not ground.",
    )


def _within_zone(settings: Settings, zone: Zone, control: Sequence[Control]) -> Check:
    unit = Unit(settings.unit)
    points = np.array([station.point for station in control])
    northing = unit.from_meters(points.real)
    easting = unit.from_meters(points.imag)
    warning = place_grid(zone, northing, easting, unit, lambda index: control[index].name).warning
    return verdict(
        "Stations within the zone",
        not warning,
        warning or f"Every station is within the extent of {zone.label}.",
        "Confirm the zone. A project that crosses into the next zone stays on one.",
        "warning",
    )


def _foot(settings: Settings, zone: Zone, control: Sequence[Control]) -> Check | None:
    units = {settings.unit, *(station.typed.unit for station in control if station.on_project_grid)}
    feet = [Unit(unit) for unit in sorted(units) if Unit(unit) is not Unit.METER]
    if not feet:
        return None
    title = "The zone's own foot"
    remedy = "Confirm the unit against the control's source."
    usual = usual_foot(zone)
    if usual is None:
        return Check(title, "unchecked", f"{zone.label} has no foot of its own.", remedy)
    fault = next(filter(None, (foot_fault(zone, foot) for foot in feet)), "")
    return verdict(title, not fault, fault or f"{zone.label} uses {usual.label}.", remedy, "warning")

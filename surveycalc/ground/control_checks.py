"""Checks on the control itself, whatever the method."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.agreement import TypedPositions, worst_gap
from surveycalc.geodesy.datums import datum_name, geoid_model_name, vertical_datum_name
from surveycalc.geodesy.defined_zones import earlier_origin_by_position
from surveycalc.geodesy.factors import geoid_fault, ppm
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.spcs83 import foot_fault, geoid_range_m
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Settings
from surveycalc.working import Check, verdict


def control_checks(settings: Settings, zone: Zone, control: Sequence[Control]) -> list[Check]:
    """A check that has nothing to look at, such as published factors where none are given, is left out."""
    checks = [_foot(settings, zone, control)]
    if control:
        checks += [
            _published_factors(control),
            _one_datum(settings, control),
            _geoid_heights(control),
            _heights(control),
            _both_positions(zone, control),
            _within_zone(settings, zone, control),
        ]
    return [check for check in checks if check]


def _published_factors(control: Sequence[Control]) -> Check | None:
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
        unproven = any(station.published_combined for station in control)
        return (
            Check(title, "unchecked", "The stations have no heights to compute from.", "Add them.")
            if unproven
            else None
        )
    gap, name, kind = max(gaps, key=lambda entry: abs(entry[0]))
    return verdict(
        title,
        abs(gap) <= 1,
        f"The largest difference is {gap:+.2f} ppm, in the {kind} factor of {name}.",
        "Check that station's factor, zone, height and unit. A forgotten geoid height makes about 5 ppm.",
        "warning" if abs(gap) <= 5 else "fail",
    )


def _one_datum(settings: Settings, control: Sequence[Control]) -> Check | None:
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
    if not found:
        return None
    return verdict(
        "One datum, realization and geoid model",
        not mixed,
        " ".join(mixed) or f"Everything is on {listed(found)}.",
        "Nothing is transformed between them. Get all the control on one, or correct the labels.",
    )


def _geoid_heights(control: Sequence[Control]) -> Check | None:
    known = [(s.geoid.height_m, s) for s in control if s.geoid and s.ellipsoid_height_m is not None]
    if not known:
        return None
    title = "Geoid heights have the right sign and unit"
    remedy = "Correct it: h = H + N, and N is negative in the lower 48 states."
    low, lowest = min(known, key=lambda pair: pair[0])
    high, highest = max(known, key=lambda pair: pair[0])
    for height, station in ((low, lowest), (high, highest)):
        if fault := geoid_fault(height, station.latitude, station.longitude):
            return Check(title, "fail", f"{station.name}: {fault}", remedy)
    for height, station in known:
        gap = (station.ellipsoid_height_m or 0) - (station.elevation_m or 0) - height
        if abs(gap) > 1.5:
            return Check(title, "fail", f"{station.name}: h differs from H + N by {gap:+.2f} m.", remedy)
    least, most = geoid_range_m(lowest.latitude, lowest.longitude)
    spread = f"{low:.3f} m" if high - low < 0.0005 else f"{low:.3f} to {high:.3f} m"
    return Check(title, "pass", f"{spread}, within the {least:.0f} to {most:.0f} m found here.")


def _heights(control: Sequence[Control]) -> Check | None:
    if not (lacking := [station.name for station in control if station.combined is None]):
        return None
    return Check(
        "Every station has a height",
        "warning",
        f"No combined factor can be computed for {listed(lacking)}, so distortion there is not checked.",
        "Add the elevation and the geoid height, or the ellipsoid height.",
    )


def _both_positions(zone: Zone, control: Sequence[Control]) -> Check | None:
    """Where a station has grid and geographic coordinates, they must be one place: this finds the wrong foot."""
    both = [station for station in control if station.typed.northing and station.typed.latitude]
    if not both:
        return None
    typed = TypedPositions.from_text([(station.typed.latitude, station.typed.longitude) for station in both])
    gap = worst_gap(typed, np.array([s.latitude for s in both]), np.array([s.longitude for s in both]))
    worst = both[gap.index]
    cause = earlier_origin_by_position(
        zone, worst.northing_m, worst.easting_m, typed.latitude[gap.index], typed.longitude[gap.index]
    )
    return verdict(
        "Grid and geographic coordinates agree",
        gap.agrees,
        f"They are {gap.distance_m:.3f} m apart at {worst.name}, where their digits allow {gap.allowed_m:.3f} m. "
        "The grid values are used.",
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
    fault = next(filter(None, (foot_fault(zone, Unit(unit)) for unit in sorted(units))), "")
    return (
        Check("The zone's own foot", "warning", fault, "Confirm the unit against the control's source.")
        if fault
        else None
    )

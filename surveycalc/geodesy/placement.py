"""Putting points in a zone, and saying what went wrong when they do not belong there."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from surveycalc.errors import InputError, listed
from surveycalc.geodesy.catalog import search_zones
from surveycalc.geodesy.defined_zones import defined_zones, published_on_earlier_origin
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Zone

MARGIN_DEGREES = 1.0
MOST_REPORTED = 5000

Namer = Callable[[int], str]
"""Names the point at an index in a message: "Row 14", or "Station R-2120-8"."""


@dataclass(frozen=True)
class Placed:
    """Points in both forms, none of them more than 1° outside the zone."""

    latitude: Floats
    longitude: Floats
    northing_m: Floats
    easting_m: Floats
    degrees_outside: Floats
    warning: str
    would_fit_otherwise: bool = False
    """Whether points that are a little outside would be inside with another unit, order, sign, origin or zone."""


@dataclass(frozen=True)
class _Advice:
    """What may have put points outside their zone."""

    sentences: list[str]
    would_fit: bool = False


def place_grid(zone: Zone, northing: Floats, easting: Floats, unit: Unit, name: Namer) -> Placed:
    northing_m = unit.to_meters(northing)
    easting_m = unit.to_meters(easting)
    latitude, longitude, outside = _locate(zone, northing_m, easting_m)
    sample = _sample_outside(outside)
    would_fit = False
    if len(sample):
        advice = _grid_advice(zone, northing[sample], easting[sample], unit)
        warning = _refuse_or_warn(zone, outside, lambda index: f"{name(index)}, northing and easting", advice)
        would_fit = advice.would_fit
    else:
        warning = published_on_earlier_origin(zone, northing_m, easting_m)
    return Placed(
        latitude=latitude,
        longitude=longitude,
        northing_m=northing_m,
        easting_m=easting_m,
        degrees_outside=outside,
        warning=warning,
        would_fit_otherwise=would_fit,
    )


def place_geographic(zone: Zone, latitude: Floats, longitude: Floats, name: Namer) -> Placed:
    outside = zone.extent.degrees_outside(latitude, longitude)
    sample = _sample_outside(outside)
    warning = ""
    would_fit = False
    if len(sample):
        advice = _geographic_advice(zone, latitude[sample], longitude[sample])
        warning = _refuse_or_warn(
            zone, outside, lambda index: f"{name(index)}, latitude and longitude", advice
        )
        would_fit = advice.would_fit
    northing_m, easting_m = zone.projection.to_grid(latitude, longitude)
    return Placed(
        latitude=latitude,
        longitude=longitude,
        northing_m=northing_m,
        easting_m=easting_m,
        degrees_outside=outside,
        warning=warning,
        would_fit_otherwise=would_fit,
    )


def is_within_extent(
    zone: Zone, northing_m: Floats, easting_m: Floats, margin_degrees: float = MARGIN_DEGREES
) -> bool:
    """With the usual margin, whether `place_grid` would accept every point."""
    _, _, outside = _locate(zone, northing_m, easting_m)
    return bool((outside <= margin_degrees).all())


def _locate(zone: Zone, northing_m: Floats, easting_m: Floats) -> tuple[Floats, Floats, Floats]:
    with np.errstate(all="ignore"):
        latitude, longitude = zone.projection.to_geographic(northing_m, easting_m)
        outside = zone.extent.degrees_outside(latitude, longitude)
        # A transverse Mercator repeats itself round the globe, so a huge northing can land in the zone.
        center_north, center_east = zone.projection.to_grid(*zone.extent.center)
        outside[np.abs(northing_m - center_north) + np.abs(easting_m - center_east) > 3e7] = np.inf
    return latitude, longitude, outside


def _sample_outside(outside: Floats) -> NDArray[np.intp]:
    """The indexes of up to 50 points outside the zone, from those far outside if there are any."""
    far = np.flatnonzero(outside > MARGIN_DEGREES)
    return far[:50] if len(far) else np.flatnonzero(outside > 0)[:50]


def _refuse_or_warn(zone: Zone, outside: Floats, name: Namer, advice: _Advice) -> str:
    """Refuse the points that are far outside; return a warning about those that are a little outside."""
    cure = " ".join(advice.sentences)
    far = np.flatnonzero(outside > MARGIN_DEGREES)
    if len(far):
        problems = []
        for index in far[:MOST_REPORTED].tolist():
            how_far = f"{outside[index]:.1f}°" if np.isfinite(outside[index]) else "far"
            problems.append(f"{name(index)}: {how_far} outside {zone.label}.")
        if len(far) > MOST_REPORTED:
            problems.append(f"{len(far) - MOST_REPORTED:,} more points are outside the zone.")
        raise InputError(*problems, cure or "Check the zone, the unit and the digits.")
    count = np.count_nonzero(outside > 0)
    others = f", and {count - 1:,} more points are outside it too" if count > 1 else ""
    worst = int(np.argmax(outside))
    return f"{name(worst)}: {outside[worst]:.2f}° outside {zone.label}{others}. {cure}".strip()


def _grid_advice(zone: Zone, northing: Floats, easting: Floats, unit: Unit) -> _Advice:
    def fits(candidate: Zone, north: Floats, east: Floats, given: Unit) -> bool:
        _, _, outside = _locate(candidate, given.to_meters(north), given.to_meters(east))
        return not outside.any()

    if np.abs([northing, easting]).max() <= 180:
        return _Advice(['They look like degrees: head those columns "latitude" and "longitude".'])
    defined = defined_zones().get(zone.code)
    if defined and defined.earlier and fits(defined.earlier, northing, easting, unit):
        return _Advice([f"The coordinates would fit {defined.earlier_words}"], would_fit=True)
    other = Unit.US_FOOT if unit is Unit.METER else Unit.METER
    other_name = "feet (usft or ift)" if unit is Unit.METER else "meters (m)"
    cures = []
    if fits(zone, easting, northing, unit):
        cures.append("The coordinates would fit with northing and easting swapped.")
    if fits(zone, northing, easting, other):
        cures.append(f"The coordinates would fit if the unit were {other_name}.")
    if not cures and fits(zone, easting, northing, other):
        cures.append(f"The coordinates would fit with northing and easting swapped, in {other_name}.")
    # Most coordinates fit some distant zone by chance. Such zones are named only if nothing else fits.
    degrees_away = {
        known.label: float(zone.extent.degrees_outside(*known.extent.center)[0])
        for known in search_zones("")
        if fits(known, northing, easting, unit)
    }
    labels = sorted(degrees_away, key=lambda label: degrees_away[label])
    if cures:
        labels = [label for label in labels if degrees_away[label] < 3]
    if labels:
        cures.append(f"They would fit another zone as they are: {listed(labels)}.")
    return _Advice(cures, would_fit=bool(cures))


def _geographic_advice(zone: Zone, latitude: Floats, longitude: Floats) -> _Advice:
    if not zone.extent.degrees_outside(latitude, -longitude).any():
        cure = "The longitude would fit with the other sign: west longitudes are negative, or marked W."
        return _Advice([cure], would_fit=True)
    if not zone.extent.degrees_outside(longitude, latitude).any():
        return _Advice(["The coordinates would fit with latitude and longitude swapped."], would_fit=True)
    labels = [
        known.label
        for known in search_zones("")
        if not known.extent.degrees_outside(latitude[:1], longitude[:1])[0]
    ]
    if labels:
        return _Advice([f"That position is in another zone: {listed(labels)}."])
    return _Advice([])

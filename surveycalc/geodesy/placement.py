"""Putting points in a zone, and saying what went wrong when they do not belong there."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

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


def place_grid(zone: Zone, northing: Floats, easting: Floats, unit: Unit, name: Namer) -> Placed:
    northing_m = unit.to_meters(northing)
    easting_m = unit.to_meters(easting)
    latitude, longitude, outside = _locate(zone, northing_m, easting_m)
    warning = _judge(
        zone,
        outside,
        lambda index: f"{name(index)}, northing and easting",
        lambda at: list(_grid_cures(zone, northing[at], easting[at], unit)),
    )
    warning = warning or published_on_earlier_origin(zone, northing_m, easting_m)
    return Placed(latitude, longitude, northing_m, easting_m, outside, warning)


def place_geographic(zone: Zone, latitude: Floats, longitude: Floats, name: Namer) -> Placed:
    outside = zone.extent.degrees_outside(latitude, longitude)
    warning = _judge(
        zone,
        outside,
        lambda index: f"{name(index)}, latitude and longitude",
        lambda at: list(_geographic_cures(zone, latitude[at], longitude[at])),
    )
    return Placed(latitude, longitude, *zone.projection.to_grid(latitude, longitude), outside, warning)


def _locate(zone: Zone, northing_m: Floats, easting_m: Floats) -> tuple[Floats, Floats, Floats]:
    with np.errstate(all="ignore"):
        latitude, longitude = zone.projection.to_geographic(northing_m, easting_m)
        outside = zone.extent.degrees_outside(latitude, longitude)
        # A transverse Mercator repeats itself round the globe, so a huge northing can land in the zone.
        center_north, center_east = zone.projection.to_grid(*zone.extent.center)
        outside[np.abs(northing_m - center_north) + np.abs(easting_m - center_east) > 3e7] = np.inf
    return latitude, longitude, outside


def _judge(zone: Zone, outside: Floats, name: Namer, cures: Callable[[list[int]], list[str]]) -> str:
    """Refuse the points that are far outside; return a warning about those that are a little outside."""
    far = np.flatnonzero(outside > MARGIN_DEGREES)
    near = np.flatnonzero(outside > 0)
    if not len(near):
        return ""
    cure = " ".join(cures([int(index) for index in (far if len(far) else near)[:50]]))
    if len(far):
        problems = [
            f"{name(int(index))}: "
            + (f"{outside[index]:.1f}°" if np.isfinite(outside[index]) else "far")
            + f" outside {zone.label}."
            for index in far[:MOST_REPORTED]
        ]
        if len(far) > MOST_REPORTED:
            problems.append(f"{len(far) - MOST_REPORTED:,} more points are outside the zone.")
        raise InputError(*problems, cure or "Check the zone, the unit and the digits.")
    others = f", and {len(near) - 1:,} more points are outside it too" if len(near) > 1 else ""
    worst = int(np.argmax(outside))
    return f"{name(worst)}: {outside[worst]:.2f}° outside {zone.label}{others}. {cure}".strip()


def _grid_cures(zone: Zone, northing: Floats, easting: Floats, unit: Unit) -> Iterator[str]:
    def fits(candidate: Zone, north: Floats, east: Floats, given: Unit) -> bool:
        return not _locate(candidate, given.to_meters(north), given.to_meters(east))[2].any()

    if np.abs([northing, easting]).max() <= 180:
        yield 'They look like degrees: head those columns "latitude" and "longitude".'
        return
    if (
        (defined := defined_zones().get(zone.code))
        and defined.earlier
        and fits(defined.earlier, northing, easting, unit)
    ):
        yield f"The coordinates would fit {defined.earlier_words}"
        return
    other = Unit.US_FOOT if unit is Unit.METER else Unit.METER
    other_name = "feet (usft or ift)" if unit is Unit.METER else "meters (m)"
    cures = []
    if fits(zone, easting, northing, unit):
        cures.append("The coordinates would fit with northing and easting swapped.")
    if fits(zone, northing, easting, other):
        cures.append(f"The coordinates would fit if the unit were {other_name}.")
    if not cures and fits(zone, easting, northing, other):
        cures.append(f"The coordinates would fit with northing and easting swapped, in {other_name}.")
    yield from cures
    # Most coordinates fit some zone far away by chance, so the nearest come first and speak alone.
    apart = {
        known.label: float(zone.extent.degrees_outside(*known.extent.center)[0])
        for known in search_zones("")
        if fits(known, northing, easting, unit)
    }
    nearby = [label for label in sorted(apart, key=apart.__getitem__) if apart[label] < 3 or not cures]
    if nearby:
        yield f"They would fit another zone as they are: {listed(nearby)}."


def _geographic_cures(zone: Zone, latitude: Floats, longitude: Floats) -> Iterator[str]:
    if not zone.extent.degrees_outside(latitude, -longitude).any():
        yield "The longitude would fit with the other sign: west longitudes are negative, or marked W."
    elif not zone.extent.degrees_outside(longitude, latitude).any():
        yield "The coordinates would fit with latitude and longitude swapped."
    else:
        first = latitude[:1], longitude[:1]
        if labels := [
            known.label for known in search_zones("") if not known.extent.degrees_outside(*first)[0]
        ]:
            yield f"That position is in another zone: {listed(labels)}."

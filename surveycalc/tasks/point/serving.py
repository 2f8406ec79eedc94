"""The zones that serve a point."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from surveycalc.geodesy.catalog import state_name
from surveycalc.geodesy.counties.table import County, titles
from surveycalc.geodesy.counties.zones import zones_of_county
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.nearby import area_of_use, low_distortion_zones
from surveycalc.geodesy.spcs83 import zones_at
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone


@dataclass(frozen=True)
class Serving:
    zone: Zone
    reason: str
    is_own: bool
    """Whether it serves the point's own county, and not only a neighbor."""


def _letters(text: str) -> str:
    return re.sub("[^a-z]", "", text.casefold())


def _is_registered_for(zone: Zone, county: County) -> bool:
    """EPSG's boxes overlap, so its words decide: "… - Iowa - counties of Clay; Dickinson"."""
    _, state, area = area_of_use(zone).split(" - ", 2)
    if state != state_name(county.state):
        return False
    if not re.search(r"\bcount(y|ies)\b", area):
        return True
    names = re.split(r"[;,]| and | - |\bcounties of\b|\bcount(?:y|ies)\b", area)
    return _letters(county.name) in map(_letters, names)


def zones_serving(latitude: float, longitude: float, counties: Sequence[County]) -> list[Serving]:
    """`counties` are the point's own, then any that are so near that it could be in them."""
    place = Extent(latitude, latitude, longitude, longitude)
    registered = [
        zone
        for zone in low_distortion_zones(place, Unit.US_FOOT)
        if zone.code not in defined_zones() and zone.extent.holds(latitude, longitude)
    ]
    found: dict[str, Serving] = {}
    if not (counties and counties[0].zones):  # Alaska's zones follow meridians, and the sea has no county
        for entry in zones_at(latitude, longitude):
            found[entry.zone.code] = Serving(entry.zone, "State Plane, by the zone's extent", is_own=True)
    zones = {
        county: [*zones_of_county(county), *(zone for zone in registered if _is_registered_for(zone, county))]
        for county in counties
    }
    for county in counties:
        for zone in zones[county]:
            is_own = county is counties[0]
            served = [county] if is_own else [each for each in counties if zone in zones[each]]
            kind = "State Plane" if zone.state_plane else "Low-distortion"
            found.setdefault(zone.code, Serving(zone, f"{kind}, for {titles(served)}", is_own))
    return list(found.values())

"""The published low-distortion zones at a place: our own, and those in PROJ's copy of the EPSG database."""

import re
from functools import cache

from pyproj.database import CRSInfo, query_crs_info
from pyproj.enums import PJType

from surveycalc.geodesy.angles import parse_coordinate
from surveycalc.geodesy.catalog import search_zones
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.proj import zone_from_crs
from surveycalc.geodesy.spcs83 import zones_at
from surveycalc.geodesy.units import MILE_M, Unit
from surveycalc.geodesy.zones import Zone, is_wkt

REACH_M = 6 * MILE_M
"""NDDOT maps each zone this far beyond its boundary, for projects near one."""

# EPSG does not mark a system as low-distortion, so they are known by name.
_SYSTEMS = re.compile(
    r"NAD83\(2011\) / ((?:IaRCS|InGCS|KS RCS|WISCRS|RMTCRS|PCCS|NCRS|ICS83|Oregon .* zone|San Francisco CS13"
    r"|Adjusted Jackson).*?)(?: \((?:m|ft|ftUS)\))?"
)


@cache
def _registered() -> list[CRSInfo]:
    return [info for info in query_crs_info("EPSG", PJType.PROJECTED_CRS) if _SYSTEMS.fullmatch(info.name)]


@cache
def registered_zones() -> dict[str, tuple[Extent, list[str]]]:
    """Each zone's extent and its EPSG codes, one for each unit, by name."""
    zones: dict[str, tuple[Extent, list[str]]] = {}
    for info in _registered():
        if (match := _SYSTEMS.fullmatch(info.name)) and (area := info.area_of_use):
            extent = Extent(area.south, area.north, area.west, area.east)
            zones.setdefault(match[1], (extent, []))[1].append(f"EPSG:{info.code}")
    return zones


def low_distortion_zones(place: Extent, unit: Unit | None = None) -> list[Zone]:
    """Those whose extent comes within 6 miles of a box. With a unit, each in the variant that suits it best."""
    found = [entry.zone for entry in defined_zones().values() if entry.zone.extent.gap_m(place) <= REACH_M]
    for extent, codes in registered_zones().values():
        if extent.gap_m(place) <= REACH_M:
            variants = [zone_from_crs(code) for code in codes]
            best = min(variants, key=lambda zone: (zone.unit is not unit, zone.unit is Unit.METER))
            found += [best] if unit else variants
    return found


def area_of_use(zone: Zone) -> str:
    """EPSG's words for where one of its low-distortion zones serves: country, state and area, with dashes between."""
    area = next(info.area_of_use for info in _registered() if f"EPSG:{info.code}" == zone.code)
    assert area is not None
    return str(area.name)


def zones_near(latitude: str, longitude: str) -> list[Zone]:
    """State Plane and low-distortion zones for a typed position."""
    north = parse_coordinate(latitude, "latitude")
    east = parse_coordinate(longitude, "longitude")
    state_plane = [entry.zone for entry in zones_at(north, east)]
    return state_plane + low_distortion_zones(Extent(north, north, east, east))


def nad27_codes(zone: Zone) -> str:
    """The NAD 27 zone of the same name, as a hint; nothing where there is none."""
    wanted = f"NAD27 / {zone.name}".casefold()
    found = (info for info in query_crs_info("EPSG", PJType.PROJECTED_CRS) if info.name.casefold() == wanted)
    return ", ".join(f"EPSG:{info.code} is {info.name}" for info in found)


def all_zones_called(text: str) -> list[Zone]:
    """What `search_zones` finds, and EPSG's low-distortion zones of that state or, failing that, of that name or county."""
    found = search_zones(text)
    wanted = set(re.findall(r"\w+", text.casefold()))
    is_code = ":" in text or (bool(found) and text.strip().isdecimal())
    if not wanted or is_code or is_wkt(text):
        return found
    for info in _registered():
        assert info.area_of_use is not None
        state = set(str(info.area_of_use.name).split(" - ")[1].casefold().split())
        words = set(re.findall(r"\w+", f"{info.name} {info.area_of_use.name}".casefold()))
        if wanted == state or (wanted <= words and not any(zone.state_plane for zone in found)):
            found.append(zone_from_crs(f"EPSG:{info.code}"))
    return found

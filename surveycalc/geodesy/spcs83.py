"""The 125 zones of the State Plane Coordinate System of 1983.

`spcs83.csv` has each zone's defining constants, in meters and with the scale as NGS's exact ratio. Extents
are EPSG's. The geoid range is that of EGM96 over the extent, widened by 4 m to cover NGS's hybrid models.
"""

import csv
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from surveycalc.geodesy.conformal import Conformal, Lambert, ObliqueMercator, TransverseMercator
from surveycalc.geodesy.ellipsoid import GRS80
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone

_PROJECTION_NAMES = {
    "lambert": "Lambert conformal conic",
    "transverse": "transverse Mercator",
    "oblique": "oblique Mercator",
}
_INTERNATIONAL_FOOT_STATES = {"AZ", "MI", "MT", "ND", "OR", "SC"}
STATES_WITHOUT_A_FOOT = ("AK", "GU", "HI", "PR", "VI")
"""Where coordinates are in meters as often as in feet."""
_ALASKA_AZIMUTH = 360 + math.degrees(math.atan(-3 / 4))


@dataclass(frozen=True)
class StatePlaneZone:
    zone: Zone
    state: str
    geoid_range_m: tuple[float, float]


def _degrees(text: str) -> float:
    whole, minutes = text.split()
    return math.copysign(abs(int(whole)) + int(minutes) / 60, int(whole))


def _projection(row: dict[str, str]) -> Conformal:
    origin = _degrees(row["latitude"]), _degrees(row["longitude"])
    false_origin = float(row["false_northing_m"]), float(row["false_easting_m"])
    if row["kind"] == "lambert":
        parallels = _degrees(row["south_parallel"]), _degrees(row["north_parallel"])
        return Lambert.from_parallels(GRS80, parallels, origin, false_origin)
    scale = 1 - 1 / int(row["scale_ratio"]) if row["scale_ratio"] else 1
    if row["kind"] == "transverse":
        return TransverseMercator(GRS80, *origin, scale, *false_origin)
    return ObliqueMercator(
        GRS80, *origin, scale, *false_origin, azimuth=_ALASKA_AZIMUTH, skew=_ALASKA_AZIMUTH
    )


@cache
def state_plane_zones() -> dict[str, StatePlaneZone]:
    zones = {}
    for row in csv.DictReader(Path(__file__).with_suffix(".csv").read_text("utf-8").splitlines()):
        zone = Zone(
            code=row["code"],
            name=row["name"],
            projection_name=_PROJECTION_NAMES[row["kind"]],
            projection=_projection(row),
            ellipsoid=GRS80,
            extent=Extent(*(float(row[side]) for side in ("south", "north", "west", "east"))),
            crs=f"EPSG:{row['epsg']}",
            datum="NAD 83",
            state_plane=row["code"],
        )
        geoid_range = float(row["geoid_low_m"]), float(row["geoid_high_m"])
        zones[zone.code] = StatePlaneZone(zone, row["state"], geoid_range)
    return zones


def zones_at(latitude: float, longitude: float) -> list[StatePlaneZone]:
    """The zones whose extent holds a point."""
    return [entry for entry in state_plane_zones().values() if entry.zone.extent.holds(latitude, longitude)]


def geoid_range_m(latitude: float, longitude: float) -> tuple[float, float]:
    """The geoid heights that are possible at a place; outside the zones, the whole earth's."""
    ranges = [(-110.0, 90.0), *(entry.geoid_range_m for entry in zones_at(latitude, longitude))]
    return max(low for low, _ in ranges), min(high for _, high in ranges)


def usual_foot(zone: Zone) -> Unit | None:
    """The foot of the zone's definition or, failing that, of its state."""
    if zone.unit not in (None, Unit.METER):
        return zone.unit
    if not zone.state_plane:
        return None
    return (
        Unit.INTERNATIONAL_FOOT
        if state_plane_zones()[zone.state_plane].state in _INTERNATIONAL_FOOT_STATES
        else Unit.US_FOOT
    )


def foot_fault(zone: Zone, unit: Unit) -> str:
    """Why this foot is probably the wrong one for the zone."""
    usual = usual_foot(zone)
    if unit is Unit.METER or usual is None or usual is unit:
        return ""
    return f"{zone.label} uses {usual.label}, not {unit.label}. The two differ by 2 ft in every million."

"""What a county proposes for a new project. The user sees each value before it is used."""

from collections.abc import Sequence
from dataclasses import dataclass

from surveycalc.errors import listed
from surveycalc.geodesy.counties.table import County, titles
from surveycalc.geodesy.counties.zones import zones_of_county
from surveycalc.geodesy.spcs83 import usual_foot, zones_at
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.methods.registry import METHODS

_DATUMS = {
    "AS": ("NAD 83(PA11)", "ASVD 02"),
    "GU": ("NAD 83(MA11)", "GUVD 04"),
    "HI": ("NAD 83(PA11)", ""),
    "MP": ("NAD 83(MA11)", "NMVD 03"),
    "PR": ("NAD 83(2011)", "PRVD 02"),
    "VI": ("NAD 83(2011)", "VIVD 09"),
}
"""Hawaii's elevations are on local tidal datums, so none is proposed."""
_USUAL_DATUMS = ("NAD 83(2011)", "NAVD 88")
_WITHOUT_A_FOOT = ("AK", "GU", "HI", "PR", "VI")
"""Where coordinates are in meters as often as in feet, the unit is left to the user."""


@dataclass(frozen=True)
class Proposal:
    values: dict[str, str]
    """By the name of each setting. The zone is given by its label."""
    explanation: str


def _zones(counties: Sequence[County]) -> list[Zone]:
    """A low-distortion zone comes first, where the state has adopted them."""
    zones = [zone for county in counties for zone in zones_of_county(county)]
    if not zones:
        zones = [entry.zone for entry in zones_at(counties[0].latitude, counties[0].longitude)]
    return sorted({zone.code: zone for zone in zones}.values(), key=lambda zone: bool(zone.state_plane))


def _method(zone: Zone) -> str:
    """The agency's own, where the zone has one."""
    if not zone.state_plane:
        return "ldp"
    return next((name for name, method in METHODS.items() if zone.state_plane in method.zones), "mean")


def propose(counties: Sequence[County]) -> Proposal:
    state = counties[0].state
    datum, vertical_datum = _DATUMS.get(state, _USUAL_DATUMS)
    values = {"datum": datum, "vertical_datum": vertical_datum}
    explanation = f"Proposed for {titles(counties)}. Hold each against the source of your control."
    if zones := _zones(counties):
        zone = zones[0]
        method = _method(zone)
        foot: Unit | None = None if state in _WITHOUT_A_FOOT else usual_foot(zone)
        values |= {**METHODS[method].suggested, "method": method, "zone": zone.label, "unit": foot or ""}
        if others := [each.label for each in zones[1:]]:
            explanation += f" The zone could also be {listed(others)}."
    return Proposal({name: str(value) for name, value in values.items() if value}, explanation)

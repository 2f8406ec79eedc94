"""The zones that serve a county."""

from surveycalc.geodesy.counties.table import County
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.spcs83 import state_plane_zones
from surveycalc.geodesy.zones import Zone


def zones_of_county(county: County) -> list[Zone]:
    """Its State Plane zones, then its low-distortion zones."""
    state_plane = [state_plane_zones()[code].zone for code in county.zones]
    defined = [
        entry.zone
        for entry in defined_zones().values()
        if entry.state == county.state and county.name in entry.counties
    ]
    return state_plane + defined


def zones_of_state(state: str) -> list[Zone]:
    entries = [entry.zone for entry in state_plane_zones().values() if entry.state == state]
    return entries + [entry.zone for entry in defined_zones().values() if entry.state == state]

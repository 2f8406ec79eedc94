"""The heights with which a network's lines are reduced to the grid."""

from collections.abc import Mapping
from statistics import fmean

from surveycalc.errors import at, listed
from surveycalc.geodesy.factors import require_height
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.traverse.grid_lines import Grid
from surveycalc.traverse.network import Network


def observed_stations(network: Network) -> set[str]:
    return {name for observation in network.observations for name in (observation.at, observation.to)}


def grid_with_heights(
    network: Network,
    zone: Zone,
    unit: Unit,
    *,
    elevations_m: Mapping[str, float],
    geoid_height_m: float,
    usual_elevation_m: float | None = None,
) -> Grid:
    """A station without an elevation takes the usual one, by default the others' mean. The network's notes say so."""
    usual = fmean(elevations_m.values()) if usual_elevation_m is None else usual_elevation_m
    for elevation in (usual, *elevations_m.values()):
        at("An elevation", require_height, elevation, unit)
    if lacking := sorted(observed_stations(network) - elevations_m.keys()):
        which = "the mean of the others" if usual_elevation_m is None else "the one given"
        network.notes.append(
            f"{listed(lacking)}: no elevation is known, so {which} is used, {unit.from_meters(usual):.1f} {unit}."
        )
    heights_m = {name: elevation + geoid_height_m for name, elevation in elevations_m.items()}
    return Grid(zone, heights_m, usual + geoid_height_m)

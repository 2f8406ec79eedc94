"""The map of where a zone serves."""

from surveycalc.geodesy.counties.table import County, all_counties
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.tasks.maps.scene import Line, Scene, county_paths


def _counties(zone: Zone) -> list[County]:
    counties = all_counties().values()
    if defined := defined_zones().get(zone.code):
        return [each for each in counties if each.state == defined.state and each.name in defined.counties]
    return [county for county in counties if zone.state_plane in county.zones]


def zone_scene(zone: Zone, unit: Unit) -> Scene:
    """Its counties shaded, where they are known, within the box of its extent."""
    box = zone.extent
    south, north, west, east = box.south, box.north, box.west, box.west + box.width
    corners = [[south, west], [north, west], [north, east], [south, east], [south, west]]
    return Scene(
        description=f"Map of the extent of {zone.name}",
        is_metric=unit is Unit.METER,
        bounds=[[south, west], [north, east]],
        points=[],
        lines=[Line(path=corners, style="limits")],
        shaded=county_paths(_counties(zone), (west + east) / 2),
    )

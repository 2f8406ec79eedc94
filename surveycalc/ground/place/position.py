"""Whether the stations and the zone are the county's."""

from collections.abc import Sequence

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.counties.outlines import distance_outside_m
from surveycalc.geodesy.counties.table import County, titles
from surveycalc.geodesy.counties.zones import zones_of_county
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.lengths import far
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.place.misreading import NEAR_M, county_cure
from surveycalc.ground.place.wording import ASK_COUNTY, where
from surveycalc.working import Check, Place, verdict

IN_COUNTY = "Stations in or near the county"


def positions(control: Sequence[Control]) -> tuple[Floats, Floats]:
    return np.array([s.latitude for s in control]), np.array([s.longitude for s in control])


def stations_in_county(control: Sequence[Control], counties: Sequence[County], unit: Unit) -> Check:
    if not control:
        return Check(IN_COUNTY, "unchecked", "There is no station.", "Add a control station.", Place.CONTROL)
    latitude, longitude = positions(control)
    if not counties:
        finding = f"No county is named. The stations land {where(latitude, longitude)}."
        return Check(IN_COUNTY, "unchecked", finding, ASK_COUNTY)
    distances = distance_outside_m(counties, latitude, longitude)
    farthest = int(np.argmax(distances))
    limit = f"up to {far(NEAR_M, unit)} outside passes"
    if distances[farthest] == 0:
        return Check(IN_COUNTY, "pass", f"Every station is in {titles(counties)}; {limit}.")
    margin = (
        f"{control[farthest].name} is {far(distances[farthest], unit)} outside {titles(counties)}; {limit}."
    )
    outside = np.flatnonzero(distances > NEAR_M)
    if not len(outside):
        return Check(IN_COUNTY, "pass", f"{margin} No station is farther.")
    strays = [control[index] for index in outside.tolist()]
    landing = where(latitude[outside], longitude[outside])
    cure = county_cure([station.typed for station in strays], counties)
    if len(strays) == len(control):
        remedy = "Check the county, the zone and the unit, and that these are not ground coordinates with an offset."
        return Check(IN_COUNTY, "fail", f"The stations land {landing}. {margin}", cure or remedy)
    names = listed([station.name for station in strays], 3)
    return Check(
        IN_COUNTY,
        "fail" if cure else "warning",
        f"{names} {'lands' if len(strays) == 1 else 'land'} {landing}. {margin}",
        cure or "Check the digits against the source. If the project reaches that county, name it too.",
        Place.CONTROL,
    )


def zone_of_county(zone: Zone, counties: Sequence[County]) -> Check:
    """Control that is given by latitude and longitude lands in its county whatever the zone."""
    title = "The zone is the county's"
    if not counties:
        return Check(title, "unchecked", "No county is named.", ASK_COUNTY)
    code = zone.state_plane or zone.code
    own = {each.code: each for county in counties for each in zones_of_county(county)}
    has_list_of_counties = zone.state_plane or code in defined_zones()
    if not (own and has_list_of_counties):
        finding = f"Nothing at hand says whether {zone.label} is meant for {titles(counties)}."
        return Check(title, "unchecked", finding, "Confirm it against the zone's definition.")
    served = [county for county in counties if code in [each.code for each in zones_of_county(county)]]
    labels = listed([each.label for each in own.values()])
    return verdict(
        title,
        bool(served),
        f"{zone.label} serves {titles(served)}."
        if served
        else f"{titles(counties)}: the zone there is {labels}, not {zone.label}.",
        "Change the zone. If the project crosses into a county of this zone, name that county too.",
        "warning",
    )

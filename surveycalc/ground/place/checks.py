"""All the checks of the place, in the order that they are shown."""

from collections.abc import Sequence

from surveycalc.geodesy.counties.table import find_counties
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.method import Method
from surveycalc.ground.place.geoid_heights import geoid_heights
from surveycalc.ground.place.given_factor import given_factor
from surveycalc.ground.place.heights import elevations_in_range, heights_around
from surveycalc.ground.place.position import stations_in_county, zone_of_county
from surveycalc.ground.place.strays import stray_in_height, stray_in_place
from surveycalc.ground.system import GroundSystem
from surveycalc.working import Check, Place, cured_at


def place_checks(
    method: Method, settings: Settings, system: GroundSystem, control: Sequence[Control]
) -> list[Check]:
    counties = find_counties(settings.counties)
    unit = Unit(settings.unit)
    heights = heights_around(control, counties)
    # Many close points from a traverse would make the control that it started from look like strays.
    published = [station for station in control if not station.typed.adjusted_by]
    in_county = stations_in_county(control, counties, unit)
    checks = [
        *cured_at("zone" if counties else "counties", in_county, zone_of_county(system.zone, counties)),
        *cured_at(Place.CONTROL, stray_in_place(published, unit)),
        *cured_at(
            Place.CONTROL if counties else "counties", elevations_in_range(control, counties, heights, unit)
        ),
        *cured_at(Place.CONTROL, stray_in_height(published, unit)),
        *cured_at(_geoid_cure(control), geoid_heights(control, heights, method.geoid, unit)),
    ]
    if method.factor_is_typed:
        checks += cured_at("factor", given_factor(system, control, counties))
    return checks


def _geoid_cure(control: Sequence[Control]) -> str:
    has_own = any(station.typed.geoid_height or station.typed.ellipsoid_height for station in control)
    return Place.CONTROL if has_own else "geoid_height_m"

"""Where some points land, for a preview."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surveycalc.alignment.model import Alignment
from surveycalc.geodesy.counties.outlines import distance_outside_m
from surveycalc.geodesy.counties.table import County, find_counties, titles
from surveycalc.geodesy.lengths import far
from surveycalc.geodesy.placement import is_within_extent
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Settings
from surveycalc.ground.place.misreading import NEAR_M, county_cure
from surveycalc.ground.place.position import positions
from surveycalc.ground.place.wording import where
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.project.results import StationRow

_MOST_POINTS = 1000


@dataclass(frozen=True)
class Landing:
    latitude: Floats
    longitude: Floats
    counties: list[County]
    """The project's."""
    words: str
    """Such as "in Okanogan County, WA"."""
    warning: str
    unit: Unit


def _thinned(latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
    """The outermost points always stay, as a stray is among them."""
    extremes = [latitude.argmin(), latitude.argmax(), longitude.argmin(), longitude.argmax()]
    kept = np.union1d(np.arange(0, len(latitude), len(latitude) // _MOST_POINTS + 1), extremes)
    return latitude[kept], longitude[kept]


def landing(
    latitude: Floats,
    longitude: Floats,
    county_names: Sequence[str] = (),
    unit: Unit = Unit.US_FOOT,
    cure: str = "",
) -> Landing:
    """`unit` decides between miles and kilometers."""
    latitude, longitude = _thinned(latitude, longitude)
    counties = find_counties(county_names)
    warning = ""
    if counties and (farthest := distance_outside_m(counties, latitude, longitude).max()) > NEAR_M:
        warning = (
            f"That is up to {far(farthest, unit)} outside the project's {titles(counties)}. {cure}".strip()
        )
    return Landing(latitude, longitude, counties, where(latitude, longitude), warning, unit)


def control_landing(control: Sequence[Control], county_names: Sequence[str], unit: Unit) -> Landing:
    cure = county_cure([station.typed for station in control], find_counties(county_names))
    return landing(*positions(control), county_names, unit, cure)


def alignments_landing(
    alignments: Sequence[Alignment], system: GroundSystem, county_names: Sequence[str]
) -> Landing | None:
    """Of their elements' ends. None where they are not in the zone at all, which saving them explains."""
    ends = [end for each in alignments for element in each.elements for end in (element.start, element.end)]
    if not ends:
        return None
    ground_m = np.array(ends) * system.ground_unit.to_meters(1.0)
    northing_m, easting_m = system.to_grid(ground_m.real, ground_m.imag)
    if not is_within_extent(system.zone, northing_m, easting_m):
        return None
    latitude, longitude = system.zone.projection.to_geographic(northing_m, easting_m)
    return landing(latitude, longitude, county_names, system.grid_unit)


def stored_landing(settings: Settings, rows: Sequence[StationRow]) -> Landing | None:
    """Of the stations in a project's results."""
    return rows_landing(rows, settings.counties, settings.unit)


def rows_landing(rows: Sequence[StationRow], county_names: Sequence[str], unit: str) -> Landing | None:
    if not rows:
        return None
    latitude = np.array([row["latitude"] for row in rows])
    longitude = np.array([row["longitude"] for row in rows])
    return landing(latitude, longitude, county_names, Unit(unit))

"""What was chosen for a study of distortion, as it is stored with the project."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypedDict

from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.units import Unit, parse_length

if TYPE_CHECKING:  # these load Shapely
    from surveycalc.distortion.area import Rings
    from surveycalc.distortion.surface import SurfaceRecord

BUFFER = "500 m"
"""Around the control, where no area and no buffer is given."""


def buffer_words(study: Mapping[str, Any], unit: Unit) -> str:
    """A typed buffer as it was typed, and the usual one in the project's unit."""
    buffer: str = study.get("buffer") or ""
    if study.get("area") or buffer not in ("", BUFFER):
        return buffer
    return length(parse_length(BUFFER, Unit.METER).meters, unit)


class Terrain(TypedDict):
    """The terrain model that was read, and how."""

    name: str
    sha256: str
    given_unit: str
    dem_unit: str
    dem_unit_source: str
    dem_step: int
    percent_covered: float
    geoid: str
    geoid_settings: list[str]
    """The project's geoid height and model at the time."""
    warnings: list[str]


class Study(TypedDict, total=False):
    buffer: str
    area: str
    """The name of the file whose text is `geojson`, or a county's. Without one, the area is a buffer around the control."""
    county: str
    """The FIPS code, where the area is a county."""
    geojson: str
    rings: "Rings"
    terrain: Terrain
    surface: "SurfaceRecord"
    """The heights that were read from the terrain model."""

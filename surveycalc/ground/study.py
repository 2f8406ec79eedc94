"""What was chosen for a study of distortion, as it is stored with the project."""

from typing import TYPE_CHECKING, TypedDict

if TYPE_CHECKING:  # these load Shapely
    from surveycalc.distortion.area import Rings
    from surveycalc.distortion.surface import SurfaceRecord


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

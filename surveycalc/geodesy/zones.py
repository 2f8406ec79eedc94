"""A zone: one conformal projection on one datum, and where it may be used."""

from dataclasses import dataclass
from typing import Protocol

from surveycalc.geodesy.ellipsoid import Ellipsoid
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.units import Floats, Unit


class Projection(Protocol):
    """Degrees and meters; latitude before longitude and northing before easting."""

    def to_grid(self, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]: ...

    def to_geographic(self, northing: Floats, easting: Floats) -> tuple[Floats, Floats]: ...

    def scale_and_convergence(self, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]: ...


@dataclass(frozen=True)
class Zone:
    code: str
    """What `find_zone` takes to give this zone again: an NGS code, EPSG:n, or WKT."""
    name: str
    projection_name: str
    projection: Projection
    ellipsoid: Ellipsoid
    extent: Extent
    crs: str
    """The zone as PROJ knows it, for the second computation."""
    datum: str
    """The datum of the definition. NGS's zones serve every realization of NAD 83."""
    unit: Unit | None = None
    """The unit of the definition. NGS's zones fix none."""
    state_plane: str = ""
    """The NGS code of the SPCS83 zone that this is, in whatever unit and realization."""

    @property
    def is_from_wkt(self) -> bool:
        """Whether the zone has no short code, so that `code` is its whole definition."""
        return is_wkt(self.code)

    @property
    def label(self) -> str:
        return self.name if self.is_from_wkt else f"{self.name} ({self.code})"


def is_wkt(text: str) -> bool:
    """Whether the text that names a zone is a definition, such as PROJCS[…]. No code or name has a bracket."""
    return "[" in text


def zone_title(code: str) -> str:
    """A zone's code for print: WKT gives way to the name in it."""
    return code.split('"')[1] if is_wkt(code) and '"' in code else code

"""A low-distortion zone from its published parameters: a transverse Mercator or a one-parallel Lambert on GRS 80."""

from dataclasses import dataclass
from decimal import Decimal

from surveycalc.geodesy.conformal import Conformal, Lambert, TransverseMercator
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.ellipsoid import GRS80
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone

_KINDS = {
    "transverse": (TransverseMercator, "transverse Mercator", "Transverse_Mercator"),
    "lambert": (Lambert, "one-parallel Lambert conformal conic", "Lambert_Conformal_Conic_1SP"),
}
_SHAPE = 'SPHEROID["GRS 1980",6378137,298.257222101]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]'


@dataclass(frozen=True)
class Definition:
    kind: str
    """"transverse" or "lambert"."""
    latitude_minutes: int
    longitude_minutes: int
    scale: Decimal
    unit: Unit = Unit.METER
    false_northing: float = 0
    false_easting: float = 0

    @property
    def projection(self) -> Conformal:
        origin = self.latitude_minutes / 60, self.longitude_minutes / 60
        false_origin = self.unit.to_meters(self.false_northing), self.unit.to_meters(self.false_easting)
        return _KINDS[self.kind][0](GRS80, *origin, float(self.scale), *false_origin)

    def zone(self, code: str, name: str, extent: Extent, datum: str) -> Zone:
        projection_name = _KINDS[self.kind][1]
        return Zone(
            code=code,
            name=name,
            projection_name=projection_name,
            projection=self.projection,
            ellipsoid=GRS80,
            extent=extent,
            crs=self._wkt(datum),
            datum=datum,
            unit=self.unit,
        )

    def _wkt(self, datum: str) -> str:
        """Written from the parameters, so that PROJ's computation owes nothing to ours."""
        geographic = f'GEOGCS["{datum}",DATUM["{datum}",{_SHAPE}]'
        if datum_family(datum) == "NAD 83":
            geographic = (
                f'GEOGCS["NAD83",DATUM["North_American_Datum_1983",{_SHAPE},AUTHORITY["EPSG","4269"]]'
            )
        parameters = {
            "latitude_of_origin": self.latitude_minutes / 60,
            "central_meridian": self.longitude_minutes / 60,
            "scale_factor": self.scale,
            "false_easting": self.false_easting,
            "false_northing": self.false_northing,
        }
        written = ",".join(f'PARAMETER["{name}",{value}]' for name, value in parameters.items())
        unit = f'UNIT["{self.unit}",{float(self.unit.meters)!r}]'
        return f'PROJCS["zone",{geographic},PROJECTION["{_KINDS[self.kind][2]}"],{written},{unit}]'

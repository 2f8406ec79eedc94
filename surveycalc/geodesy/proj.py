"""Projections computed by PROJ, and zones defined by an EPSG code or WKT."""

import math
from dataclasses import replace
from functools import cache, lru_cache
from itertools import compress

import numpy as np
import pyproj
from pyproj.exceptions import CRSError, ProjError

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.conformal import Conformal, Lambert, ObliqueMercator, TransverseMercator
from surveycalc.geodesy.datums import datum_family, datum_name
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.ellipsoid import GRS80, Ellipsoid
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.spcs83 import state_plane_zones
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Projection, Zone

VERSIONS = {"pyproj": pyproj.__version__, "PROJ": pyproj.proj_version_str}
_STEP_M = 200.0
_SAME_GRID_M = 0.002
"""What a false origin rounded in feet can cost."""


class ProjProjection:
    """PROJ's projection of a CRS, from and to its own geographic system: the datum never changes."""

    def __init__(self, text: str) -> None:
        crs = pyproj.CRS(text)
        geographic = crs.geodetic_crs
        geod = crs.get_geod()
        meridian = crs.prime_meridian
        if not (geographic and geod and meridian):
            raise CRSError(text)
        self._transformer = pyproj.Transformer.from_crs(geographic, crs, always_xy=True)
        self._geod = geod
        self.enlarged = None
        is_nad83 = datum_family(geographic.name.removeprefix("GCS_")) == "NAD 83"
        if is_nad83 and abs(geod.a - GRS80.semi_major_m) > 0.01:
            # Minnesota's counties project NAD 83 positions from an ellipsoid raised to the ground.
            self.enlarged = Ellipsoid(geod.a, geod.f)
        self._unit_m = float(crs.axis_info[0].unit_conversion_factor)
        self._unit_degrees = math.degrees(geographic.axis_info[0].unit_conversion_factor)
        self._meridian = math.degrees(meridian.longitude * float(meridian.unit_conversion_factor))

    def to_grid(self, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
        x = (longitude - self._meridian) / self._unit_degrees
        y = latitude / self._unit_degrees
        easting, northing = self._transformer.transform(x.tolist(), y.tolist())
        return np.array(northing) * self._unit_m, np.array(easting) * self._unit_m

    def to_geographic(self, northing: Floats, easting: Floats) -> tuple[Floats, Floats]:
        x = (easting / self._unit_m).tolist()
        y = (northing / self._unit_m).tolist()
        longitude, latitude = self._transformer.transform(x, y, direction="INVERSE")
        degrees = self._unit_degrees
        return np.array(latitude) * degrees, np.array(longitude) * degrees + self._meridian

    def stretch(self, latitude: Floats, longitude: Floats, azimuth: float) -> tuple[Floats, Floats]:
        """Scale and convergence from a short geodesic through each point, measured on the grid."""
        ends = []
        for step in (-_STEP_M / 2, _STEP_M / 2):
            x, y, _ = self._geod.fwd(
                longitude.tolist(), latitude.tolist(), [azimuth] * len(latitude), [step] * len(latitude)
            )
            northing, easting = self.to_grid(np.array(y), np.array(x))
            ends.append(northing + 1j * easting)
        chord = (ends[1] - ends[0]) / (_STEP_M * np.exp(1j * math.radians(azimuth)))
        if self.enlarged:  # heights are above GRS 80, so the scale must be from it too
            chord = chord * self.enlarged.gaussian_radius(latitude) / GRS80.gaussian_radius(latitude)
        return np.abs(chord), -np.degrees(np.angle(chord))

    def scale_and_convergence(self, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
        return self.stretch(latitude, longitude, 0)


@lru_cache(maxsize=256)
def by_proj(crs: str) -> ProjProjection:
    return ProjProjection(crs)


@lru_cache(maxsize=256)
def zone_from_crs(text: str) -> Zone:
    """The zone of an authority code or WKT. Refuses what has no single scale factor at a point."""
    try:
        crs = pyproj.CRS(text)
        crs = crs.sub_crs_list[0] if crs.is_compound else crs
        crs = crs.source_crs if crs.is_bound and crs.source_crs else crs
        operation = crs.coordinate_operation
        shape = crs.ellipsoid
        geodetic = crs.geodetic_crs
        if not (crs.is_projected and operation and shape and geodetic):
            raise InputError(f"{crs.name} is not a map projection, so it has no northings and eastings.")
        ellipsoid = Ellipsoid(shape.semi_major_metre, 1 - shape.semi_minor_metre / shape.semi_major_metre)
        wkt = crs.to_wkt()
        extent = _extent(crs)
        _require_conformal(crs, by_proj(wkt), extent)
    except (CRSError, ProjError):
        raise InputError(f"PROJ cannot use {quoted(text)} as a coordinate system.") from None
    projection: Projection = by_proj(wkt)
    if by_proj(wkt).enlarged:
        ellipsoid = GRS80
    else:
        projection = _closed_form(crs, ellipsoid) or projection
    datum = datum_name(geodetic.name.removeprefix("GCS_"))
    same = _same_state_plane(projection, extent) if datum_family(datum) == "NAD 83" else None
    size = crs.axis_info[0].unit_conversion_factor
    return Zone(
        code=text,
        name=crs.name,
        projection_name=operation.method_name,
        projection=projection,
        ellipsoid=ellipsoid,
        extent=same.extent if same and not crs.area_of_use else extent,
        crs=wkt,
        datum=datum,
        unit=next((unit for unit in Unit if math.isclose(unit.meters, size, rel_tol=1e-9)), None),
        state_plane=same.code if same else "",
    )


def _parameters(crs: pyproj.CRS) -> dict[int, float]:
    """The projection's parameters by EPSG code, in degrees and meters."""
    assert crs.coordinate_operation is not None
    return {
        int(p.code): float(p.value)
        * p.unit_conversion_factor
        * (180 / math.pi if p.unit_category == "angular" else 1)
        for p in crs.coordinate_operation.params
        if p.code.isdigit()
    }


def _extent(crs: pyproj.CRS) -> Extent:
    if area := crs.area_of_use:
        return Extent(area.south, area.north, area.west, area.east)
    # A .prj file seldom states its area. Take 6° each side of the meridian, and 8° from the origin
    # or, for a transverse Mercator, whose origin may be anywhere on the meridian, any latitude.
    p = _parameters(crs)
    latitude = next((p[code] for code in (8823, 8811, 8801) if code in p), 0)
    longitude = next((p[code] for code in (8822, 8812, 8802) if code in p), 0)
    assert crs.coordinate_operation is not None
    south, north = (
        (-80, 84) if crs.coordinate_operation.method_code == "9807" else (latitude - 8, latitude + 8)
    )
    return Extent(south, north, longitude - 6, longitude + 6)


def _require_conformal(crs: pyproj.CRS, projection: ProjProjection, extent: Extent) -> None:
    if {axis.name.lower() for axis in crs.axis_info[:2]} & {"westing", "southing"} or any(
        axis.direction == "west" for axis in crs.axis_info
    ):
        raise InputError(f"{crs.name} counts westward or southwards. A zone needs northings and eastings.")
    fractions = np.array([0.2, 0.45, 0.8])
    latitude = extent.south + fractions * (extent.north - extent.south)
    longitude = extent.west + fractions * extent.width
    with np.errstate(invalid="ignore"):
        north_scale, north_turn = projection.stretch(latitude, longitude, 0)
        east_scale, east_turn = projection.stretch(latitude, longitude, 90)
        misfit = np.abs(north_scale / east_scale * np.exp(1j * np.radians(north_turn - east_turn)) - 1)
    if not np.all(misfit < 1e-8):
        assert crs.coordinate_operation is not None
        raise InputError(
            f"{crs.name} ({crs.coordinate_operation.method_name}) is not conformal: its scale depends on "
            "the direction of the line, so no combined factor can describe it."
        )


def _closed_form(crs: pyproj.CRS, ellipsoid: Ellipsoid) -> Conformal | None:
    assert crs.coordinate_operation is not None
    assert crs.prime_meridian is not None
    method = crs.coordinate_operation.method_code
    p = _parameters(crs)
    if crs.prime_meridian.longitude:
        return None
    # The numbers are EPSG's codes for methods and parameters.
    if method == "9802":
        return Lambert.from_parallels(
            ellipsoid,
            parallels=(p[8823], p[8824]),
            origin=(p[8821], p[8822]),
            false_origin_m=(p[8827], p[8826]),
        )
    if method in ("9801", "9807"):
        kind = Lambert if method == "9801" else TransverseMercator
        return kind(
            ellipsoid,
            latitude=p[8801],
            longitude=p[8802],
            scale=p[8805],
            false_northing_m=p[8807],
            false_easting_m=p[8806],
        )
    if method == "9812":
        return ObliqueMercator(
            ellipsoid,
            latitude=p[8811],
            longitude=p[8812],
            scale=p[8815],
            false_northing_m=p[8807],
            false_easting_m=p[8806],
            azimuth=p[8813],
            skew=p[8814],
        )
    return None


def enlarged_ellipsoid(zone: Zone) -> Ellipsoid | None:
    return zone.projection.enlarged if isinstance(zone.projection, ProjProjection) else None


def _corners(zone: Zone) -> tuple[Floats, Floats]:
    box = zone.extent
    return np.array([box.south, box.north]), np.array([box.west, box.east])


def same_grid(projection: Projection, zone: Zone) -> bool:
    corners = _corners(zone)
    with np.errstate(all="ignore"):
        gap = np.subtract(projection.to_grid(*corners), zone.projection.to_grid(*corners))
    return bool(np.all(np.abs(gap) < _SAME_GRID_M))


def definition_doubt(zone: Zone) -> str:
    """Words for a .prj that is a defined zone on its earlier false origin, or in the other foot."""
    for entry in defined_zones().values():
        other_foot = replace(entry.definition, unit=Unit.US_FOOT).projection
        if entry.zone.unit is Unit.INTERNATIONAL_FOOT and same_grid(
            zone.projection, replace(entry.zone, projection=other_foot)
        ):
            return f"This is the definition of {entry.zone.label} with US survey feet in place of international feet."
        if entry.earlier and same_grid(zone.projection, entry.earlier):
            return f"This definition has {entry.earlier_words}"
    return ""


@cache
def _state_plane_corners() -> tuple[Floats, Floats]:
    """Two corners of each zone in turn: as latitudes and longitudes, and as northings and eastings on its grid."""
    zones = [entry.zone for entry in state_plane_zones().values()]
    geographic = np.hstack([np.array(_corners(zone)) for zone in zones])
    grid = np.hstack([np.array(zone.projection.to_grid(*_corners(zone))) for zone in zones])
    return geographic, grid


def _same_state_plane(projection: Projection, extent: Extent) -> Zone | None:
    """As `same_grid`, for all the zones in one pass."""
    (latitude, longitude), grid = _state_plane_corners()
    with np.errstate(all="ignore"):
        gap = np.subtract(projection.to_grid(latitude, longitude), grid)
    corner_agrees = np.all(np.abs(gap) < _SAME_GRID_M, axis=0)
    zone_agrees = corner_agrees.reshape(-1, 2).all(axis=1)
    found = [entry.zone for entry in compress(state_plane_zones().values(), zone_agrees)]
    # New Jersey and New York East share one projection.
    return min(found, key=lambda zone: float(zone.extent.degrees_outside(*extent.center)[0]), default=None)

"""A zone, scaled and shifted, as a projected CRS that other programs read."""

import re
import warnings
from dataclasses import dataclass
from typing import Any, NotRequired, TypedDict

import numpy as np
import pyproj
from pyproj.exceptions import CRSError, ProjError

from surveycalc.errors import InputError
from surveycalc.geodesy.conformal import Conformal, Lambert, ObliqueMercator
from surveycalc.geodesy.datums import datum_name
from surveycalc.geodesy.proj import ProjProjection, enlarged_ellipsoid
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone

DIALECTS = {"wkt2": "WKT2_2019", "esri": "WKT1_ESRI", "gdal": "WKT1_GDAL", "proj": ""}
GEOGRAPHIC_CODES = {
    "NAD 83": 4269,
    "NAD 83(1986)": 4269,
    "NAD 83(1991)": 4152,
    "NAD 83(HARN)": 4152,
    "NAD 83(FBN)": 8860,
    "NAD 83(CORS96)": 6783,
    "NAD 83(NSRS2007)": 4759,
    "NAD 83(2011)": 6318,
    "NAD 83(PA11)": 6322,
    "NAD 83(MA11)": 6325,
}
_UNITS = {"m": ("metre", 9001), "ift": ("foot", 9002), "usft": ("US survey foot", 9003)}
_SCALES = (8805, 8815, 8819)
_NORTHINGS = (8807, 8817, 8827)
_EASTINGS = (8806, 8816, 8826)
_TOLERANCE_M = 0.00005


class Conversion(TypedDict):
    """A projection in PROJJSON."""

    name: NotRequired[str]
    method: dict[str, Any]
    parameters: list[dict[str, Any]]


@dataclass(frozen=True)
class ScaledZone:
    """Coordinates = grid × `scale` + `shift_m`, in `unit`. Scaling a conformal projection gives another of its kind."""

    name: str
    zone: Zone
    datum: str
    unit: Unit
    scale: float = 1
    shift_m: tuple[float, float] = (0, 0)
    as_published: bool = False
    """Whether an unscaled State Plane Lambert keeps its two parallels."""

    def conversion(self) -> Conversion:
        """The projection in PROJJSON, with its scale and false origin carried through the formula."""
        conversion = _conversion(self.name, self.zone, self.as_published)
        codes = [parameter.get("id", {}).get("code") for parameter in conversion["parameters"]]
        if not set(codes) & set(_SCALES) and self.scale != 1:
            raise InputError(f"{self.zone.projection_name} has no scale parameter to carry the factor.")
        for code, parameter in zip(codes, conversion["parameters"], strict=True):
            if code in _SCALES:
                parameter["value"] *= self.scale
            elif code in (*_NORTHINGS, *_EASTINGS):
                size = 1 if parameter["unit"] == "metre" else parameter["unit"]["conversion_factor"]
                north_m, east_m = self.shift_m
                shift_m = east_m if code in _EASTINGS else north_m
                meters = parameter["value"] * size * self.scale + shift_m
                parameter.update(value=self.unit.from_meters(meters), unit=self._unit())
        return conversion

    def _unit(self) -> dict[str, object]:
        name, code = _UNITS[self.unit]
        return {
            "type": "LinearUnit",
            "name": name,
            "conversion_factor": float(self.unit.meters),
            "id": _epsg(code),
        }

    def _geographic_crs(self) -> pyproj.CRS:
        """The realization's EPSG system where there is one; otherwise the zone's own."""
        code = None
        if self.datum != "NAD 83":
            code = GEOGRAPHIC_CODES.get(datum_name(self.datum))
        if code is None and self.zone.code == self.zone.state_plane:
            code = GEOGRAPHIC_CODES["NAD 83"]
        if code and not enlarged_ellipsoid(self.zone):
            return pyproj.CRS.from_epsg(code)
        own = pyproj.CRS(self.zone.crs).geodetic_crs
        assert own is not None
        return own

    def _crs(self) -> pyproj.CRS:
        axes = [
            {"name": name, "abbreviation": letter, "direction": way, "unit": self._unit()}
            for name, letter, way in (("Easting", "X", "east"), ("Northing", "Y", "north"))
        ]
        box = self.zone.extent
        return pyproj.CRS.from_json_dict(
            {
                "type": "ProjectedCRS",
                "name": self.name,
                "base_crs": self._geographic_crs().to_json_dict(),
                "conversion": self.conversion(),
                "coordinate_system": {"subtype": "Cartesian", "axis": axes},
                "scope": "Engineering survey.",
                "bbox": {
                    "south_latitude": box.south,
                    "north_latitude": box.north,
                    "west_longitude": box.west,
                    "east_longitude": box.east,
                },
            }
        )

    def text(self, dialect: str) -> str:
        """The CRS in one dialect. It is read back and tried first, as some dialects drop parameters unannounced."""
        box = self.zone.extent
        latitude = box.south + np.array([0.1, 0.9]) * (box.north - box.south)
        longitude = box.west + np.array([0.1, 0.9]) * box.width
        expected = (
            np.array(self.zone.projection.to_grid(latitude, longitude)) * self.scale
            + np.c_[list(self.shift_m)]
        )
        try:
            with warnings.catch_warnings(action="ignore"):  # that a PROJ string names no realization
                text = self._crs().to_wkt(DIALECTS[dialect]) if DIALECTS[dialect] else self._crs().to_proj4()
            # PROJ is slow to parse Esri's names, and would parse the text again for the transformer.
            understood = pyproj.CRS(text).to_wkt() if dialect == "esri" else text
            read_back = np.array(ProjProjection(understood).to_grid(latitude, longitude))
            if np.abs(read_back - expected).max() < _TOLERANCE_M:
                return text
        except (CRSError, ProjError):
            pass
        advice = "" if dialect == "wkt2" else " Try wkt2."
        raise InputError(f"This projection cannot be written exactly in the format {dialect}.{advice}")


def plain_name(name: str) -> str:
    """A name that every dialect and program can hold."""
    return " ".join(re.sub(r"[^A-Za-z0-9 .()-]+", " ", name).split()) or "Unnamed"


def zone_text(zone: Zone, dialect: str, unit: Unit | None = None) -> str:
    """A zone itself, in `unit` or that of its definition."""
    unit = unit or zone.unit
    if not unit:
        raise InputError(f"{zone.label} fixes no unit. Give one: m, usft or ift.")
    return ScaledZone(plain_name(zone.name), zone, zone.datum, unit, as_published=True).text(dialect)


def geographic_wkt(zone: Zone) -> str:
    geographic = pyproj.CRS(zone.crs).geodetic_crs
    assert geographic is not None
    return geographic.to_wkt()


def _epsg(code: int) -> dict[str, object]:
    return {"authority": "EPSG", "code": code}


def _conversion(name: str, zone: Zone, as_published: bool) -> Conversion:
    projection = zone.projection
    if not isinstance(projection, Conformal) or (
        as_published and zone.state_plane and isinstance(projection, Lambert)
    ):
        operation = pyproj.CRS(zone.crs).coordinate_operation
        assert operation is not None
        published = operation.to_json_dict()
        return {"name": name, "method": published["method"], "parameters": published["parameters"]}
    # Only the one-parallel form of a Lambert carries a scale through every dialect.
    method = (
        ("Lambert Conic Conformal (1SP)", 9801)
        if isinstance(projection, Lambert)
        else ("Transverse Mercator", 9807)
    )
    rows = [
        (8801, "Latitude of natural origin", projection.latitude, "degree"),
        (8802, "Longitude of natural origin", projection.longitude, "degree"),
        (8805, "Scale factor at natural origin", projection.scale, "unity"),
    ]
    if isinstance(projection, ObliqueMercator):
        method = "Hotine Oblique Mercator (variant A)", 9812
        rows = [
            (8811, "Latitude of projection center", projection.latitude, "degree"),
            (8812, "Longitude of projection center", projection.longitude, "degree"),
            (8813, "Azimuth at projection center", projection.azimuth, "degree"),
            (8814, "Angle from Rectified to Skew Grid", projection.skew, "degree"),
            (8815, "Scale factor at projection center", projection.scale, "unity"),
        ]
    rows += [
        (8806, "False easting", projection.false_easting_m, "metre"),
        (8807, "False northing", projection.false_northing_m, "metre"),
    ]
    return {
        "name": name,
        "method": {"name": method[0], "id": _epsg(method[1])},
        "parameters": [
            {"name": title, "value": value, "unit": unit, "id": _epsg(code)}
            for code, title, value, unit in rows
        ],
    }

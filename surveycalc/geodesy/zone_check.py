"""Our result beside each published check point of the defined zones."""

from dataclasses import dataclass

import numpy as np

from surveycalc.geodesy.angles import parse_angle
from surveycalc.geodesy.defined_zones import DefinedZone, defined_zones
from surveycalc.geodesy.factors import elevation_factor, ppm

TOLERANCES = {"northing_m": 0.0002, "easting_m": 0.0002, "ppm": 0.001, "convergence": 0.01 / 3600}


@dataclass(frozen=True)
class PointCheck:
    entry: DefinedZone
    published: dict[str, float]
    ours: dict[str, float]
    """On the origin that the point was published on."""
    northing: float
    easting: float
    """On the zone's own origin, in its own unit."""

    @property
    def agrees(self) -> bool:
        return all(abs(self.ours[name] - self.published[name]) <= most for name, most in TOLERANCES.items())


def _check(entry: DefinedZone) -> PointCheck:
    zone = entry.zone
    angle = entry.check["convergence"]
    published = {name: float(text) for name, text in entry.check.items() if name != "convergence"}
    published["convergence"] = parse_angle(angle.lstrip("+-")) * (-1 if angle.startswith("-") else 1)
    at = np.array([published["latitude"]]), np.array([published["longitude"]])
    scale, convergence = zone.projection.scale_and_convergence(*at)
    combined = scale * elevation_factor(
        zone.ellipsoid.gaussian_radius(at[0]), np.array([published["height_m"]])
    )
    values = (*(entry.earlier or zone).projection.to_grid(*at), ppm(combined), convergence)
    assert zone.unit is not None
    northing_m, easting_m = zone.projection.to_grid(*at)
    northing = zone.unit.from_meters(float(northing_m[0]))
    easting = zone.unit.from_meters(float(easting_m[0]))
    ours = {name: float(value[0]) for name, value in zip(TOLERANCES, values, strict=True)}
    return PointCheck(entry=entry, published=published, ours=ours, northing=northing, easting=easting)


def check_points() -> list[PointCheck]:
    return [_check(entry) for entry in defined_zones().values() if entry.check]

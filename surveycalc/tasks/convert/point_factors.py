"""The scale, elevation and combined factors of a whole file of points."""

import numpy as np
import polars as pl

from surveycalc.errors import InputError
from surveycalc.formats.table.columns import HEIGHTS
from surveycalc.formats.table.points import Points
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.factors import (
    elevation_factor,
    geoid_fault,
    ppm,
)
from surveycalc.geodesy.geoid import GeoidChoice
from surveycalc.geodesy.placement import Placed
from surveycalc.geodesy.spcs83 import foot_fault
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.ground.frame import Frame
from surveycalc.tasks.convert.placing import in_zone, place_points, placing_warnings


def factors(points: Points, source: Frame, geoid_height_m: float | None) -> Listing:
    """Each point's position and factors, with NGS's Gaussian mean radius. Lengths come out in the source's unit."""
    placed = place_points(points, source)
    zone = source.zone
    unit = source.unit or points.unit_of("northing", None)
    warnings = [*placing_warnings(points, placed, source), placed.warning, foot_fault(zone, unit)]
    scale, convergence = zone.projection.scale_and_convergence(placed.latitude, placed.longitude)
    height = _ellipsoid_heights(points, placed, source, geoid_height_m, warnings)
    elevation = elevation_factor(zone.ellipsoid.gaussian_radius(placed.latitude), height)
    combined = scale * elevation
    for role, computed in (("scale_factor", scale), ("combined_factor", combined)):
        if role in points.numbers:
            gaps = np.nan_to_num(np.abs(ppm(points.numbers[role] / computed))) * in_zone(points, zone)
            if gaps.max() > 1:
                place = points.table.place(int(gaps.argmax()))
                label = role.replace("_", " ")
                warnings.append(
                    f"{place}: the published {label} differs from the computed one by {gaps.max():.1f} ppm."
                )
    columns: dict[str, Floats | pl.Series] = {
        "name": points.text["name"],
        "latitude": placed.latitude,
        "longitude": placed.longitude,
        "northing": unit.from_meters(placed.northing_m),
        "easting": unit.from_meters(placed.easting_m),
        "scale_factor": scale,
        "convergence": convergence,
        "elevation_factor": elevation,
        "combined_factor": combined,
        "distortion_ppm": ppm(combined),
    }
    return Listing(list(columns.items()), warnings)


def _ellipsoid_heights(
    points: Points, placed: Placed, source: Frame, stand_in: float | None, warnings: list[str]
) -> Floats:
    elevation, height, geoid = (points.meters(role, source.unit) for role in HEIGHTS)
    needed = np.isnan(height) & ~np.isnan(elevation)
    choice = GeoidChoice(source.datum, given_m=stand_in)
    wanted = needed & np.isnan(geoid)
    if wanted.any():
        found = choice.heights(placed.latitude[wanted], placed.longitude[wanted])
        geoid[wanted] = found.heights_m
        if found.model_names:
            warnings.append(f"Geoid heights are from {found.model_names}.")
    if len(lacking := np.flatnonzero(needed & np.isnan(geoid))):
        raise InputError(
            f"{points.table.place(int(lacking[0]))} has an elevation but no geoid height ({len(lacking):,} in all). Add a "
            "geoid_height column, give one value (--geoid-height-m), or install a grid (surveycalc grids fetch)."
        )
    if needed.any():
        extremes = sorted(
            {int(np.argmax(needed & (geoid == pick(geoid[needed])))) for pick in (np.min, np.max)}
        )
        faults = (
            geoid_fault(
                geoid[index], placed.latitude[index], placed.longitude[index], source.unit or Unit.METER
            )
            for index in extremes
        )
        warnings += [fault for fault in faults if fault][:1]
    return np.where(needed, elevation + geoid, height)

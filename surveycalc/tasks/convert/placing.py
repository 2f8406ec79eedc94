"""Putting a file's points on a zone's grid."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from surveycalc.errors import InputError, listed, quoted
from surveycalc.formats.table.columns import HEIGHTS
from surveycalc.formats.table.points import Points
from surveycalc.geodesy.agreement import TypedPositions, worst_gap
from surveycalc.geodesy.datums import datum_family, datum_name
from surveycalc.geodesy.defined_zones import earlier_origin_by_position
from surveycalc.geodesy.factors import GEOID_RANGE_M, HEIGHT_RANGE_M, require_height
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.placement import MOST_REPORTED, Placed, place_geographic, place_grid
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.frame import Frame


def in_zone(points: Points, zone: Zone) -> NDArray[np.bool_]:
    """The rows whose grid values and factors are for this zone. NGS's files say which zone theirs are for."""
    if "spcs_zone" not in points.text:
        return np.ones(len(points), bool)
    return points.text["spcs_zone"].is_in([zone.code, ""]).to_numpy()


def place_points(points: Points, source: Frame) -> Placed:
    """The points on the source's grid, or an error with every bad row."""
    problems = [message for _, message in points.problems] + [
        *_height_problems(points, source),
        *_other_system(points, source),
    ]
    foreign = [datum for datum in _datums(points) if datum_family(datum) != datum_family(source.datum)]
    if foreign:
        problems.append(
            f"The file has points on {listed(foreign)}, not {source.datum}. Datums are never transformed."
        )
    sound = np.ones(len(points), bool)
    sound[[index for index, _ in points.problems]] = False

    def has(role: str) -> NDArray[np.bool_]:
        if role not in points.numbers:
            return np.zeros(len(points), bool)
        return sound & ~np.isnan(points.numbers[role])

    # Each row decides for itself, so that one row's form never moves another's point.
    by_plane = has("northing") & has("easting") & in_zone(points, source.zone) & (source.kind != "geographic")
    by_angles = has("latitude") & has("longitude") & ~by_plane
    neither = np.flatnonzero(sound & ~by_plane & ~by_angles)
    if len(neither):
        needed = f"northing and easting in {source.zone.label}"
        if source.kind == "geographic":
            needed = "latitude and longitude"
        problems.append(f"{points.table.place(int(neither[0]))} has no {needed} ({len(neither):,} in all).")
    parts = []
    for rows, place in ((by_plane, _place_plane), (by_angles, _place_angles)):
        if rows.any():
            try:
                parts.append((rows, place(points, source, np.flatnonzero(rows))))
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(*problems)
    return _merged(parts, len(points))


def _merged(parts: list[tuple[NDArray[np.bool_], Placed]], count: int) -> Placed:
    """Each part comes with the rows that it is for."""
    if len(parts) == 1:
        return parts[0][1]
    merged = np.zeros((5, count))
    for rows, part in parts:
        merged[:, rows] = part.latitude, part.longitude, part.northing_m, part.easting_m, part.degrees_outside
    latitude, longitude, northing, easting, outside = merged
    return Placed(
        latitude=latitude,
        longitude=longitude,
        northing_m=northing,
        easting_m=easting,
        degrees_outside=outside,
        warning=" ".join(part.warning for _, part in parts).strip(),
        would_fit_otherwise=any(part.would_fit_otherwise for _, part in parts),
    )


def _taken(values: Floats, rows: NDArray[np.intp]) -> Floats:
    return values if len(rows) == len(values) else values[rows]


def _place_angles(points: Points, source: Frame, rows: NDArray[np.intp]) -> Placed:
    latitude = _taken(points.numbers["latitude"], rows)
    longitude = _taken(points.numbers["longitude"], rows)
    return place_geographic(
        source.zone, latitude, longitude, lambda index: points.table.place(int(rows[index]))
    )


def _place_plane(points: Points, source: Frame, rows: NDArray[np.intp]) -> Placed:
    unit = points.unit_of("northing", source.unit)
    northing = _taken(points.numbers["northing"], rows)
    easting = _taken(points.numbers["easting"], rows)
    if source.system:
        northing_m, easting_m = source.system.to_grid(unit.to_meters(northing), unit.to_meters(easting))
        northing = unit.from_meters(northing_m)
        easting = unit.from_meters(easting_m)
    return place_grid(
        source.zone, northing, easting, unit, lambda index: points.table.place(int(rows[index]))
    )


def _height_problems(points: Points, source: Frame) -> Iterator[str]:
    """An impossible height often means that the row's cells have shifted."""
    for role in HEIGHTS:
        if role not in points.numbers:
            continue
        values = points.meters(role, source.unit)
        low, high = GEOID_RANGE_M if role == "geoid_height" else HEIGHT_RANGE_M
        for index in np.flatnonzero((values < low) | (values > high))[:MOST_REPORTED].tolist():
            try:
                require_height(values[index], points.unit_of(role, source.unit), (low, high))
            except InputError as error:
                yield f"{points.table.place(index)}, {role.replace('_', ' ')}: {error}"


def _datums(points: Points) -> set[str]:
    if "datum" not in points.text:
        return set()
    return {datum_name(text) for text in points.text["datum"].unique() if text}


def _disagreement(points: Points, placed: Placed, source: Frame) -> list[str]:
    """Where a row also has a latitude and longitude, they show a wrong foot, zone or factor."""
    if not {"northing", "latitude", "longitude"} <= points.numbers.keys():
        return []
    resolution = np.maximum(points.resolution("latitude"), points.resolution("longitude"))
    typed = TypedPositions(points.numbers["latitude"], points.numbers["longitude"], resolution)
    gap = worst_gap(typed, placed.latitude, placed.longitude)
    if gap.agrees:
        return []
    row = gap.index
    cause = earlier_origin_by_position(
        source.zone, placed.northing_m[row], placed.easting_m[row], typed.latitude[row], typed.longitude[row]
    )
    apart = length(gap.distance_m, source.unit or Unit.METER, 2)
    finding = f"the coordinates used are {apart} from its latitude and longitude."
    return [f"{points.table.place(row)}: {finding} {cause}".strip()]


def _other_system(points: Points, source: Frame) -> list[str]:
    stated = points.table.stated_system
    if stated.is_other_ground(source):
        return [f"The file says that it is in another ground system. {stated.description}"]
    return []


def placing_warnings(points: Points, placed: Placed, *frames: Frame) -> list[str]:
    names = points.text["name"]
    warnings = [*points.table.notes, *_disagreement(points, placed, frames[0])]
    if "unfit_for_control" in points.text and not points.table.has_fixed_columns:
        unfit = names.filter(points.text["unfit_for_control"] != "").head(MOST_REPORTED).to_list()
        if unfit:
            warnings.append(f"The file marks these as unfit for control: {listed(unfit)}.")
    hashes = np.sort(names.hash().to_numpy())  # ten times as fast as counting the names themselves
    if (hashes[1:] == hashes[:-1]).any():
        twice = names.filter(names.is_duplicated()).unique(maintain_order=True)
        warnings.append(f"Duplicate names: {listed([quoted(name) for name in twice.head(MOST_REPORTED)])}.")
    realizations = {datum_name(frame.datum) for frame in frames} - {"NAD 83"} | _datums(points)
    if len(realizations) > 1:
        much = "a meter" if frames[0].unit in (Unit.METER, None) else "3 feet"
        warnings.append(
            f"{listed(sorted(realizations))} are mixed. They can differ by {much}, and nothing was transformed."
        )
    return warnings

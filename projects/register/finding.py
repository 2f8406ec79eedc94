"""Finding monuments by text, by distance, in a box, and by when they were last seen."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import numpy as np
from django.db.models import Max, Min, Q, QuerySet
from django.utils import timezone

from projects.models import Project
from projects.register.models import Monument, Position
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.lengths import far
from surveycalc.geodesy.spcs83 import usual_foot
from surveycalc.geodesy.units import Unit
from surveycalc.register.finding import Place, box_round, nearest

LOST_CONDITIONS = ("disturbed", "destroyed", "not found")
_FIRST_RADIUS_M = 1000
_HALF_THE_EARTH_M = 21_000_000
_MOST_IN_A_BOX = 3000
_FAR_M = 500_000
NEAR_COLUMNS = (
    "name",
    "distance_m",
    "number",
    "pid",
    "kind",
    "condition",
    "visited",
    "latitude",
    "longitude",
    "datum",
    "elevation_m",
    "vertical_datum",
    "elevation_remark",
    "unfit_for_control",
)


def monuments(text: str = "", kind: str = "", archived: bool = False) -> QuerySet[Monument]:
    """Every word must occur in the number, name, PID, agency, description or "to reach"."""
    found = Monument.objects.filter(archived=archived)
    for word in text.casefold().split()[:8]:
        found = found.filter(words__contains=word)
    if kind in ("horizontal", "vertical"):
        found = found.filter(kind__in=[kind, "both"])
    elif kind:
        found = found.filter(kind=kind)
    return found


def _with_values(found: QuerySet[Monument]) -> QuerySet[Monument]:
    return found.defer("words", "to_reach").prefetch_related("positions", "heights")


def search(found: QuerySet[Monument], text: str, start: int, count: int) -> list[Monument]:
    """In numerical order, after any whose number or PID is the text itself."""
    exact = Q(key=text.strip().casefold()) | (Q(pid=text.strip().upper()) & ~Q(pid=""))
    first = list(found.filter(exact).order_by().values_list("pk", flat=True)) if text else []
    rest = found.exclude(pk__in=first).values_list("pk", flat=True)
    end = start + count
    keys = [*first, *rest[:end]]
    return _in_order(keys[start:end])


def _in_order(keys: Sequence[int]) -> list[Monument]:
    rows = _with_values(Monument.objects.all()).in_bulk(keys)
    return [rows[key] for key in keys]


def within(found: QuerySet[Monument], box: Extent) -> QuerySet[Monument]:
    return found.filter(
        latitude__range=(box.south, box.north), longitude__range=(box.west, box.east)
    ).order_by()


def float_columns(rows: "QuerySet[Monument, Any]", width: int) -> np.typing.NDArray[np.float64]:
    """A `values_list` of `width` numbers as one array for each column. A null becomes NaN."""
    return np.array(list(rows), float).reshape(-1, width).T


def _has_at_least(found: QuerySet[Monument], box: Extent, count: int) -> bool:
    return len(within(found, box).values_list("pk")[:count]) == count


def _starting_radius_m(
    found: QuerySet[Monument], places: Sequence[Place], count: int, is_filtered: bool
) -> int:
    """Grow a box around the places until it holds `count` of the monuments."""
    radius_m = _FIRST_RADIUS_M
    while radius_m < _HALF_THE_EARTH_M and not _has_at_least(found, box_round(places, radius_m), count):
        radius_m *= 3
        # A filter may match few marks. One pass over the table is then faster than several through a crowded box.
        if is_filtered and _has_at_least(Monument.objects.all(), box_round(places, radius_m), _MOST_IN_A_BOX):
            return _HALF_THE_EARTH_M
    return radius_m


def near(
    found: QuerySet[Monument], places: Sequence[Place], count: int, *, is_filtered: bool = False
) -> list[tuple[Monument, float]]:
    """The `count` monuments nearest to any of the places, each with its geodesic distance in meters.

    `is_filtered` says that `found` is narrowed by text or kind. It affects only the speed.
    """
    radius_m = _starting_radius_m(found, places, count, is_filtered)
    while True:
        rows = (
            within(found, box_round(places, radius_m)) if radius_m < _HALF_THE_EARTH_M else found.order_by()
        )
        table = float_columns(rows.values_list("pk", "latitude", "longitude"), 3)
        has_position = ~np.isnan(table[1])
        keys, latitude, longitude = table[:, has_position]
        ranked = nearest(places, latitude, longitude, count)
        distances_m = [distance_m for _, distance_m in ranked]
        if not ranked or distances_m[-1] <= radius_m:
            in_order = _in_order([int(keys[index]) for index, _ in ranked])
            return list(zip(in_order, distances_m, strict=True))
        # The farthest was in a corner of the box, so a nearer mark may lie just outside it.
        radius_m = int(distances_m[-1]) + 1


def _why_unfit(monument: Monument, position: Position) -> str:
    if monument.condition == "destroyed":
        return "report that it is destroyed"
    if position.unfit:
        return position.unfit
    if monument.kind == "vertical":
        return "position for finding only"
    if monument.kind == "azimuth":
        return "position for azimuth only"
    return ""


def near_row(monument: Monument, distance_m: float) -> dict[str, Any]:
    """The NEAR_COLUMNS of one result of `near`. A mark on an old datum is listed at its converted position."""
    current = monument.position
    assert current is not None
    conversions = [each for each in monument.positions.all() if each.converted_from_id == current.pk]
    position = conversions[0] if conversions else current
    height = monument.height
    return {
        "name": monument.designation,
        "distance_m": distance_m,
        "number": monument.number,
        "pid": monument.pid,
        "kind": monument.kind,
        "condition": monument.condition,
        "visited": monument.visited,
        "latitude": monument.latitude,
        "longitude": monument.longitude,
        "datum": position.datum,
        "elevation_m": Unit(height.unit).to_meters(float(height.elevation)) if height else None,
        "vertical_datum": height.vertical_datum if height else "",
        "elevation_remark": height.remark if height else "",
        "unfit_for_control": _why_unfit(monument, position),
    }


def doubts(places: Sequence[Place], found: Sequence[tuple[Monument, float]]) -> list[str]:
    """Warnings about a result of `near`."""
    warnings = []
    distances_m = [distance_m for _, distance_m in found]
    if distances_m and distances_m[0] > _FAR_M:
        away = far(distances_m[0], usual_unit())
        warnings.append(f"The nearest mark is {away} away. Check the position: west longitudes are negative.")
    searched_m = distances_m[-1] if distances_m else _HALF_THE_EARTH_M
    if count := count_unmapped(box_round(places, searched_m)):
        warnings.append(unmapped_warning(count))
    return warnings


def unmapped_warning(count: int) -> str:
    return f"Left out, for want of a NAD 83 position: {count:,} thereabouts. NAD 27 marks can be converted for mapping."


def count_unmapped(box: Extent) -> int:
    """Marks that cannot be mapped or ranked, as they are known only on another datum."""
    return Position.objects.filter(
        monument__in=Monument.objects.filter(latitude=None, archived=False).order_by().values("pk"),
        is_current=True,
        north_degrees__range=(box.south, box.north),
        east_degrees__range=(box.west, box.east),
    ).count()


def whole_extent() -> Extent | None:
    sides = (
        monuments()
        .exclude(latitude=None)
        .aggregate(south=Min("latitude"), north=Max("latitude"), west=Min("longitude"), east=Max("longitude"))
    )
    return None if sides["south"] is None else Extent(**sides)


def usual_unit() -> Unit:
    """The unit that the office works in: its latest project's, or else that of the register's latest position.

    NGS publishes in meters whatever a state uses, so a position in meters gives way to its zone's own foot.
    """
    projects = Project.objects.filter(example="").exclude(unit="").order_by("-pk")
    if unit := projects.values_list("unit", flat=True).first():
        return Unit(unit)
    latest = Position.objects.order_by("-pk").values_list("unit", "zone").first()
    if latest is None:
        return Unit.US_FOOT
    unit, zone = latest
    return Unit(unit if unit != Unit.METER else usual_foot(find_zone(zone)) or unit)


def overdue() -> QuerySet[Monument]:
    """Not visited for a year, the longest first. A destroyed mark needs no visit."""
    year_ago = (timezone.localdate() - timedelta(days=365)).isoformat()
    return (
        monuments()
        .filter(visited__lt=year_ago)
        .exclude(condition="destroyed")
        .order_by("visited", "sort_key")
    )

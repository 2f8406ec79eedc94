"""Finding monuments by text, by distance, in a box, and by when they were last seen."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import numpy as np
from django.db.models import Max, Min, Q, QuerySet
from django.utils import timezone

from projects.register.models import Monument, Position
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.units import Unit
from surveycalc.register.finding import Place, box_round, nearest

LOST = ("disturbed", "destroyed", "not found")
_FIRST_REACH_M = 1000
_HALF_THE_EARTH_M = 21_000_000
_MOST_TRIED = 3000
_FAR_M = 500_000
NEAR_COLUMNS = (
    *("name", "distance_m", "number", "pid", "kind", "condition", "visited"),
    *(
        "latitude",
        "longitude",
        "datum",
        "elevation_m",
        "vertical_datum",
        "elevation_remark",
        "unfit_for_control",
    ),
)


def monuments(text: str = "", kind: str = "", archived: bool = False) -> QuerySet[Monument]:
    """Every word must occur in the number, name, PID, agency, description or "to reach"."""
    found = Monument.objects.filter(archived=archived)
    for word in text.casefold().split()[:8]:
        found = found.filter(words__contains=word)
    if kind:
        found = found.filter(kind__in=[kind, "both"] if kind in ("horizontal", "vertical") else [kind])
    return found


def with_values(found: QuerySet[Monument]) -> QuerySet[Monument]:
    return found.defer("words", "to_reach").prefetch_related("positions", "heights")


def search(found: QuerySet[Monument], text: str, start: int, count: int) -> list[Monument]:
    """In numerical order, after any whose number or PID is the text itself."""
    exact = Q(key=text.strip().casefold()) | (Q(pid=text.strip().upper()) & ~Q(pid=""))
    first = list(found.filter(exact).order_by().values_list("pk", flat=True)) if text else []
    rest = found.exclude(pk__in=first).values_list("pk", flat=True)
    return _in_order([*first, *rest[: start + count]][start : start + count])


def _in_order(keys: Sequence[int]) -> list[Monument]:
    rows = with_values(Monument.objects.all()).in_bulk(keys)
    return [rows[key] for key in keys]


def within(found: QuerySet[Monument], box: Extent) -> QuerySet[Monument]:
    return found.filter(
        latitude__range=(box.south, box.north), longitude__range=(box.west, box.east)
    ).order_by()


def columns(rows: "QuerySet[Monument, Any]", width: int) -> np.typing.NDArray[np.float64]:
    return np.array(list(rows), float).reshape(-1, width).T


def near(
    found: QuerySet[Monument], places: Sequence[Place], count: int, *, are_few: bool = False
) -> list[tuple[Monument, float]]:
    """The nearest to any of the places, with the geodesic distance in meters.

    A box grows until it is sure to hold them. Where a text may leave `are_few`, one pass over the table is faster
    than several through a large box.
    """

    def holds(rows: QuerySet[Monument], most: int) -> bool:
        return len(within(rows, box_round(places, reach)).values_list("pk")[:most]) == most

    reach = _FIRST_REACH_M
    while reach < _HALF_THE_EARTH_M and not holds(found, count):
        reach *= 3
        if are_few and holds(Monument.objects.all(), _MOST_TRIED):
            reach = _HALF_THE_EARTH_M
    while True:
        rows = within(found, box_round(places, reach)) if reach < _HALF_THE_EARTH_M else found.order_by()
        table = columns(rows.values_list("pk", "latitude", "longitude"), 3)
        keys, latitude, longitude = table[:, ~np.isnan(table[1])]
        best = nearest(places, latitude, longitude, count)
        if not best or best[-1][1] <= reach:
            return list(
                zip(_in_order([int(keys[index]) for index, _ in best]), (gap for _, gap in best), strict=True)
            )
        reach = int(best[-1][1]) + 1


def near_row(monument: Monument, distance_m: float) -> dict[str, Any]:
    """With the position that placed it, which may have been converted."""
    current = monument.position
    height = monument.height
    position = next(
        (p for p in monument.positions.all() if current and p.converted_from_id == current.pk), current
    )
    assert position is not None
    elevation = Unit(height.unit).to_meters(float(height.elevation)) if height else None
    unfit = position.unfit or {
        "vertical": "position for finding only",
        "azimuth": "position for azimuth only",
    }.get(monument.kind, "")
    unfit = "report that it is destroyed" if monument.condition == "destroyed" else unfit
    values = (
        *(
            monument.designation,
            distance_m,
            monument.number,
            monument.pid,
            monument.kind,
            monument.condition,
            monument.visited,
        ),
        *(
            monument.latitude,
            monument.longitude,
            position.datum,
            elevation,
            *((height.vertical_datum, height.remark) if height else ("", "")),
            unfit,
        ),
    )
    return dict(zip(NEAR_COLUMNS, values, strict=True))


def doubts(places: Sequence[Place], found: Sequence[tuple[Monument, float]]) -> list[str]:
    words = []
    if found and found[0][1] > _FAR_M:
        words.append(
            f"The nearest mark is {found[0][1] / 1000:,.0f} km away. Check the position: west longitudes are negative."
        )
    if count := unmapped(box_round(places, found[-1][1] if found else _HALF_THE_EARTH_M)):
        words.append(unmapped_words(count))
    return words


def unmapped_words(count: int) -> str:
    return f"Left out, for want of a NAD 83 position: {count:,} thereabouts. NAD 27 marks can be converted for mapping."


def unmapped(box: Extent) -> int:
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


def overdue() -> QuerySet[Monument]:
    """Not visited for a year, the longest first. A destroyed mark needs no visit."""
    year_ago = (timezone.localdate() - timedelta(days=365)).isoformat()
    return (
        monuments()
        .filter(visited__lt=year_ago)
        .exclude(condition="destroyed")
        .order_by("visited", "sort_key")
    )

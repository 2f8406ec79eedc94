"""What a control manual holds: its marks by quadrant, its index maps, and the rows of its tables."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.safestring import SafeString

from projects.documents import svg
from projects.documents.plan import Path, PlanPoint, draw_plan
from projects.register.finding import LOST, monuments
from projects.register.models import Entry, Monument, Position
from projects.register.sheets import DataSheet
from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.register.placing import on_grid

MOST_MARKS = 5000
QUADRANTS = ("Northeast", "Northwest", "Southeast", "Southwest")
_MOST_ON_A_MAP = 60


def chosen_marks(choices: Mapping[str, Any], with_archived: bool = False) -> QuerySet[Monument]:
    """A mark is in the area by its current position, on whatever datum that is."""
    marks = Monument.objects.all() if with_archived else monuments()
    if choices["south"] == "":
        return marks
    inside = Position.objects.filter(
        is_current=True,
        north_degrees__range=(choices["south"], choices["north"]),
        east_degrees__range=(choices["west"], choices["east"]),
    )
    return marks.filter(pk__in=inside.order_by().values("monument"))


def require_printable(choices: Mapping[str, Any]) -> None:
    zone = find_zone(choices["zone"])
    marks = chosen_marks(choices)
    if datum_family(zone.datum) != "NAD 83":
        raise InputError("Table A is on NAD 83, so the manual needs a NAD 83 zone.")
    if not 0 < (count := marks.count()) <= MOST_MARKS:
        raise InputError(
            f"The area has {count:,} marks, and a manual takes from 1 to {MOST_MARKS:,}. Check its edges."
        )
    places = np.array(list(marks.exclude(latitude=None).values_list("latitude", "longitude")), float).reshape(
        -1, 2
    )
    if far := int(np.sum(zone.extent.degrees_outside(places[:, 0], places[:, 1]) > 1)):
        raise InputError(
            f"{far:,} of the marks are over 1° outside {zone.label}. Choose a smaller area, or another zone."
        )


@dataclass(frozen=True)
class Contents:
    choices: Mapping[str, Any]
    sheets: list[DataSheet]
    """Every mark in the area, in numerical order."""

    @cached_property
    def zone(self) -> Zone:
        return find_zone(self.choices["zone"])

    @cached_property
    def current(self) -> list[DataSheet]:
        """The marks that get a data sheet and a row of Table A."""
        return [
            sheet
            for sheet in self.sheets
            if (mark := sheet.monument).condition != "destroyed"
            and mark.kind != "azimuth"
            and (not mark.position or mark.position.is_nad83)
        ]

    @cached_property
    def centre(self) -> tuple[float, float] | None:
        if self.choices["centre_latitude"] != "":
            return self.choices["centre_latitude"], self.choices["centre_longitude"]
        if not (
            places := [(p.north_degrees, p.east_degrees) for s in self.current if (p := s.monument.position)]
        ):
            return None
        north, east = (np.min(places, axis=0) + np.max(places, axis=0)) / 2
        return float(north), float(east)

    def sections(self) -> Iterator[tuple[str, list[DataSheet]]]:
        def quadrant(monument: Monument) -> str:
            if monument.latitude is None or monument.longitude is None or self.centre is None:
                return "Marks without a position"
            return f"{QUADRANTS[2 * (monument.latitude < self.centre[0]) + (monument.longitude < self.centre[1])]} quadrant"

        for name in (*(f"{each} quadrant" for each in QUADRANTS), "Marks without a position"):
            if members := [sheet for sheet in self.current if quadrant(sheet.monument) == name]:
                yield name, members

    def grid(self, monument: Monument) -> tuple[str, str] | None:
        position = monument.position
        return (
            on_grid(position.placed, self.zone, Unit(self.choices["unit"]))
            if position and position.is_nad83
            else None
        )

    def index_maps(self, sheets: Sequence[DataSheet]) -> list[tuple[SafeString, list[str]]]:
        """Each map with the numbers that are on it. A crowded quadrant is halved until its marks can be named."""
        marks = [
            PlanPoint(
                complex(*map(float, grid)),
                s.monument.number + f" ({s.monument.condition})" * (s.monument.condition in LOST),
            )
            for s in sheets
            if (grid := self.grid(s.monument))
        ]
        order = {mark.name: index for index, mark in enumerate(marks)}
        return [
            (
                _index_map(part, self.choices["unit"]),
                sorted((m.name for m in part), key=order.__getitem__),
            )
            for part in _halved(marks)
        ]

    @property
    def older(self) -> list[dict[str, Any]]:
        """Table B: every value on an older datum, but for a current height that Table A has already."""
        listed = {sheet.monument.pk for sheet in self.current}
        rows = []
        for sheet in self.sheets:
            positions = [pair for pair in sheet.positions if not pair[0].is_nad83]
            heights = [
                (height, equal)
                for height, equal in sheet.heights
                if (
                    equal
                    or height.vertical_datum == "NGVD 29"
                    or (height.is_current and sheet.monument.pk not in listed and positions)
                )
                and not (height.is_current and sheet.monument.pk in listed)
            ]
            if (positions or heights) and sheet.monument.condition != "destroyed":
                rows.append({"monument": sheet.monument, "positions": positions, "heights": heights})
        return rows

    @property
    def towers(self) -> list[dict[str, Any]]:
        marks = (sheet.monument for sheet in self.sheets)
        return [
            {"monument": mark, "grid": self.grid(mark), "is_tower": True}
            for mark in marks
            if mark.kind == "azimuth" and mark.condition != "destroyed"
        ]

    @property
    def datums(self) -> dict[str, Any]:
        marks = [sheet.monument for sheet in self.current]
        return {
            "horizontal": Counter(mark.position.datum for mark in marks if mark.position).most_common(),
            "vertical": Counter(
                mark.height.vertical_datum or "Not stated" for mark in marks if mark.height
            ).most_common(),
            "destroyed": [
                sheet.monument.number for sheet in self.sheets if sheet.monument.condition == "destroyed"
            ],
        }

    def changes(self) -> list[Entry]:
        """Those of marks that were archived since are included, as the last edition had them."""
        if not (since := self.choices["since"]):
            return []
        start = timezone.make_aware(datetime.fromisoformat(f"{since}-01-01"[:10]))
        entries = Entry.objects.filter(
            at__gte=start, monument__in=chosen_marks(self.choices, with_archived=True).order_by().values("pk")
        )
        return list(
            entries.select_related("monument")
            .defer("monument__words", "monument__to_reach")
            .order_by("monument__sort_key", "pk")
        )


def _index_map(marks: list[PlanPoint], unit: str) -> SafeString:
    """With grid lines at round values, each named at its end."""
    points = np.array([mark.point for mark in marks])
    step = svg.round_step(max(np.ptp(points.real) / 3, np.ptp(points.imag) / 3, 1000))
    norths, easts = (
        np.arange(axis.min() // step, axis.max() // step + 2) * step for axis in (points.real, points.imag)
    )
    lines = [
        Path([complex(north, easts[0]), complex(north, easts[-1])], name=f"N {north:,.0f}")
        for north in norths
    ]
    lines += [
        Path([complex(norths[0], east), complex(norths[-1], east)], name=f"E {east:,.0f}") for east in easts
    ]
    return draw_plan(marks, lines, unit, "Index map", tallest=620)


def _halved(marks: list[PlanPoint]) -> Iterator[list[PlanPoint]]:
    if len(marks) <= _MOST_ON_A_MAP:
        yield from [marks] if marks else []
        return
    points = np.array([mark.point for mark in marks])
    order = np.argsort(
        -points.real if np.ptp(points.real) > np.ptp(points.imag) else points.imag, kind="stable"
    )
    for half in np.array_split(order, 2):
        yield from _halved([marks[index] for index in half])

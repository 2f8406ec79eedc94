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

from projects.register.finding import LOST_CONDITIONS, float_columns, monuments
from projects.register.index_map import Mark, index_map
from projects.register.models import Entry, Monument, Position
from projects.register.sheets import DataSheet
from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.register.placing import on_grid

MOST_MARKS = 5000
_NO_POSITION = "Marks without a position"
_SECTIONS = (
    "Northeast quadrant",
    "Northwest quadrant",
    "Southeast quadrant",
    "Southwest quadrant",
    _NO_POSITION,
)
_MOST_ON_A_MAP = 60
_KEY_MAP_HEIGHT = 440


def chosen_marks(choices: Mapping[str, Any], *, with_archived: bool = False) -> QuerySet[Monument]:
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
    count = marks.count()
    if not 0 < count <= MOST_MARKS:
        raise InputError(
            f"The area has {count:,} marks, and a manual takes from 1 to {MOST_MARKS:,}. Check its edges."
        )
    latitude, longitude = float_columns(marks.exclude(latitude=None).values_list("latitude", "longitude"), 2)
    far = int(np.sum(zone.extent.degrees_outside(latitude, longitude) > 1))
    if far:
        raise InputError(
            f"{far:,} of the marks are over 1° outside {zone.label}. Choose a smaller area, or another zone."
        )


def _is_current_control(monument: Monument) -> bool:
    if monument.condition == "destroyed" or monument.kind == "azimuth":
        return False
    return monument.position is None or monument.position.is_nad83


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
        return [sheet for sheet in self.sheets if _is_current_control(sheet.monument)]

    @cached_property
    def center(self) -> tuple[float, float] | None:
        if self.choices["centre_latitude"] != "":
            return self.choices["centre_latitude"], self.choices["centre_longitude"]
        positions = [sheet.monument.position for sheet in self.current]
        places = [(position.north_degrees, position.east_degrees) for position in positions if position]
        if not places:
            return None
        north, east = (np.min(places, axis=0) + np.max(places, axis=0)) / 2
        return float(north), float(east)

    def _section_of(self, monument: Monument) -> str:
        if monument.latitude is None or monument.longitude is None or self.center is None:
            return _NO_POSITION
        center_latitude, center_longitude = self.center
        north_south = "South" if monument.latitude < center_latitude else "North"
        east_west = "west" if monument.longitude < center_longitude else "east"
        return f"{north_south}{east_west} quadrant"

    def sections(self) -> Iterator[tuple[str, list[DataSheet]]]:
        for name in _SECTIONS:
            if members := [sheet for sheet in self.current if self._section_of(sheet.monument) == name]:
                yield name, members

    def grid(self, monument: Monument) -> tuple[str, str] | None:
        """The northing and easting in the manual's zone and unit, for a mark on NAD 83."""
        position = monument.position
        if position is None or not position.is_nad83:
            return None
        return on_grid(position.placed, self.zone, Unit(self.choices["unit"]))

    def _marks(self, sheets: Sequence[DataSheet]) -> list[Mark]:
        marks = []
        for sheet in sheets:
            monument = sheet.monument
            grid = self.grid(monument)
            if grid is None:
                continue
            northing, easting = grid
            name = monument.number
            if monument.condition in LOST_CONDITIONS:
                name += f" ({monument.condition})"
            marks.append(Mark(complex(float(northing), float(easting)), name))
        return marks

    def map_groups(self, sheets: Sequence[DataSheet]) -> list[list[Mark]]:
        """The marks of each index map, in numerical order. A crowded quadrant is halved until they can be named."""
        marks = self._marks(sheets)
        order = {mark.name: index for index, mark in enumerate(marks)}
        return [sorted(part, key=lambda mark: order[mark.name]) for part in _split_into_maps(marks)]

    def index_map(self, marks: Sequence[Mark], height: float) -> SafeString:
        return index_map(marks, self.zone, Unit(self.choices["unit"]), height)

    @cached_property
    def key_map(self) -> SafeString | None:
        """For the cover: all the marks, and where the quadrants meet."""
        marks = self._marks(self.current)
        if not marks or self.center is None:
            return None
        unit = Unit(self.choices["unit"])
        northing_m, easting_m = self.zone.projection.to_grid(*np.array([self.center]).T)
        center = complex(northing_m[0], easting_m[0]) / unit.to_meters(1.0)
        return index_map(marks, self.zone, unit, _KEY_MAP_HEIGHT, center)

    @property
    def older(self) -> list[dict[str, Any]]:
        """Table B: every value on an older datum, except a current height that Table A has already."""
        in_table_a = {sheet.monument.pk for sheet in self.current}
        rows = []
        for sheet in self.sheets:
            if sheet.monument.condition == "destroyed":
                continue
            positions = [(position, grid) for position, grid in sheet.positions if not position.is_nad83]
            heights = []
            for height, on_national_datum in sheet.heights:
                if height.is_current and sheet.monument.pk in in_table_a:
                    continue
                is_on_older_datum = on_national_datum or height.vertical_datum == "NGVD 29"
                # A mark that only this table lists shows its current height here, whatever the datum.
                if is_on_older_datum or (height.is_current and positions):
                    heights.append((height, on_national_datum))
            if positions or heights:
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
        """The log since the chosen date. It includes archived marks, as the last edition may have had them."""
        since = self.choices["since"]
        if not since:
            return []
        # The date may be only a year, or a year and month. It then means their first day.
        start = timezone.make_aware(datetime.fromisoformat(f"{since}-01-01"[:10]))
        entries = Entry.objects.filter(
            at__gte=start, monument__in=chosen_marks(self.choices, with_archived=True).order_by().values("pk")
        )
        return list(
            entries.select_related("monument")
            .defer("monument__words", "monument__to_reach")
            .order_by("monument__sort_key", "pk")
        )


def _split_into_maps(marks: list[Mark]) -> Iterator[list[Mark]]:
    """Halve the marks across their longer side, north or west half first, until each part fits on a map."""
    if not marks:
        return
    if len(marks) <= _MOST_ON_A_MAP:
        yield marks
        return
    points = np.array([mark.point for mark in marks])
    is_tall = np.ptp(points.real) > np.ptp(points.imag)
    order = np.argsort(-points.real if is_tall else points.imag, kind="stable")
    for half in np.array_split(order, 2):
        yield from _split_into_maps([marks[index] for index in half])

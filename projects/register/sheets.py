"""What a monument's data sheet prints."""

import io
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.utils import timezone

from projects.accounts.models import Office
from projects.documents.render import template_to_pdf
from projects.pictures import photograph_jpeg
from projects.register.datums import local_datums, on_national_datum
from projects.register.finding import usual_unit
from projects.register.models import Height, LocalDatum, Monument, Photograph, Position
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.units import Unit
from surveycalc.register.placing import grid_factors, on_grid

_PRINTED_PHOTOGRAPHS = 2
_PRINTED_PIXELS = 700
_CHARACTERS_A_LINE = 110
_MOST_SHORT_LINES = 14


@dataclass(frozen=True)
class DataSheet:
    monument: Monument
    positions: list[tuple[Position, tuple[str, str] | None]]
    """Each with its grid coordinates in its own zone, where that is on its datum."""
    heights: list[tuple[Height, str]]
    """Each with its equal on a national datum, where it is on a local one."""
    factors: tuple[float, float] | None
    """The scale factor and convergence at the current position."""
    is_on_ngvd29: bool

    @property
    def is_short(self) -> bool:
        """Whether it is under about half a page, so that a manual can keep it whole and leave no large gap."""
        monument = self.monument
        lines = 2 * len(self.positions) + len(self.heights)
        for rows in (monument.azimuth_marks.all(), monument.recoveries.all()):
            lines += len(rows) + 3 if rows else 0
        for text in (
            monument.description,
            monument.to_reach,
            *(each.note for each in monument.recoveries.all()),
        ):
            lines += sum(len(line) // _CHARACTERS_A_LINE + 1 for line in text.splitlines())
        return lines <= _MOST_SHORT_LINES and not monument.photographs.all()

    @property
    def printed_photographs(self) -> list[tuple[str, str]]:
        """The latest, made small, as data addresses with captions."""
        keys = [photograph.pk for photograph in self.monument.photographs.all()][:_PRINTED_PHOTOGRAPHS]
        if not keys:
            return []
        return [(_small_data_uri(each), each.caption) for each in Photograph.objects.filter(pk__in=keys)]


def _small_data_uri(photograph: Photograph) -> str:
    jpeg = photograph_jpeg(io.BytesIO(photograph.jpeg), _PRINTED_PIXELS)
    return f"data:image/jpeg;base64,{b64encode(jpeg).decode()}"


def with_sheets(found: QuerySet[Monument]) -> QuerySet[Monument]:
    """Prefetch all that `sheet_of` and the sheet's template read."""
    photographs = Prefetch("photographs", Photograph.objects.filter(archived=False).defer("jpeg"))
    return found.defer("words").prefetch_related(
        "positions", "heights", "azimuth_marks", "recoveries", photographs
    )


def sheet_of(monument: Monument, local_by_name: dict[str, LocalDatum]) -> DataSheet:
    positions: list[tuple[Position, tuple[str, str] | None]] = []
    factors = None
    for position in monument.positions.all():
        zone = find_zone(position.zone)
        if datum_family(zone.datum) != datum_family(position.datum):
            positions.append((position, None))
            continue
        positions.append((position, on_grid(position.placed, zone, Unit(position.unit))))
        if position.is_current:
            factors = grid_factors(position.placed, zone)

    heights = []
    is_on_ngvd29 = False
    for height in monument.heights.all():
        national = on_national_datum(height.values, local_by_name)
        heights.append((height, national.words if national != height.values else ""))
        if height.is_current and national.vertical_datum == "NGVD 29":
            is_on_ngvd29 = True
    return DataSheet(
        monument=monument, positions=positions, heights=heights, factors=factors, is_on_ngvd29=is_on_ngvd29
    )


def printed(template: str, title: str, context: Mapping[str, Any]) -> bytes:
    frame = {"office": Office.get(), "title": title, "today": timezone.localdate()}
    return template_to_pdf(f"register/print/{template}.html", {**frame, **context})


def data_sheet_pdf(monument: Monument) -> bytes:
    return printed(
        "single_sheet",
        f"Data sheet, {monument}",
        {"sheet": sheet_of(monument, local_datums()), "unit": usual_unit()},
    )

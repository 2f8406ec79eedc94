"""An edition's sheets and files in the order of their use, for its pages and its ZIP."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.utils import timezone

from projects.documents.catalog import Sheet, sheets_for
from projects.documents.edition import Edition
from projects.documents.files import FILES

_NOTE = "Note to paste into CAD"
_PROJECTION = "Ground system as a projection"
_DESCRIPTIONS = {
    "note.txt": (_NOTE, "Text"),
    "note.dxf": (_NOTE, "DXF"),
    "system.json": ("Ground system, for the command line", "System file"),
    "ground.prj": (_PROJECTION, "Esri .prj"),
    "ground.wkt": (_PROJECTION, "WKT2"),
    "ground-gdal.wkt": (_PROJECTION, "GDAL WKT1"),
    "ground-proj.txt": (_PROJECTION, "PROJ string"),
    "distortion-map.png": ("Distortion", "Map as PNG"),
    "distortion.tif": ("Distortion", "GeoTIFF"),
}
"""What each file is, and its format. One that is named like a sheet goes with that sheet, and needs no line."""


@dataclass(frozen=True)
class ListedFile:
    slug: str
    suffix: str
    title: str
    format: str

    @property
    def name(self) -> str:
        return f"{self.slug}.{self.suffix}"


@dataclass(frozen=True)
class ListedSheet:
    sheet: Sheet
    files: list[ListedFile]
    """The same sheet in other formats."""
    made_later: str
    """Says so, if its PDF was not stored with the signature."""


@dataclass(frozen=True)
class DocumentSet:
    edition: Edition

    @cached_property
    def files(self) -> list[ListedFile]:
        titles = {sheet.slug: sheet.title for sheet in sheets_for(self.edition.data)}
        found = []
        for name, file in FILES.items():
            if self.edition.data["results"].get(file.needs):
                slug, _, suffix = name.rpartition(".")
                title, form = _DESCRIPTIONS.get(name, (titles.get(slug, name), suffix.upper()))
                found.append(ListedFile(slug, suffix, title, form))
        return found

    @cached_property
    def sheets(self) -> list[ListedSheet]:
        """The method's own sheet, the other sheets for the plans, then the office's."""
        revision = self.edition.revision
        stored = dict(revision.pdfs.values_list("sheet", "made_later_at")) if revision else {}
        return [
            ListedSheet(
                sheet,
                [file for file in self.files if (file.slug, file.title) == (sheet.slug, sheet.title)],
                self._made_later(sheet, stored),
            )
            for sheet in sorted(sheets_for(self.edition.data), key=lambda sheet: not sheet.for_plans)
        ]

    def _made_later(self, sheet: Sheet, stored: dict[str, datetime | None]) -> str:
        revision = self.edition.revision
        # Nobody signed an example, and its PDFs wait until they are asked for.
        if not (revision and revision.is_final) or self.edition.data["example"]:
            return ""
        start = f"No PDF of this sheet was stored when revision {revision.number} was {revision.state}."
        if sheet.slug not in stored:
            return f"{start} It will be drawn from the signed values when first opened, and then kept."
        if made_at := stored[sheet.slug]:
            return f"{start} It was drawn from the signed values on {timezone.localdate(made_at)}."
        return ""

    @property
    def deliverable(self) -> ListedSheet | None:
        return self.sheets[0] if self.sheets else None

    @property
    def other_plan_sheets(self) -> list[ListedSheet]:
        return [listed for listed in self.sheets[1:] if listed.sheet.for_plans]

    @property
    def office_sheets(self) -> list[ListedSheet]:
        return [listed for listed in self.sheets[1:] if not listed.sheet.for_plans]

    @property
    def notes(self) -> list[ListedFile]:
        return [file for file in self.files if file.title == _NOTE]

    @property
    def other_formats(self) -> list[tuple[str, list[ListedFile]]]:
        """Under their titles."""
        shown = [*self.notes, *(file for listed in self.sheets for file in listed.files)]
        groups = defaultdict(list)
        for file in self.files:
            if file not in shown:
                groups[file.title].append(file)
        return list(groups.items())

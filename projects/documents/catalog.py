"""Which sheets a project prints."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Sheet:
    slug: str
    title: str
    template: str
    method: str = ""
    """The one method it is for, if not for all."""
    landscape: bool = False


SHEETS = (
    Sheet("datum-description", "Datum Description", "documents/note.html", "ncdot"),
    Sheet("appendix-a", "Appendix A worksheet", "documents/appendix_a.html", "wsdot", landscape=True),
    Sheet("datum-note", "Datum note", "documents/note.html", "custom"),
    Sheet("set-up", "Set-up sheet", "documents/set_up.html"),
    Sheet("report", "Computation report", "documents/report.html"),
)


def sheets_for(data: Mapping[str, Any]) -> list[Sheet]:
    """`data` is a revision's content, or a draft's snapshot."""
    if data["results"]["lacks"]:
        return []
    return [sheet for sheet in SHEETS if sheet.method in ("", data["settings"]["method"])]

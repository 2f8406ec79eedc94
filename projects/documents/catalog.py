"""Which sheets a project prints."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Sheet:
    slug: str
    title: str
    template: str
    methods: tuple[str, ...] = ()
    """The methods it is for, if not for all."""
    landscape: bool = False
    needs: str = "system"
    """What the results must hold."""
    for_plans: bool = True
    """Whether it is a plan sheet, which the holder of a link may have, or the office's own."""
    item: Mapping[str, Any] | None = None
    """The one result that it prints, where a project has several of a kind."""


SHEETS = (
    Sheet("datum-description", "Datum Description", "documents/note.html", ("ncdot", "recorded")),
    Sheet("appendix-a", "Appendix A worksheet", "documents/appendix_a.html", ("wsdot",), landscape=True),
    Sheet("datum-note", "Datum note", "documents/note.html", ("custom", "ldp")),
    Sheet("control-sheet", "Survey control sheet", "documents/control_sheet.html", needs="alignments"),
    Sheet("distortion", "Distortion report", "documents/distortion.html", needs="area"),
    Sheet("network", "Network adjustment", "documents/network.html", needs="network", for_plans=False),
    Sheet("set-up", "Set-up sheet", "documents/set_up.html", needs="set_up", for_plans=False),
    Sheet("report", "Computation report", "documents/report.html", for_plans=False),
)


def sheets_for(data: Mapping[str, Any]) -> list[Sheet]:
    """`data` is a revision's content, or a draft's snapshot."""
    method = data["settings"]["method"]
    sheets = [
        sheet
        for sheet in SHEETS
        if data["results"].get(sheet.needs) and method in (sheet.methods or [method])
    ]
    return sheets + [
        Sheet(
            f"traverse-{number}",
            f"Traverse {traverse['name']}",
            "documents/traverse.html",
            for_plans=False,
            item=traverse,
        )
        for number, traverse in enumerate(data["results"].get("traverses", ()), 1)
    ]

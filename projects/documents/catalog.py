"""Which sheets a project prints."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from surveycalc.ground.methods.registry import METHODS


@dataclass(frozen=True)
class Sheet:
    slug: str
    title: str
    template: str
    landscape: bool = False
    needs: str = "system"
    """What the results must hold."""
    for_plans: bool = True
    """Whether it is a plan sheet, which the holder of a link may have, or the office's own."""
    item: Mapping[str, Any] | None = None
    """The one result that it prints, where a project has several of a kind."""
    is_ledger: bool = False
    """Whether it is 11×17, and not letter size."""

    @property
    def paper(self) -> str:
        """Its class in sheet.css."""
        if self.is_ledger:
            return "ledger"
        return "landscape" if self.landscape else "portrait"


_GENERAL_SHEETS = (
    Sheet("plan-sheet", "Survey control sheet, 11×17", "documents/plan_sheet.html", is_ledger=True),
    Sheet(
        "control-sheet", "Control and alignment listing", "documents/control_sheet.html", needs="alignments"
    ),
    Sheet("distortion", "Distortion report", "documents/distortion.html", needs="area"),
    Sheet("network", "Network adjustment", "documents/network.html", needs="network", for_plans=False),
    Sheet("set-up", "Set-up sheet", "documents/set_up.html", needs="set_up", for_plans=False),
    Sheet("report", "Computation report", "documents/report.html", for_plans=False),
)


def sheets_for(data: Mapping[str, Any]) -> list[Sheet]:
    """`data` is a revision's content, or a draft's snapshot."""
    own = [
        Sheet(sheet.slug, sheet.title, sheet.template, landscape=sheet.landscape)
        for sheet in METHODS[data["settings"]["method"]].sheets
    ]
    sheets = [sheet for sheet in (*own, *_GENERAL_SHEETS) if data["results"].get(sheet.needs)]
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

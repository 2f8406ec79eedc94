"""What every sheet has: the border, the title block, the place for the seal, and the stamps."""

from dataclasses import replace

from projects.documents.edition import Edition
from projects.documents.plan_sheet.flow import Paragraph, height_of, placed, strips_of
from projects.documents.plan_sheet.shapes import PAPER, Layer, Page, Text, inset, rectangle
from projects.documents.tables.table import Record
from surveycalc.formats.write.labels import Box

TITLE = "SURVEY CONTROL SHEET"
BORDER = Box(72, 30, PAPER.max_x - 30, PAPER.max_y - 30)
"""An inch is left for binding."""
SEAL = 144
_SIZE = 7.5
_PADDING = 5
_LOGO_WIDTH = 70
_WIDTHS = (225, 293, 155, 155, 150, SEAL)


def _cell(label: str, value: str, *details: str) -> list[Paragraph]:
    blank = Paragraph(space_before=0.1, layer=Layer.TITLE_BLOCK)
    return [
        replace(blank, text=label, scale=0.85, space_before=0),
        replace(blank, lead=value, scale=1.3),
        *(replace(blank, text=detail) for detail in details if detail),
    ]


def _signature(label: str, by: Record | None) -> list[Paragraph]:
    if not by:
        return _cell(label, "", "Not signed")
    return _cell(label, by["name"], " · ".join(filter(None, (by["initials"], by["licence"], by["date"]))))


def _cells(edition: Edition, number: int, count: int) -> list[list[Paragraph]]:
    data = edition.data
    revision = edition.revision
    title = data["title"]
    standing = "Checked" if edition.checked else "Issued" if edition.issued else "PRELIMINARY"
    if revision and revision.is_imported:
        standing += " · signatures imported"
    if edition.issued:
        check = _cell(
            "Not checked", "NO SECOND CHECK", f"Issued by the calculator alone · {edition.issued['date']}"
        )
    else:
        check = _signature("Checked by", edition.checked)
    return [
        _cell(
            "Office", data["office"]["name"], " · ".join(filter(None, data["office"]["address"].splitlines()))
        ),
        _cell(
            "Project · EXAMPLE, not for use" if data.get("example") else "Project",
            " · ".join(filter(None, (title["number"], title["name"]))),
            title.get("location", ""),
        ),
        _signature("Calculated by", data.get("calculated")),
        check,
        _cell(
            standing,
            f"Revision {revision.number}" if revision else "Draft",
            f"Fingerprint: {revision.fingerprint if revision else 'None until signed'}",
        ),
        _cell("", TITLE, f"Sheet {number} of {count}"),
    ]


class Frame:
    """The title block is as deep as its longest entry needs."""

    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._logo_width = _LOGO_WIDTH if edition.data["office"].get("logo") else 0
        depths = [
            height_of(strips_of(cell, box.width, _SIZE))
            for cell, box in zip(_cells(edition, 1, 1), self._text_boxes(0), strict=True)
        ]
        self.inside = BORDER._replace(min_y=BORDER.min_y + max(depths) + 2 * _PADDING)
        self.seal = Box(BORDER.max_x - SEAL, self.inside.min_y, BORDER.max_x, self.inside.min_y + SEAL)

    def _boxes(self, top: float) -> list[Box]:
        lefts = [BORDER.min_x + sum(_WIDTHS[:index]) for index in range(len(_WIDTHS))]
        return [
            Box(left, BORDER.min_y, left + width, top) for left, width in zip(lefts, _WIDTHS, strict=True)
        ]

    def _text_boxes(self, top: float) -> list[Box]:
        office, *others = (inset(box, _PADDING) for box in self._boxes(top))
        return [office._replace(min_x=office.min_x + self._logo_width), *others]

    def draw(self, page: Page, number: int, count: int, *, shows_superseded: bool) -> None:
        top = self.inside.min_y
        page.shapes += [
            rectangle(BORDER, Layer.BORDER),
            *(rectangle(box, Layer.TITLE_BLOCK) for box in (*self._boxes(top), self.seal)),
            Text(
                "Seal and signature",
                complex(self.seal.min_x + 5, self.seal.max_y - 10),
                6.4,
                Layer.TITLE_BLOCK,
            ),
        ]
        for cell, box in zip(_cells(self._edition, number, count), self._text_boxes(top), strict=True):
            page.shapes += placed(strips_of(cell, box.width, _SIZE), box)
        if self._logo_width:
            page.logo = inset(Box(BORDER.min_x, BORDER.min_y, BORDER.min_x + self._logo_width + 5, top), 4)
        if self._edition.issued:
            page.shapes.append(rectangle(self._boxes(top)[3], Layer.BORDER))
        if not self._edition.is_final:
            page.shapes.insert(0, _stamp("PRELIMINARY"))
        elif shows_superseded and (later := self._edition.superseded_by):
            alone = ", which had no second check" if later.state == "issued" else ""
            words = f"SUPERSEDED by revision {later.number} of {later.decision['date']}{alone}. Do not use."
            at = complex(BORDER.center.real, BORDER.max_y + 6)
            page.shapes.insert(0, _stamp("SUPERSEDED"))
            page.shapes.append(Text(words, at, 11, Layer.CAUTION, anchor="middle", bold=True))


def _stamp(word: str) -> Text:
    return Text(word, BORDER.center - 30j, 104, Layer.STAMP, anchor="middle", bold=True, degrees=24)

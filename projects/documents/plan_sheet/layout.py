"""What goes where. The first sheet has the plan and the note; what it has no room for continues on others."""

import math
from collections.abc import Sequence

from projects.documents.edition import Edition
from projects.documents.plan_sheet import content
from projects.documents.plan_sheet.flow import (
    Block,
    Paragraph,
    Strip,
    TitledTable,
    heading,
    height_of,
    in_columns,
    placed,
    strips_of,
)
from projects.documents.plan_sheet.frame import Frame
from projects.documents.plan_sheet.ground import Ground
from projects.documents.plan_sheet.legend import legend_in_box, legend_in_line
from projects.documents.plan_sheet.plan import draw_plan
from projects.documents.plan_sheet.shapes import Layer, Line, Page, inset, rectangle
from projects.documents.plan_sheet.vicinity import vicinity_map
from surveycalc.formats.write.labels import Box

_NOTES_WIDTH = 360
_PADDING = 9
_LEAST_PLAN_HEIGHT = 250
_GUTTER = 18
# Sizes of type, in points. Each part has the largest that it fits in.
_NOTE_SIZES = (8.0, 7.5, 7.0, 6.5)
_TABLE_SIZES = (8.0, 7.5, 7.0)
_FURTHER_SIZES = (7.0, 8.0, 9.0, 10.0, 11.0)


def lay_out(edition: Edition, *, shows_superseded: bool) -> list[Page]:
    """A PDF is stored as it was issued, so it is made without that stamp and has it laid over it."""
    frame = Frame(edition)
    left, bottom, right, top = frame.inside
    divide = right - _NOTES_WIDTH
    first = Page([Line([complex(divide, bottom), complex(divide, top)], Layer.TITLE_BLOCK)])
    alignments = content.alignments_of(edition.data)
    ground = Ground(edition, alignments)

    notes = Box(divide, frame.seal.max_y, right, top)
    corner = Box(divide, bottom, frame.seal.min_x, frame.seal.max_y)
    drawing = Box(left, bottom, divide, top)
    further, spare = _add_notes(first, edition, notes)
    if not ground.points:
        first.shapes += vicinity_map(edition, drawing)
    else:
        tables, plan_box = _add_tables(first, content.tables(edition.data, alignments), drawing)
        further += tables
        first.plan, beside = draw_plan(ground, plan_box)
        first.shapes += [*beside, rectangle(corner, Layer.TITLE_BLOCK)]
        if spare.height > corner.height:
            first.shapes += [rectangle(spare, Layer.TITLE_BLOCK), *vicinity_map(edition, spare)]
            first.shapes += legend_in_box(ground, corner)
        else:
            first.shapes += vicinity_map(edition, corner)
            first.shapes += legend_in_line(ground, complex(plan_box.max_x - 10, plan_box.min_y + 9))

    pages = [first, *_further_pages(further, frame)]
    for number, page in enumerate(pages, 1):
        frame.draw(page, number, len(pages), shows_superseded=shows_superseded)
    return pages


def _add_notes(page: Page, edition: Edition, box: Box) -> tuple[list[Block], Box]:
    """Returns the paragraphs that did not fit, and the room that is left."""
    inside = inset(box, _PADDING)
    note = content.note(edition.data["results"], inside.width / _NOTE_SIZES[0])
    paragraphs = [*note, Paragraph(space_before=0), *content.statements(edition)]
    fitting = (s for s in _NOTE_SIZES if height_of(strips_of(paragraphs, inside.width, s)) <= inside.height)
    size = next(fitting, _NOTE_SIZES[-1])
    heights = [height_of(paragraph.strips(inside.width, size)) for paragraph in paragraphs]
    count = len(paragraphs)
    if sum(heights) > inside.height:
        while count and (sum(heights[:count]) > inside.height - 3 * size or paragraphs[count - 1].is_heading):
            count -= 1
    left_over = paragraphs[count:]
    onward = [Paragraph(lead="The notes continue on sheet 2.")] if left_over else []
    page.shapes += placed(strips_of([*paragraphs[:count], *onward], inside.width, size), inside)
    if count > len(note):
        under_note = inside.max_y - sum(heights[: len(note)]) - size
        page.shapes.append(rectangle(box._replace(min_y=under_note), Layer.BORDER))
    spare = box._replace(max_y=inside.max_y - sum(heights) - _PADDING)
    return [heading("NOTES, continued from sheet 1"), *left_over] if left_over else [], spare


def _add_tables(page: Page, tables: list[Block], box: Box) -> tuple[list[Block], Box]:
    """They go under the plan only if all of them fit. Returns those that must follow, and the plan's room."""
    width = box.width - 2 * _PADDING
    room = box.height - _LEAST_PLAN_HEIGHT - _PADDING
    strips: list[Strip] = []
    if sum(table.row_count for table in tables if isinstance(table, TitledTable)) * _TABLE_SIZES[-1] < room:
        tried = (strips_of(tables, width, size) for size in _TABLE_SIZES)
        strips = next((each for each in tried if height_of(each) <= room), [])
    if strips:
        under = box._replace(max_y=box.min_y + height_of(strips) + _PADDING)
        page.shapes.append(rectangle(under, Layer.TITLE_BLOCK))
        page.shapes += placed(strips, under._replace(min_x=box.min_x + _PADDING))
        box = box._replace(min_y=under.max_y)
    elif tables:
        onward = Paragraph(lead="The tables are on the sheets that follow.", centered=True)
        page.shapes += placed(onward.strips(box.width, 8), box._replace(max_y=box.min_y + 20))
        box = box._replace(min_y=box.min_y + 18)
    return [] if strips else tables, box


def _further_pages(blocks: Sequence[Block], frame: Frame) -> list[Page]:
    """As few as will hold the blocks, evenly filled, and in the largest type that needs no more of them."""
    if not blocks:
        return []
    area = inset(frame.inside._replace(max_x=frame.seal.min_x), _PADDING)
    tables = [block for block in blocks if isinstance(block, TitledTable)]

    def set_in(size: float) -> tuple[int, int, list[Strip]]:
        widest = max((table.least_width(size) for table in tables), default=area.width / 3)
        across = max(1, min(2, int((area.width + _GUTTER) // (widest + _GUTTER))))
        strips = strips_of(blocks, (area.width + _GUTTER) / across - _GUTTER, size)
        return math.ceil(len(in_columns(strips, area.height)) / across), across, strips

    count, across, strips = set_in(_FURTHER_SIZES[0])
    for size in _FURTHER_SIZES[1:] if count <= 3 else ():
        if (larger := set_in(size))[0] <= count:
            count, across, strips = larger
    height = height_of(strips) / (count * across)
    while len(columns := in_columns(strips, min(height, area.height))) > count * across:
        height += 8

    pages = [_further_page(frame) for _ in range(math.ceil(len(columns) / across))]
    for index, column in enumerate(columns):
        left = area.min_x + index % across * (area.width + _GUTTER) / across
        pages[index // across].shapes += placed(column, area._replace(min_x=left))
    return pages


def _further_page(frame: Frame) -> Page:
    margin = Box(frame.seal.min_x, frame.seal.max_y, frame.inside.max_x, frame.inside.max_y)
    words = Paragraph(
        "for the plan, the datum note, any failed checks and warnings, and the sign-off.", "See sheet 1"
    )
    inside = inset(margin, _PADDING)
    return Page([rectangle(margin, Layer.TITLE_BLOCK), *placed(words.strips(inside.width, 8), inside)])

"""The sheets as DXF: the plan in model space at its ground coordinates, and each sheet a paper-space layout."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ezdxf.colors import RGB
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.layout import Layout, Paperspace
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS, VSF_LOCK_ZOOM

from projects.documents.edition import Edition
from projects.documents.plan_sheet.flow import plain
from projects.documents.plan_sheet.layout import lay_out
from projects.documents.plan_sheet.shapes import PAPER, Circle, Layer, Line, Plan, Shape, Text
from surveycalc.formats.dxf_text import NOTE_LAYER
from surveycalc.formats.write.dxf import encoded, literal, new_drawing
from surveycalc.geodesy.units import Unit

_VIEWPORT_LAYER = "G-ANNO-VPRT"
_MM_A_POINT = 25.4 / 72
_CAPITAL_HEIGHT = 0.716
"""CAD sizes text by its capitals, which are this part of Arial's size."""
_FIXED_CAPITAL_HEIGHT = 0.62
_STYLES = {
    (False, False): ("SHEET", "arial.ttf"),
    (False, True): ("SHEET-BOLD", "arialbd.ttf"),
    (True, False): ("LISTING", "cour.ttf"),
    (True, True): ("LISTING-BOLD", "courbd.ttf"),
}
"""By whether the text has a fixed width, and whether it is bold."""
_ALIGNMENTS = {
    "start": TextEntityAlignment.LEFT,
    "middle": TextEntityAlignment.CENTER,
    "end": TextEntityAlignment.RIGHT,
}


@dataclass(frozen=True)
class _Space:
    """Model space or a layout, and where the paper falls in it."""

    layout: Layout
    locate: Callable[[complex], tuple[float, float]]
    units_a_point: float
    degrees: float = 0

    def draw(self, shapes: Iterable[Shape]) -> None:
        for shape in shapes:
            layer = {"layer": shape.layer.value.layer}
            if isinstance(shape, Circle):
                self.layout.add_circle(self.locate(shape.center), shape.radius * self.units_a_point, layer)
            elif isinstance(shape, Text):
                self.write(shape, shape.layer.value.layer)
            else:
                self._line(shape)

    def _line(self, line: Line) -> None:
        layer = {"layer": line.layer.value.layer}
        points = [self.locate(point) for point in line.points]
        if line.filled:  # a SOLID's corners go in a Z, not around it
            self.layout.add_solid([*points[:2], *reversed(points[2:])], layer)
        bulges = [-math.tan(turn / 4) for turn in line.turns] or [0.0] * len(points)
        vertices = [(*point, bulge) for point, bulge in zip(points, bulges, strict=True)]
        self.layout.add_lwpolyline(vertices, "xyb", close=line.closed, dxfattribs=layer)

    def write(self, text: Text, layer: str) -> None:
        capitals = _FIXED_CAPITAL_HEIGHT if text.fixed_width else _CAPITAL_HEIGHT
        entity = self.layout.add_text(
            literal(text.text),
            height=text.size * capitals * self.units_a_point,
            rotation=text.degrees + self.degrees,
            dxfattribs={"layer": layer, "style": _STYLES[text.fixed_width, text.bold][0]},
        )
        if text.fixed_width:  # so that the columns line up in whatever font CAD finds
            entity.set_placement(
                self.locate(text.at), self.locate(text.at + text.width), TextEntityAlignment.FIT
            )
        else:
            entity.set_placement(self.locate(text.at), align=_ALIGNMENTS[text.anchor])


def plan_sheet_dxf(edition: Edition) -> bytes:
    pages = lay_out(edition, shows_superseded=True)
    unit = edition.system.ground_unit
    drawing = new_drawing(unit)
    _add_layers_and_styles(drawing, _paper_unit(unit)[1])
    drawing.layouts.rename("Layout1", "Sheet 1")
    for number, page in enumerate(pages, 1):
        name = f"Sheet {number}"
        layout = drawing.paperspace(name) if number == 1 else drawing.layouts.new(name)
        paper = _paper_space(layout, unit)
        paper.draw(page.shapes)
        if page.plan:
            _add_viewport(layout, paper, page.plan)
    _add_model(drawing, edition, pages[0].plan)
    drawing.header["$TILEMODE"] = 0  # it opens at the first sheet
    return encoded(drawing)


def _paper_unit(unit: Unit) -> tuple[str, float]:
    """Its name, and how much of it a point is."""
    return ("mm", _MM_A_POINT) if unit is Unit.METER else ("inch", 1 / 72)


def _add_layers_and_styles(drawing: Drawing, units_a_point: float) -> None:
    for name, font in _STYLES.values():
        drawing.styles.add(name, font=font)
    drawing.header["$PSLTSCALE"] = 1  # dashes have their length on the paper, in the viewport too
    for pen in (layer.value for layer in Layer):
        hundredths = pen.width * _MM_A_POINT * 100
        layer = drawing.layers.add(
            pen.layer, lineweight=min(VALID_DXF_LINEWEIGHTS, key=lambda w: abs(w - hundredths))
        )
        if pen.color != "#000000":  # the default color is black on paper and white on a dark screen
            layer.rgb = RGB.from_hex(pen.color)
        if pen.dashes:
            dash, gap = (length * units_a_point for length in pen.dashes)
            drawing.linetypes.add(pen.layer, [dash + gap, dash, -gap])
            layer.dxf.linetype = pen.layer
    # CAD plots no transparency unless asked, and a solid stamp would hide the figures under it.
    drawing.layers.get(Layer.STAMP.value.layer).rgb = RGB(240, 212, 210)
    drawing.layers.get(Layer.CROWDED_NAMES.value.layer).off()
    for name in (_VIEWPORT_LAYER, NOTE_LAYER):
        drawing.layers.add(name)
    drawing.layers.get(_VIEWPORT_LAYER).dxf.plot = 0


def _paper_space(layout: Paperspace, unit: Unit) -> _Space:
    name, size = _paper_unit(unit)
    layout.page_setup(
        (PAPER.width * size, PAPER.height * size), margins=(0, 0, 0, 0), units=name, name="ANSI_full_bleed_B"
    )
    return _Space(layout, lambda point: (point.real * size, point.imag * size), size)


def _add_viewport(layout: Paperspace, paper: _Space, plan: Plan) -> None:
    view = plan.view
    # A twisted view's center is given in its own turned axes.
    center = view.direction(view.center)
    viewport = layout.add_viewport(
        center=paper.locate(view.window.center),
        size=(view.window.width * paper.units_a_point, view.window.height * paper.units_a_point),
        view_center_point=(center.real, center.imag),
        view_height=view.window.height / view.points_a_unit,
        dxfattribs={"layer": _VIEWPORT_LAYER, "view_twist_angle": view.degrees % 360},
    )
    viewport.dxf.flags |= VSF_LOCK_ZOOM


def _add_model(drawing: Drawing, edition: Edition, plan: Plan | None) -> None:
    """The note and its cautions are there too, out of the viewport, for whoever references only the model."""
    model = drawing.modelspace()
    if plan is None:
        space = _Space(model, lambda point: (point.real, point.imag), 1)
        corner = 0j
    else:
        view = plan.view

        def locate(point: complex) -> tuple[float, float]:
            ground = view.to_ground(point)
            return round(ground.imag, 7), round(ground.real, 7)

        space = _Space(model, locate, 1 / view.points_a_unit, -view.degrees)
        corner = complex(view.window.min_x, view.window.min_y)
        space.draw(plan.shapes)
        space.draw(
            Text(plain(m.name), view.to_paper(m.ground) + 2, 2, Layer.CROWDED_NAMES) for m in plan.unnamed
        )
        for mark in plan.marks:
            # CAD gives every point a height, so one that has none is kept off the layer of a surface.
            layer = Layer.CONTROL_POINTS_NO_ELEVATION if mark.elevation is None else Layer.CONTROL_POINTS
            model.add_point(
                (mark.ground.imag, mark.ground.real, mark.elevation or 0), {"layer": layer.value.layer}
            )
        drawing.set_modelspace_vport(1.2 * view.window.width / view.points_a_unit, locate(view.window.center))
    for number, line in enumerate(edition.note, 2):
        if line:
            space.write(Text(line, corner - 10j * number, 7, Layer.NOTES), NOTE_LAYER)

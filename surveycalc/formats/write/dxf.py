"""DXF drawings of points, and of a plan note."""

import io
import textwrap
from collections.abc import Sequence
from typing import IO

from ezdxf.document import Drawing
from ezdxf.filemanagement import new

from surveycalc.errors import InputError
from surveycalc.formats.dxf_text import NOTE_LAYER
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.units import Unit

MOST_POINTS = 100_000
_DRAWING_UNITS = {Unit.METER: 6, Unit.INTERNATIONAL_FOOT: 2, Unit.US_FOOT: 21}


def new_drawing(unit: Unit | None) -> Drawing:
    """Without a unit, it is inserted at its own size into any drawing."""
    drawing = new("R2018", units=_DRAWING_UNITS[unit] if unit else 0)
    # ezdxf takes the US survey foot, and no unit at all, for metric.
    drawing.header["$MEASUREMENT"] = int(unit is Unit.METER)
    return drawing


def literal(text: str) -> str:
    """One line of literal text: CAD reads ^, %% and a backslash as codes."""
    plain = "".join(c if c.isprintable() else " " for c in text)
    return plain.replace("\\", "/").replace("^", "^ ").replace("%%", "%%%%%%")


def _add_text(drawing: Drawing, text: str, at: tuple[float, float], height: float, layer: str) -> None:
    if layer not in drawing.layers:
        drawing.layers.add(layer)
    drawing.modelspace().add_text(literal(text), height=height, dxfattribs={"insert": at, "layer": layer})


def encoded(drawing: Drawing) -> bytes:
    text = io.StringIO()
    drawing.write(text)
    return text.getvalue().encode()


def write_dxf(listing: Listing, stream: IO[bytes]) -> None:
    frame = listing.plane_frame("DXF")
    if len(listing) > MOST_POINTS:
        raise InputError(f"A DXF drawing is limited to {MOST_POINTS:,} points. Choose LandXML or CSV.")
    unit = frame.unit or Unit.METER
    drawing = new_drawing(unit)
    height = 0.5 if unit is Unit.METER else 1.5
    drawing.header["$PDMODE"] = 3
    drawing.header["$PDSIZE"] = height
    for layer in ("POINTS", "POINTS-NO-ELEVATION"):
        drawing.layers.add(layer)
    xs = []
    ys = []
    for name, northing, easting, elevation, description in listing.pnezd():
        x = float(easting)
        y = float(northing)
        # CAD gives every point a height, so one that has none is kept off the layer that a surface is built from.
        layer = "POINTS" if elevation else "POINTS-NO-ELEVATION"
        drawing.modelspace().add_point((x, y, float(elevation or 0)), dxfattribs={"layer": layer})
        for line, (text, layer) in enumerate(
            ((name, "POINT-NAMES"), (elevation, "POINT-ELEVATIONS"), (description, "POINT-DESCRIPTIONS"))
        ):
            if text:
                _add_text(drawing, text, (x + height, y + (0.5 - 1.4 * line) * height), height, layer)
        xs.append(x)
        ys.append(y)
    for line, text in enumerate(textwrap.wrap(frame.description, 120)):
        _add_text(drawing, text, (min(xs), min(ys) - (8 + 1.6 * line) * height), height, "COORDINATE-SYSTEM")
    size = 1.2 * max(max(ys) - min(ys), max(xs) - min(xs), 100 * height)
    drawing.set_modelspace_vport(size, ((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2))
    stream.write(encoded(drawing))


def note_dxf(lines: Sequence[str]) -> bytes:
    """A note 0.1 unit high, to insert on a sheet in inches."""
    drawing = new_drawing(None)
    for number, line in enumerate(lines):
        if line:  # a blank line is only a gap
            _add_text(drawing, line, (0, -0.17 * number), 0.1, NOTE_LAYER)
    drawing.set_modelspace_vport(6, (3.5, -1))
    return encoded(drawing)

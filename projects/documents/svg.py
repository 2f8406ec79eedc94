"""The few SVG shapes that the plots are made of. Styles are attributes, which page and PDF both honor."""

import math
from collections.abc import Iterable
from html import escape

from django.utils.safestring import SafeString

INK, FAINT, ACCENT, FAULT = "#1c2421", "#b9c1bc", "#17604a", "#a3271d"
WIDTH = 720
FONT_SIZE = 11


def _value(value: object) -> str:
    return f"{value:.1f}" if isinstance(value, float) else escape(str(value))


def element(tag: str, text: str = "", /, **attributes: object) -> SafeString:
    """Escapes every value. Django's `format_html` takes three times as long, and a plan has thousands of elements."""
    written = "".join(f' {name.replace("_", "-")}="{_value(value)}"' for name, value in attributes.items())
    content = text if isinstance(text, SafeString) else escape(text)
    return SafeString(f"<{tag}{written}>{content}</{tag}>")


def joined(shapes: Iterable[SafeString]) -> SafeString:
    return SafeString("".join(shapes))


def line(points: Iterable[tuple[float, float]], color: str = INK, **attributes: object) -> SafeString:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return element("polyline", points=path, stroke=color, **{"fill": "none", **attributes})


def label(
    x: float, y: float, text: str, anchor: str = "start", color: str = INK, **attributes: object
) -> SafeString:
    return element("text", text, x=x, y=y, text_anchor=anchor, fill=color, font_size=FONT_SIZE, **attributes)


def picture(height: float, description: str, shapes: Iterable[SafeString]) -> SafeString:
    return element(
        "svg",
        joined(shapes),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {WIDTH} {height:.0f}",
        role="img",
        aria_label=description,
        font_family="Liberation Sans, Arial, sans-serif",
        **{"class": "plot"},
    )


def round_step(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20 … that is no more than `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most * 1.000001)

"""A sheet's text as placed HTML, for the PDF. WeasyPrint sets SVG text a letter at a time, thirty times as slowly."""

import math
from collections.abc import Iterable, Iterator
from html import escape

from django.utils.safestring import SafeString

from projects.documents.plan_sheet.shapes import PAPER, Layer, Text

_BASELINE_BELOW_MIDDLE = {False: 0.3465, True: 0.2665}
"""Half of the ascent less the descent, in Liberation Sans and in Liberation Mono."""
_LEFT_OF_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}


def placed_type(texts: Iterable[Text]) -> SafeString:
    return SafeString("".join(_paragraph(run) for run in _runs(texts)))


def _runs(texts: Iterable[Text]) -> Iterator[list[Text]]:
    """The evenly spaced lines of a listing go together, which is faster again."""
    run: list[Text] = []
    for text in texts:
        if run and not _continues(run, text):
            yield run
            run = []
        run.append(text)
    if run:
        yield run


def _continues(run: list[Text], text: Text) -> bool:
    last = run[-1]
    step = last.at - text.at
    is_alike = last.fixed_width and text.fixed_width and (last.size, last.bold) == (text.size, text.bold)
    is_even = len(run) == 1 or math.isclose(step.imag, (run[0].at - run[1].at).imag, abs_tol=1e-6)
    return is_alike and is_even and abs(step.real) < 1e-6 and step.imag > 0


def _paragraph(run: list[Text]) -> str:
    first = run[0]
    pitch = (first.at - run[1].at).imag if len(run) > 1 else first.size
    left = first.width * _LEFT_OF_ANCHOR[first.anchor]
    above = pitch / 2 + first.size * _BASELINE_BELOW_MIDDLE[first.fixed_width]
    styles = [
        f"left:{first.at.real - left:.2f}pt",
        f"top:{PAPER.height - first.at.imag - above:.2f}pt",
        f"font-size:{first.size:.2f}pt",
    ]
    if len(run) > 1:
        styles.append(f"line-height:{pitch:.4f}pt")
    if first.degrees:
        styles.append(f"transform:rotate({-first.degrees}deg);transform-origin:{left:.2f}pt {above:.2f}pt")
    if first.layer is not Layer.STAMP and first.layer.value.color != "#000000":
        styles.append(f"color:{first.layer.value.color}")
    classes = {"bold": first.bold, "fixed-width": first.fixed_width, "faint": first.layer is Layer.STAMP}
    names = " ".join(name for name, applies in classes.items() if applies)
    lines = escape("\n".join(text.text for text in run))
    return f'<div class="type {names}" style="{";".join(styles)}">{lines}</div>'

"""The compared systems' distortion, one bar for each."""

import math
from collections.abc import Sequence
from textwrap import shorten

from django.utils.safestring import SafeString

from projects.documents import svg
from surveycalc.tasks.distortion.choices import Choice

_LEFT = 250.0
_RIGHT = svg.WIDTH - 20.0
_ROW = 24


def choices_plot(choices: Sequence[Choice]) -> SafeString:
    tolerance = choices[0].statistics.tolerance_ppm
    bottom = 22.0 + _ROW * len(choices)
    low = 1.05 * min(-1.2 * tolerance, *(choice.statistics.minimum_ppm for choice in choices))
    high = 1.05 * max(1.2 * tolerance, *(choice.statistics.maximum_ppm for choice in choices))

    def x(ppm: float) -> float:
        return _LEFT + (ppm - low) / (high - low) * (_RIGHT - _LEFT)

    shapes = [
        svg.element(
            "rect",
            x=x(-tolerance),
            y=18.0,
            width=x(tolerance) - x(-tolerance),
            height=bottom - 18,
            fill="#edf4f0",
        ),
        svg.label(x(0), 13.0, f"±{tolerance:.3g} ppm", anchor="middle", color=svg.ACCENT),
        svg.line([(x(0), 18), (x(0), bottom)], svg.FAINT),
        svg.line([(_LEFT, bottom), (_RIGHT, bottom)], svg.FAINT),
        svg.label((_LEFT + _RIGHT) / 2, bottom + 32, "Distortion (ppm)", "middle"),
    ]
    step = svg.round_step((high - low) / 4)
    for count in range(math.ceil(low / step), math.floor(high / step) + 1):
        shapes.append(svg.line([(x(count * step), bottom), (x(count * step), bottom + 4)], svg.FAINT))
        shapes.append(
            svg.label(x(count * step), bottom + 16, f"{count * step:g}".replace("-", "−"), "middle")
        )
    for row, choice in enumerate(choices):
        y = 32.0 + _ROW * row
        figures = choice.statistics
        color = svg.ACCENT if choice.values else svg.INK
        shapes += [
            svg.label(
                _LEFT - 8, y + 4, shorten(choice.title.rpartition(" / ")[2], 42, placeholder="…"), "end"
            ),
            svg.line([(x(figures.minimum_ppm), y), (x(figures.maximum_ppm), y)], color, stroke_width="5"),
            svg.element("circle", cx=x(figures.mean_ppm), cy=y, r="3.5", fill="white", stroke=color),
        ]
    return svg.picture(bottom + 38, "The range of distortion of each system", shapes)

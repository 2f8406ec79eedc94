"""Plans of a traverse and of a network."""

import cmath
import math
from collections.abc import Mapping
from typing import Any

from django.utils.html import format_html
from django.utils.safestring import SafeString

from projects.documents import svg
from projects.documents.plan import Mark, Path, draw_plan

_MOST_ELLIPSES = 500


def traverse_sketch(traverse: Mapping[str, Any]) -> SafeString:
    control = {end["name"]: complex(*end["point"]) for end in traverse["ends"]}
    others = {line["to"]: complex(*line["end"]) for line in traverse["lines"] if line["to"] not in control}
    marks = [Mark(point, name, True) for name, point in control.items()] + [
        Mark(p, name, monument=False) for name, p in others.items()
    ]
    paths = [
        Path(
            [complex(*line["start"]), complex(*line["end"])],
            svg.INK if line["is_leg"] else svg.FAINT,
            not line["is_leg"],
        )
        for line in traverse["lines"]
    ]
    return draw_plan(marks, paths, traverse["unit"], "Sketch of the traverse")


def network_plan(network: Mapping[str, Any], unit: str) -> SafeString:
    """With the error ellipses, enlarged by a round number so that the largest is a fifteenth of the plan."""
    rows = sorted(network["points"], key=lambda row: -row["ellipse"][0])
    at = {row["name"]: complex(*row["ground"]) for row in rows}
    reach = max(abs(point - at[rows[0]["name"]]) for point in at.values())
    times = svg.round_step(max(reach / 30 / max(rows[0]["ellipse"][0], 1e-6), 1))
    paths = [Path([at[start], at[end]]) for start, end in network["sights"] if start in at and end in at]
    for row in rows[:_MOST_ELLIPSES]:
        major, minor, azimuth = row["ellipse"]
        ring = (
            complex(major * math.cos(step * math.tau / 24), minor * math.sin(step * math.tau / 24))
            for step in range(25)
        )
        paths.append(
            Path(
                [at[row["name"]] + point * cmath.rect(times, math.radians(azimuth)) for point in ring],
                svg.ACCENT,
            )
        )
    marks = [Mark(at[row["name"]], row["name"], row["is_control"], row["is_control"]) for row in rows]
    caption = (
        f"95% error ellipses, enlarged {times:,.0f} times"
        + f"; the largest {_MOST_ELLIPSES} are drawn" * (len(rows) > _MOST_ELLIPSES)
    )
    return format_html(
        "{}<figcaption>{}.</figcaption>", draw_plan(marks, paths, unit, "Plan of the network"), caption
    )

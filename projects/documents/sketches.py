"""Plans of a traverse and of a network."""

import cmath
import math
from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.html import format_html
from django.utils.safestring import SafeString

from projects.documents import svg
from projects.documents.plan import Path, PlanPoint, draw_plan

_MOST_ELLIPSES = 500
_ELLIPSE_SIDES = 24


def traverse_sketch(traverse: Mapping[str, Any]) -> SafeString:
    control = {end["name"]: complex(*end["point"]) for end in traverse["ends"]}
    others = {line["to"]: complex(*line["end"]) for line in traverse["lines"] if line["to"] not in control}
    points = [PlanPoint(point, name, prominent=True) for name, point in control.items()]
    points += [PlanPoint(point, name, monument=False) for name, point in others.items()]
    paths = [
        Path(
            [complex(*line["start"]), complex(*line["end"])],
            color=svg.INK if line["is_leg"] else svg.FAINT,
            dashed=not line["is_leg"],
        )
        for line in traverse["lines"]
    ]
    return draw_plan(points, paths, unit=traverse["unit"], description="Sketch of the traverse")


def network_plan(network: Mapping[str, Any], unit: str) -> SafeString:
    """With the error ellipses, enlarged by a round number so that the largest is a fifteenth of the plan."""
    rows = sorted(network["points"], key=lambda row: -row["ellipse"][0])
    at = {row["name"]: complex(*row["ground"]) for row in rows}
    least_certain = rows[0]
    reach = max(abs(point - at[least_certain["name"]]) for point in at.values())
    largest_semi_major = max(least_certain["ellipse"][0], 1e-6)
    enlargement = svg.round_step(max(reach / 30 / largest_semi_major, 1))

    paths = [Path([at[start], at[end]]) for start, end in network["sights"] if start in at and end in at]
    paths += [_ellipse(at[row["name"]], row["ellipse"], enlargement) for row in rows[:_MOST_ELLIPSES]]
    points = [
        PlanPoint(at[row["name"]], row["name"], prominent=row["is_control"], monument=row["is_control"])
        for row in rows
    ]
    plan = draw_plan(points, paths, unit=unit, description="Plan of the network")

    caption = f"95% error ellipses, enlarged {enlargement:,.0f} times"
    if len(rows) > _MOST_ELLIPSES:
        caption += f"; the largest {_MOST_ELLIPSES} are drawn"
    return format_html("{}<figcaption>{}.</figcaption>", plan, caption)


def _ellipse(center: complex, ellipse: Sequence[float], enlargement: float) -> Path:
    major, minor, azimuth = ellipse
    angles = [side * math.tau / _ELLIPSE_SIDES for side in range(_ELLIPSE_SIDES + 1)]
    outline = [complex(major * math.cos(angle), minor * math.sin(angle)) for angle in angles]
    enlarge_and_rotate = cmath.rect(enlargement, math.radians(azimuth))
    return Path([center + point * enlarge_and_rotate for point in outline], color=svg.ACCENT)

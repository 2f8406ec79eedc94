"""What the register has in one view of the map, and that as the map's script takes it."""

import io
from base64 import b64encode
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import Case, Q, QuerySet, When
from numpy.typing import NDArray

from projects.register.finding import LOST_CONDITIONS, float_columns, within
from projects.register.models import Monument
from surveycalc.geodesy.counties.outlines import counties_at
from surveycalc.geodesy.counties.table import County
from surveycalc.register.clusters import Cluster, clustered
from surveycalc.register.finding import box_round
from surveycalc.register.view import GAP_CELL, REACH_M, View
from surveycalc.tasks.maps.scene import Point, Symbol, positions

_MOST_DRAWN = 400
_COARSEST_GAPS_M = 160
"""In meters a pixel. Beyond it a cell of the shading is wider than half a mile."""
_GAP_COLOR = (224, 179, 65)
_GAP_ALPHA = 56
_LONGEST_NAME = 24


@dataclass(frozen=True)
class InView:
    view: View
    count: int
    points: list[Point]
    clusters: list[Cluster]
    gaps: NDArray[np.bool_] | None
    """As `View.gaps` has them; None where the view is too wide to show them."""

    @property
    def county(self) -> County | None:
        """At the center, once the view is close enough for that to say where it is."""
        if self.gaps is None:
            return None
        return counties_at(np.array([self.view.latitude]), np.array([self.view.longitude]))[0]

    def for_script(self) -> dict[str, Any]:
        centers = np.array([(cluster.x, cluster.y) for cluster in self.clusters]).reshape(-1, 2)
        clusters = [
            {"at": place, "name": f"{cluster.count:,}", "radius": cluster.radius}
            for cluster, place in zip(self.clusters, positions(*self.view.on_earth(*centers.T)), strict=True)
        ]
        gaps = None if self.gaps is None else _gap_picture(self.view, self.gaps)
        return {"points": self.points, "clusters": clusters, "gaps": gaps}


def _gap_picture(view: View, gaps: NDArray[np.bool_]) -> dict[str, Any]:
    """One pixel a cell, with the corners to stretch it between."""
    from PIL import Image

    picture = Image.new("RGBA", (gaps.shape[1], gaps.shape[0]), _GAP_COLOR)
    picture.putalpha(Image.fromarray((gaps * _GAP_ALPHA).astype(np.uint8)))
    file = io.BytesIO()
    picture.save(file, "PNG")
    corners = view.on_earth(
        np.array([0.0, picture.width * GAP_CELL]), np.array([picture.height * GAP_CELL, 0.0])
    )
    return {
        "picture": f"data:image/png;base64,{b64encode(file.getvalue()).decode()}",
        "bounds": positions(*corners),
    }


def _symbol(monument: Monument) -> Symbol:
    if monument.condition in LOST_CONDITIONS:
        return "cross"
    if monument.kind == "azimuth":
        return "ring"
    return "square" if monument.kind == "vertical" else "filled"


def mark_point(monument: Monument, *, is_selected: bool = False) -> Point:
    assert monument.latitude is not None
    assert monument.longitude is not None
    remark = monument.condition or "no report"
    return Point(
        at=[monument.latitude, monument.longitude],
        symbol=_symbol(monument),
        name=monument.designation[:_LONGEST_NAME],
        remark=remark if str(monument) == monument.designation else f"{monument}, {remark}",
        link=monument.get_absolute_url(),
        prominent=is_selected,
        circled=is_selected,
    )


def in_view(view: View, found: QuerySet[Monument], selected: int = 0) -> InView:
    """The mark with the key `selected` is circled, and is never lost in a cluster."""
    box = view.extent
    margin = box_round([(box.south, box.west), (box.north, box.east)], REACH_M)
    usable = Case(When(Q(condition__in=LOST_CONDITIONS) | Q(kind="azimuth"), then=0), default=1)
    rows = within(found, margin).annotate(usable=usable).values_list("pk", "latitude", "longitude", "usable")
    keys, latitude, longitude, usable_flags = float_columns(rows, 4)
    is_usable = usable_flags > 0
    shows_gaps = view.meters_a_pixel <= _COARSEST_GAPS_M
    gaps = view.gaps(latitude[is_usable], longitude[is_usable]) if shows_gaps else None

    x, y = view.on_page(latitude, longitude)
    is_seen = (x >= 0) & (x < view.width) & (y >= 0) & (y < view.height)
    is_other = is_seen & (keys != selected)
    drawn = keys[is_other]
    clusters: list[Cluster] = []
    if len(drawn) > _MOST_DRAWN:
        clusters, alone = clustered(view, x[is_other], y[is_other])
        drawn = drawn[alone]
    in_order = np.concatenate([keys[is_seen & ~is_other], drawn]).astype(int).tolist()
    fields = ("number", "name", "pid", "kind", "condition", "latitude", "longitude")
    monuments = Monument.objects.only(*fields).in_bulk(in_order)
    points = [mark_point(monuments[key], is_selected=key == selected) for key in in_order]
    return InView(view, int(is_seen.sum()), points, clusters, gaps)

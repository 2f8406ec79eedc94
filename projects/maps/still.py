"""Maps as SVG: the inset, and what a browser without scripts shows."""

from collections.abc import Collection, Sequence

import numpy as np
from django.utils.safestring import SafeString

from projects.documents import svg
from surveycalc.geodesy.counties.outlines import Ring, rings_within
from surveycalc.geodesy.counties.table import County, all_counties
from surveycalc.geodesy.extent import Extent
from surveycalc.register.view import View
from surveycalc.tasks.maps.scene import Scene, beside

_MOST_COUNTY_RINGS = 400
"""With more, only the states are drawn."""
_SHADE, _STATE_LINE = "#d9ebe3", "#56605b"
_INSET_WIDTH, _INSET_HEIGHT = 120, 76


def outline_shapes(view: View, shaded: Collection[str] = ()) -> list[SafeString]:
    """County and state lines. `shaded` has FIPS codes."""

    def drawn(ring: Ring, color: str, **style: str) -> SafeString:
        x, y = view.on_page(ring.latitude, beside(ring.longitude, view.longitude))
        return svg.line(zip(x.tolist(), y.tolist(), strict=True), color, **style)

    box = view.extent
    rings = rings_within(box.south, box.north, box.west, box.east)
    counties = [ring for ring in rings if ring.fips in all_counties()]
    own = [ring for ring in counties if ring.fips in shaded]
    return [
        *(drawn(ring, "none", fill="white" if ring.is_hole else _SHADE) for ring in own),
        *(drawn(ring, svg.FAINT) for ring in (counties if len(counties) <= _MOST_COUNTY_RINGS else own)),
        *(drawn(ring, _STATE_LINE) for ring in rings if ring.fips not in all_counties()),
    ]


def inset(scene: Scene, counties: Sequence[County]) -> SafeString:
    """Where the scene's points lie in the counties."""
    (south, west), (north, east) = scene["surroundings"]
    view = View.filled_by(Extent(south, north, west, east), _INSET_WIDTH, _INSET_HEIGHT, margin=5)
    x, y = view.on_page(*np.array([point["at"] for point in scene["points"]]).T)
    spots = np.unique(np.column_stack([x, y]).round().astype(int), axis=0).tolist()
    dots = svg.element(
        "path",
        d="".join(f"M{across} {down}h.1" for across, down in spots),
        stroke=svg.ACCENT,
        stroke_width=5 if len(spots) < 10 else 3,
        stroke_linecap="round",
    )
    shapes = [*outline_shapes(view, [county.fips for county in counties]), dots]
    return svg.element(
        "svg", svg.joined(shapes), viewBox=f"0 0 {_INSET_WIDTH} {_INSET_HEIGHT}", aria_hidden="true"
    )

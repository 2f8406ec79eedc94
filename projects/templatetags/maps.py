"""A map on a page. Each tag renders maps/frame.html, which loads Leaflet."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from django import template
from django.utils.safestring import SafeString

from projects.documents.locator import locator_map
from projects.maps.still import inset
from projects.maps.tiles import use_tiles
from surveycalc.geodesy.counties.table import County
from surveycalc.tasks.maps.project import control_scene, home_counties, landing_scene
from surveycalc.tasks.maps.scene import Scene
from surveycalc.tasks.project.landing import Landing, rows_landing

register = template.Library()
_FRAME = "maps/frame.html"


@register.inclusion_tag(_FRAME, takes_context=True)
def scene_map(
    context: template.Context, scene: Scene, still: SafeString | None, counties: Sequence[County] = ()
) -> dict[str, Any]:
    """`still` is the picture without scripts, and all that is shown without a login. `counties` are the inset's."""
    request = getattr(context, "request", None)
    if not (request and request.user.is_authenticated):
        return {"still": still}
    tiles = use_tiles(request)
    frame: dict[str, Any] = {
        "scene": scene,
        "scene_json": json.dumps(scene, separators=(",", ":")),
        "still": still,
        "tiles": tiles,
        "symbols": {point["symbol"] for point in scene["points"]},
        "styles": {line["style"] for line in scene["lines"]},
    }
    if "surroundings" in scene:
        frame |= {"inset": inset(scene, counties), "counties": counties}
    return frame


@register.inclusion_tag(_FRAME, takes_context=True)
def landing_map(context: template.Context, landing: Landing) -> dict[str, Any]:
    return scene_map(context, landing_scene(landing), locator_map(landing))


@register.inclusion_tag(_FRAME, takes_context=True)
def control_map(context: template.Context, results: Mapping[str, Any], settings: Any) -> dict[str, Any]:
    """`settings` is a project, or a revision's settings, which may be from before projects had counties."""
    given = settings if isinstance(settings, Mapping) else vars(settings)
    landing = rows_landing(results["stations"], given.get("counties") or (), given["unit"])
    if landing is None:
        return {}
    scene = control_scene(results, results.get("system", given)["zone"], landing)
    return scene_map(context, scene, locator_map(landing), home_counties(landing)) | {"has_key": True}

"""The register's map, and the marks that its script asks for."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from projects.maps.tiles import use_tiles
from projects.register import finding
from projects.register.in_view import InView, in_view, mark_point
from projects.register.map import draw_map
from projects.register.models import Monument
from projects.register.views.find import query_number
from projects.views.request import Request
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.units import Unit
from surveycalc.register.values import KINDS
from surveycalc.register.view import HEIGHT, WIDTH, View
from surveycalc.tasks.maps.moves import dragged, standard_moves
from surveycalc.tasks.maps.scene import Scene

_CONTIGUOUS_STATES = Extent(south=25, north=49, west=-125, east=-67)
_FILTERS = {"": "All", "horizontal": "Horizontal", "vertical": "Vertical"}
_MONUMENT_ZOOM = 15


def _choices(request: Request) -> dict[str, Any]:
    """The kind of mark to show, and the mark to circle."""
    kind = request.GET.get("kind", "")
    return {"kind": kind if kind in KINDS else "", "mark": int(query_number(request, "mark"))}


def _query(values: dict[str, Any]) -> str:
    return "?" + urlencode({name: value for name, value in values.items() if value})


def _link_maker(choices: dict[str, Any]) -> Callable[[View], str]:
    def link(view: View) -> str:
        place = {"latitude": f"{view.latitude:.7f}", "longitude": f"{view.longitude:.7f}", "zoom": view.zoom}
        return reverse("register-map") + _query(place | choices)

    return link


def _requested_view(request: Request, width: int = WIDTH, height: int = HEIGHT) -> View:
    view = View.at(
        latitude=query_number(request, "latitude"),
        longitude=query_number(request, "longitude"),
        zoom=query_number(request, "zoom", 14),
        width=width,
        height=height,
    )
    return dragged(view, right=query_number(request, "right"), down=query_number(request, "down"))


def _beside_map(seen: InView, choices: dict[str, Any]) -> dict[str, Any]:
    """The words and links that change with the view."""
    view = seen.view
    county = seen.county
    count = f"{seen.count:,} mark{'' if seen.count == 1 else 's'} in view"
    unmapped = finding.count_unmapped(view.extent)
    reach = "more than half a mile from any good mark"
    center = {"latitude": f"{view.latitude:.6f}", "longitude": f"{view.longitude:.6f}"}
    area = {side: f"{value:.5f}" for side, value in vars(view.extent).items()}
    return {
        "words": {
            "count": f"{count}, around {county.title}" if county else count,
            "doubt": finding.unmapped_warning(unmapped) if unmapped else "",
            "gaps": f"Zoom in to see where ground is {reach}."
            if seen.gaps is None
            else f"Shaded ground is {reach}: a ▲ or a ■.",
        },
        "links": {
            "here": _link_maker(choices)(view),
            "nearest": reverse("register") + _query(center),
            "manual": reverse("manuals") + _query(area),
            **{label: _link_maker(choices | {"kind": kind})(view) for kind, label in _FILTERS.items()},
        },
    }


def _scene(description: str, box: Extent, choices: dict[str, Any], unit: Unit) -> Scene:
    return Scene(
        description=description,
        is_metric=unit is Unit.METER,
        bounds=[[box.south, box.west], [box.north, box.east]],
        points=[],
        lines=[],
        shaded=[],
        source=reverse("register-map-marks") + _query(choices),
    )


def map_page(request: Request) -> HttpResponse:
    choices = _choices(request)
    whole = finding.whole_extent() or _CONTIGUOUS_STATES
    scene = _scene("Map of the monuments", whole, choices, finding.usual_unit())
    if "latitude" in request.GET:
        view = _requested_view(request)
        scene["center"] = [view.latitude, view.longitude]
        scene["zoom"] = int(view.zoom)
    else:
        view = View.holding(whole)
    seen = in_view(view, finding.monuments(kind=choices["kind"]), choices["mark"])
    link = _link_maker(choices)
    beside = _beside_map(seen, choices)
    context = {
        "scene": scene,
        "still": draw_map(seen, use_tiles(request).address, link, is_metric=scene["is_metric"]),
        "moves": {name: link(moved) for name, moved in standard_moves(view).items()},
        "filters": [
            (label, beside["links"][label], kind == choices["kind"]) for kind, label in _FILTERS.items()
        ],
        **beside,
    }
    response = render(request, "register/map.html", context)
    response["Referrer-Policy"] = "strict-origin-when-cross-origin"  # tile providers ask who is calling
    return response


@require_safe
def marks(request: Request) -> JsonResponse:
    choices = _choices(request)
    size = int(query_number(request, "width", WIDTH)), int(query_number(request, "height", HEIGHT))
    seen = in_view(_requested_view(request, *size), finding.monuments(kind=choices["kind"]), choices["mark"])
    return JsonResponse(seen.for_script() | _beside_map(seen, choices))


def monument_map(monument: Monument, unit: Unit) -> dict[str, Any] | None:
    """The map on a monument's page: the mark among its neighbors."""
    if monument.latitude is None or monument.longitude is None:
        return None
    choices = {"mark": monument.pk}
    view = View.at(monument.latitude, monument.longitude, _MONUMENT_ZOOM, width=600, height=320)
    here = Extent(view.latitude, view.latitude, view.longitude, view.longitude)
    scene = _scene(f"Map of {monument} and its neighbors", here, choices, unit)
    scene["center"] = [view.latitude, view.longitude]
    scene["zoom"] = _MONUMENT_ZOOM
    if monument.archived:  # which the register's own map leaves out
        scene["points"] = [mark_point(monument, is_selected=True)]
    seen = in_view(view, finding.monuments(), monument.pk)
    still = draw_map(seen, "", _link_maker(choices), is_metric=scene["is_metric"])
    return {"scene": scene, "still": still, **_beside_map(seen, choices)}

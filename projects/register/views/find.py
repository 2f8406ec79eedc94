"""The register's lists and its map."""

from collections.abc import Callable
from contextlib import suppress
from math import isfinite
from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponse
from django.shortcuts import render

from projects.accounts.models import Office
from projects.register import finding
from projects.register.forms import SearchForm
from projects.register.map import draw_map
from projects.views.request import Request, page_of
from surveycalc.geodesy.extent import Extent
from surveycalc.register.finding import Place
from surveycalc.register.values import KINDS
from surveycalc.register.view import HEIGHT, WIDTH, View

_PAGE = 50


def _number(request: Request, name: str, default: float = 0) -> float:
    with suppress(ValueError):
        if isfinite(value := float(request.GET.get(name, ""))) and abs(value) < 1e9:
            return value
    return default


def results_of(request: Request, places: list[Place]) -> dict[str, Any]:
    """One page of monuments: by distance from a typed position, else from the `places`, else by number."""
    form = SearchForm(request.GET)
    if not form.is_valid():
        return {"search": form}
    data = form.cleaned_data
    page = min(max(int(_number(request, "page", 1)), 1), 2000)
    archived = data["kind"] == "archived"
    start = (page - 1) * _PAGE
    found = finding.monuments(data["q"], "" if archived else data["kind"], archived)
    places = [(data["latitude"], data["longitude"])] if data["latitude"] != "" else places
    doubts = []
    rows: list[Any]
    if places:
        ranked = finding.near(found, places, start + _PAGE + 1, are_few=bool(data["q"] or data["kind"]))
        rows = ranked[start:]
        doubts = finding.doubts(places, ranked)
    else:
        rows = [(monument, None) for monument in finding.search(found, data["q"], start, _PAGE + 1)]
    steps = {"previous": page - 1, "next": page + 1 if len(rows) > _PAGE else 0}
    return {"search": form, "rows": rows[:_PAGE], "by_distance": bool(places), "doubts": doubts, **steps}


def register(request: Request) -> HttpResponse:
    return render(request, "register/list.html", results_of(request, []))


def overdue(request: Request) -> HttpResponse:
    return render(
        request,
        "register/overdue.html",
        {"monuments": page_of(request, finding.overdue().defer("words", "to_reach"), _PAGE)},
    )


def _linker(kind: str) -> Callable[[View], str]:
    def link(view: View) -> str:
        place = {"latitude": f"{view.latitude:.7f}", "longitude": f"{view.longitude:.7f}", "zoom": view.zoom}
        return "?" + urlencode(place | ({"kind": kind} if kind else {}))

    return link


def map_page(request: Request) -> HttpResponse:
    kind = request.GET.get("kind", "") if request.GET.get("kind") in KINDS else ""
    office = Office.get()
    if "latitude" in request.GET:
        view = View.at(
            _number(request, "latitude"), _number(request, "longitude"), int(_number(request, "zoom", 14))
        )
        right, down = (min(max(_number(request, way), -2), 2) * WIDTH for way in ("right", "down"))
        view = view.moved(right, down)
    else:
        view = View.holding(finding.whole_extent() or Extent(25, 49, -125, -67))
    link = _linker(kind)
    moves = {
        "Zoom in": view.moved(closer=1),
        "Zoom out": view.moved(closer=-1),
        "West": view.moved(-WIDTH / 2),
        "East": view.moved(WIDTH / 2),
        "North": view.moved(0, -HEIGHT / 2),
        "South": view.moved(0, HEIGHT / 2),
    }
    unmapped = finding.unmapped(view.extent)
    context = {
        "map": draw_map(
            view, finding.monuments(kind=kind), office.tile_address, link, int(_number(request, "mark"))
        ),
        "moves": {name: link(moved) for name, moved in moves.items()},
        "kinds": {
            label: _linker(each)(view)
            for each, label in {"": "All", "horizontal": "Horizontal", "vertical": "Vertical"}.items()
            if each != kind
        },
        "kind": kind,
        "view": view,
        "area": urlencode({side: f"{value:.5f}" for side, value in vars(view.extent).items()}),
        "credit": office.tile_credit if office.tile_address else "",
        "doubts": [finding.unmapped_words(unmapped)] if unmapped else [],
    }
    response = render(request, "register/map.html", context)
    response["Referrer-Policy"] = "strict-origin-when-cross-origin"  # tile providers ask who is calling
    return response

"""The register's lists and its map."""

from collections.abc import Callable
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
from surveycalc.register.view import View
from surveycalc.tasks.map_moves import dragged, standard_moves

_PAGE_SIZE = 50


_CONTIGUOUS_STATES = Extent(south=25, north=49, west=-125, east=-67)


def _query_number(request: Request, name: str, default: float = 0) -> float:
    """A number from the address. Anything unusable gives the default."""
    try:
        value = float(request.GET.get(name, ""))
    except ValueError:
        return default
    return value if isfinite(value) and abs(value) < 1e9 else default


def search_context(request: Request, places: list[Place]) -> dict[str, Any]:
    """One page of monuments: by distance from a typed position, else from the `places`, else by number."""
    form = SearchForm(request.GET)
    if not form.is_valid():
        return {"search": form}
    data = form.cleaned_data
    page = min(max(int(_query_number(request, "page", 1)), 1), 2000)
    archived = data["kind"] == "archived"
    start = (page - 1) * _PAGE_SIZE
    found = finding.monuments(data["q"], kind="" if archived else data["kind"], archived=archived)
    if data["latitude"] != "":
        places = [(data["latitude"], data["longitude"])]
    # One row more than a page is fetched, to learn whether there is a next page.
    doubts = []
    rows: list[Any]
    if places:
        ranked = finding.near(
            found, places, start + _PAGE_SIZE + 1, is_filtered=bool(data["q"] or data["kind"])
        )
        rows = ranked[start:]
        doubts = finding.doubts(places, ranked)
    else:
        rows = [(monument, None) for monument in finding.search(found, data["q"], start, _PAGE_SIZE + 1)]
    return {
        "search": form,
        "rows": rows[:_PAGE_SIZE],
        "by_distance": bool(places),
        "doubts": doubts,
        "previous": page - 1,
        "next": page + 1 if len(rows) > _PAGE_SIZE else 0,
    }


def register(request: Request) -> HttpResponse:
    return render(request, "register/list.html", search_context(request, []))


def overdue(request: Request) -> HttpResponse:
    return render(
        request,
        "register/overdue.html",
        {"monuments": page_of(request, finding.overdue().defer("words", "to_reach"), _PAGE_SIZE)},
    )


def _map_link_maker(kind: str) -> Callable[[View], str]:
    def link(view: View) -> str:
        place = {"latitude": f"{view.latitude:.7f}", "longitude": f"{view.longitude:.7f}", "zoom": view.zoom}
        if kind:
            place["kind"] = kind
        return "?" + urlencode(place)

    return link


def _requested_view(request: Request) -> View:
    if "latitude" not in request.GET:
        return View.holding(finding.whole_extent() or _CONTIGUOUS_STATES)
    view = View.at(
        latitude=_query_number(request, "latitude"),
        longitude=_query_number(request, "longitude"),
        zoom=int(_query_number(request, "zoom", 14)),
    )
    return dragged(view, right=_query_number(request, "right"), down=_query_number(request, "down"))


def map_page(request: Request) -> HttpResponse:
    kind = request.GET.get("kind", "")
    if kind not in KINDS:
        kind = ""
    office = Office.get()
    view = _requested_view(request)
    link = _map_link_maker(kind)
    unmapped = finding.count_unmapped(view.extent)
    context = {
        "map": draw_map(
            view,
            finding.monuments(kind=kind),
            tiles=office.tile_address,
            link=link,
            selected=int(_query_number(request, "mark")),
        ),
        "moves": {name: link(moved) for name, moved in standard_moves(view).items()},
        "kinds": {
            label: _map_link_maker(each)(view)
            for each, label in {"": "All", "horizontal": "Horizontal", "vertical": "Vertical"}.items()
            if each != kind
        },
        "kind": kind,
        "view": view,
        "area": urlencode({side: f"{value:.5f}" for side, value in vars(view.extent).items()}),
        "credit": office.tile_credit if office.tile_address else "",
        "doubts": [finding.unmapped_warning(unmapped)] if unmapped else [],
    }
    response = render(request, "register/map.html", context)
    response["Referrer-Policy"] = "strict-origin-when-cross-origin"  # tile providers ask who is calling
    return response

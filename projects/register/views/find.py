"""The register's lists."""

from collections.abc import Mapping
from math import isfinite
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from projects.register import finding
from projects.register.download import register_csv
from projects.register.forms import SearchForm
from projects.register.models import Monument
from projects.views.request import Request, download, page_of
from surveycalc.register.finding import Place

_PAGE_SIZE = 50


def query_number(request: Request, name: str, default: float = 0) -> float:
    """A number from the address. Anything unusable gives the default."""
    try:
        value = float(request.GET.get(name, ""))
    except ValueError:
        return default
    return value if isfinite(value) and abs(value) < 1e9 else default


def _matching(data: Mapping[str, Any]) -> QuerySet[Monument]:
    archived = data["kind"] == "archived"
    return finding.monuments(data["q"], kind="" if archived else data["kind"], archived=archived)


def search_context(request: Request, places: list[Place]) -> dict[str, Any]:
    """One page of monuments: by distance from a typed position, else from the `places`, else by number."""
    form = SearchForm(request.GET)
    if not form.is_valid():
        return {"search": form}
    data = form.cleaned_data
    page = min(max(int(query_number(request, "page", 1)), 1), 2000)
    start = (page - 1) * _PAGE_SIZE
    found = _matching(data)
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
    return render(request, "register/list.html", search_context(request, []) | {"unit": finding.usual_unit()})


@require_safe
def monuments_csv(request: Request) -> HttpResponse:
    """Every page of a search."""
    form = SearchForm(request.GET)
    if not form.is_valid():
        return render(request, "register/list.html", {"search": form}, status=400)
    data = form.cleaned_data
    near = None if data["latitude"] == "" else (data["latitude"], data["longitude"])
    content = register_csv(_matching(data), near)
    return download(content, "text/csv; charset=utf-8", f"register {timezone.localdate()}", "csv")


def overdue(request: Request) -> HttpResponse:
    return render(
        request,
        "register/overdue.html",
        {"monuments": page_of(request, finding.overdue().defer("words", "to_reach"), _PAGE_SIZE)},
    )

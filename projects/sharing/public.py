"""What the holder of a link gets without logging in: one revision's sheets, its .prj and a converter."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.cache import add_never_cache_headers
from django.views.decorators.csrf import csrf_exempt

from projects.documents.catalog import Sheet, sheets_for
from projects.documents.document_set import DocumentSet
from projects.documents.edition import Edition
from projects.documents.files import FILES
from projects.documents.services import pdf_of
from projects.documents.views import stamped_download
from projects.forms.base import Form
from projects.forms.points import paste_field
from projects.sharing.models import Link
from projects.sharing.services import count_request
from projects.views.request import download, posted
from surveycalc.errors import InputError
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.ground.frame import Frame
from surveycalc.tasks.convert.conversion import convert, working

_MOST_BYTES = 100_000
_WAYS = {
    "ground grid": "Ground to grid",
    "grid ground": "Grid to ground",
    "ground geographic": "Ground to latitude and longitude",
    "geographic ground": "Latitude and longitude to ground",
}


class PublicForm(Form):
    way = forms.ChoiceField(label="Convert", choices=_WAYS)
    text = paste_field(
        "Points, one a line: name, northing, easting (or latitude, longitude), and elevation if you wish", 5
    )


def _for_link_holder(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @login_not_required
    @csrf_exempt  # nothing is changed, and the visitor needs no cookie
    @wraps(view)
    def guarded(request: HttpRequest, token: str, **arguments: str) -> HttpResponse:
        link = get_object_or_404(Link, token=token, withdrawn=False)
        if not count_request(link):
            response = HttpResponse(
                "This link is busy. Try again in a minute.\n",
                content_type="text/plain",
                status=429,
                headers={"Retry-After": "60"},
            )
        else:
            response = view(request, Edition(link.revision.data, link.revision), **arguments)
        response["Referrer-Policy"] = "no-referrer"
        response["X-Robots-Tag"] = "noindex"
        add_never_cache_headers(response)
        return response

    return guarded


def _sheets(edition: Edition) -> dict[str, Sheet]:
    return {f"{sheet.slug}.pdf": sheet for sheet in sheets_for(edition.data) if sheet.for_plans}


@_for_link_holder
def page(request: HttpRequest, edition: Edition) -> HttpResponse:
    form = PublicForm(posted(request))
    context: dict[str, Any] = {
        "edition": edition,
        "data": edition.data,
        "results": edition.data["results"],
        "sheets": [listed for listed in DocumentSet(edition).sheets if listed.sheet.for_plans],
    }
    if form.is_valid():
        with form.reporting():
            text = form.cleaned_data["text"].encode()
            if len(text) > _MOST_BYTES:
                raise InputError(
                    f"This converter takes {_MOST_BYTES // 1000} kB at a time. For more, use the .prj file."
                )
            source_kind, target_kind = form.cleaned_data["way"].split()
            source = Frame.of(edition.system, source_kind, project=edition.label)
            target = Frame.of(edition.system, target_kind, project=edition.label)
            points = read_points(text, Hints(frame=source.kind))
            listing = convert(points, source, target)
            context |= {
                "source": source,
                "listing": listing,
                "rows": list(listing.rows()),
                "steps": working(points, source, listing),
            }
    return render(request, "sharing/public.html", context | {"form": form})


@_for_link_holder
def file(request: HttpRequest, edition: Edition, name: str) -> HttpResponse:
    stem, _, suffix = name.rpartition(".")
    later = edition.superseded_by
    label = (
        f"{edition.label} superseded by revision {later.number} {stem}"
        if later
        else f"{edition.label} {stem}"
    )
    if sheet := _sheets(edition).get(name):
        return download(pdf_of(edition, sheet), "application/pdf", label, suffix, inline=True)
    if name != "ground.prj":
        raise Http404
    try:
        return download(FILES[name].make(edition), FILES[name].media_type, label, suffix)
    except InputError as error:
        return HttpResponse(str(error), content_type="text/plain", status=404)


@_for_link_holder
def superseded(request: HttpRequest, edition: Edition, name: str) -> HttpResponse:
    return stamped_download(edition, _sheets(edition).get(name))

"""Reading a request, and answering with a file."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django_htmx.middleware import HtmxDetails

from projects.accounts.models import User


class Request(HttpRequest):
    """A request that LoginRequiredMiddleware has let through."""

    user: User
    htmx: HtmxDetails


def posted(request: HttpRequest, button: str = "") -> QueryDict | None:
    """The posted data; on a page with several forms, only where this one's button sent it."""
    if request.method != "POST":
        return None
    if button and button not in request.POST:
        return None
    return request.POST


def selected_keys(request: HttpRequest, name: str) -> list[int]:
    return [int(key) for key in request.POST.getlist(name) if key.isdecimal() and len(key) < 19]


def page_of(request: HttpRequest, items: Any, size: int) -> "Page[Any]":
    return Paginator(items, size).get_page(request.GET.get("page"))


def file_name(name: str, suffix: str) -> str:
    return f"{slugify(name.replace('(', ' '))[:150]}.{suffix}"


def download(
    content: bytes | str, media_type: str, name: str, suffix: str, *, inline: bool = False
) -> HttpResponse:
    response = HttpResponse(content, content_type=media_type)
    disposition = content_disposition_header(as_attachment=not inline, filename=file_name(name, suffix))
    response["Content-Disposition"] = disposition or ""
    return response

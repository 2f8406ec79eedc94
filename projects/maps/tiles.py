"""The office's map tiles, which a page may load only when it has a map."""

import re
from dataclasses import dataclass

from django.http import HttpRequest

from projects.accounts.models import Office

_ORIGIN = re.compile(r"https?://[A-Za-z0-9.-]+(:\d+)?(?=/)")
_ALLOWED = "surveycalc.tile_origin"


@dataclass(frozen=True)
class Tiles:
    address: str = ""
    credit: str = ""


def use_tiles(request: HttpRequest) -> Tiles:
    """The tiles for a map on this request's page, whose content policy will then allow their origin.

    A part that htmx fetches has none: it lands in a page whose policy is already set.
    """
    if getattr(request, "htmx", None):
        return Tiles()
    address, credit = Office.objects.values_list("tile_address", "tile_credit").first() or ("", "")
    origin = _ORIGIN.match(address)
    if not origin:
        return Tiles()
    request.META[_ALLOWED] = origin[0]
    return Tiles(address, credit)


def tile_origin(request: HttpRequest) -> str:
    """Empty unless the page has a map with tiles."""
    return str(request.META.get(_ALLOWED, ""))

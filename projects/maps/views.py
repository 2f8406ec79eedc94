import json
from functools import cache

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import conditional_page, require_safe

from surveycalc.tasks.maps.outlines import outline_parts, outlines

_WEEK_SECONDS = 7 * 24 * 3600


@cache
def _as_json(part: str) -> str:
    return json.dumps(outlines(part), separators=(",", ":"))


@require_safe
@gzip_page
@conditional_page
@cache_control(private=True, max_age=_WEEK_SECONDS)
def outline_part(request: HttpRequest, part: str) -> HttpResponse:
    if part not in outline_parts():
        raise Http404
    return HttpResponse(_as_json(part), content_type="application/json")

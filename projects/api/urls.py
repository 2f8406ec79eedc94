from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path, re_path
from django.views.decorators.csrf import csrf_exempt

from projects.api import views
from projects.api.errors import refusal
from projects.api.root import api


def _without_session(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """The token is the only credential, so neither the login page nor a CSRF check applies."""

    @csrf_exempt
    @login_not_required
    def answer(request: HttpRequest, **arguments: Any) -> HttpResponse:
        response = view(request, **arguments)
        if response.status_code == 405:
            allowed = response["Allow"]
            response = refusal(405, f"This path takes {allowed}.")
            response["Allow"] = allowed
        response["Cache-Control"] = "no-store"
        return response

    return answer


def _unknown(request: HttpRequest, name: str = "") -> HttpResponse:
    return refusal(404, "The API has no such path. Its paths end without a slash; /api/v1/docs lists them.")


_routes, _app, _namespace = api.urls
_open_routes = [
    URLPattern(route.pattern, _without_session(route.callback), route.default_args, route.name)
    for route in _routes
    if isinstance(route, URLPattern)
]

urlpatterns = [
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", views.revoke, name="revoke-token"),
    re_path(r"^api/v1/?$", _without_session(_unknown), name="api-root"),  # ninja's own 404 is a page
    path("api/v1/", (_open_routes, _app, _namespace)),
    re_path(r"^api/v1/(?P<name>.+)", _without_session(_unknown), name="api-unknown"),
]

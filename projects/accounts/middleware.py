from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from projects.accounts.models import Office
from projects.maps.tiles import tile_origin
from surveycalc.formats.text import strip_bidi_marks

Handler = Callable[[HttpRequest], HttpResponse]

_POLICY = (
    "default-src 'self'; img-src 'self' data:{tiles}; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'; object-src 'none'"
)
# Browsers show a PDF as a styled object in a page of their own making, which the pages' policy can blank.
_PDF_POLICY = "frame-ancestors 'none'"


class NewPasswordFirst(MiddlewareMixin):
    """After an administrator's reset, an account can only change its password or log out."""

    def process_view(self, request: HttpRequest, view: Handler, *arguments: object) -> HttpResponse | None:
        route = request.resolver_match
        if not getattr(view, "login_required", True) or (route and route.view_name in ("password", "logout")):
            return None
        return redirect("password") if getattr(request.user, "must_change_password", False) else None


def office_time(get_response: Handler) -> Handler:
    """Show times in the office's time zone."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with timezone.override(Office.objects.values_list("time_zone", flat=True).first()):
            return get_response(request)

    return middleware


def left_to_right(get_response: Handler) -> Handler:
    """Strip Unicode direction marks from pages. One in a user's text would reverse the rest of its line."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if not response.streaming and response.get("Content-Type", "").startswith("text/html"):
            response.content = strip_bidi_marks(response.content.decode())
        return response

    return middleware


def content_policy(get_response: Handler) -> Handler:
    """No inline script or style, and nothing from elsewhere but the tiles behind a map."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.get("Content-Type") == "application/pdf":
            policy = _PDF_POLICY
        else:
            origin = tile_origin(request)
            policy = _POLICY.format(tiles=f" {origin}" if origin else "")
        response.setdefault("Content-Security-Policy", policy)
        return response

    return middleware

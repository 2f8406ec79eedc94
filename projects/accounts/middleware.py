from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from projects.accounts.models import Office

Handler = Callable[[HttpRequest], HttpResponse]


def office_time(get_response: Handler) -> Handler:
    """Show times in the office's time zone."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with timezone.override(Office.objects.values_list("time_zone", flat=True).first()):
            return get_response(request)

    return middleware


def content_policy(get_response: Handler) -> Handler:
    return get_response

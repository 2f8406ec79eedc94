"""What a page asks before it sends a form, so that an expired login costs no typing. See static/login.js."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.middleware.csrf import get_token
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache


def _state(request: HttpRequest) -> str:
    if not request.user.is_authenticated:
        return "expired"
    if str(request.user.pk) != request.GET.get("person"):
        return "someone_else"
    return "new_password" if getattr(request.user, "must_change_password", False) else "current"


@login_not_required
@never_cache
def login_state(request: HttpRequest) -> JsonResponse:
    """Whether the browser is still logged in as the `person` that the page was made for.

    Every login changes the CSRF token, so the present one comes too. No other site can read the answer.
    """
    answer = {"state": _state(request), "csrf_token": get_token(request)}
    if answer["state"] != "current":
        answer["dialog"] = render_to_string("accounts/log_in_again.html")
    return JsonResponse(answer)

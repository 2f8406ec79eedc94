"""What django-axes asks of us."""

from typing import Any

from django.http import HttpRequest, HttpResponse


def attempted_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return str((credentials or {}).get("username") or request.POST.get("username", "")).casefold()


def locked_out(request: HttpRequest, *arguments: Any) -> HttpResponse:
    return HttpResponse("Too many attempts.", status=429)

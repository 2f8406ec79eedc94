"""Limiting attempts to log in. django-axes counts them; this names the account and explains the refusal."""

from typing import Any

from axes.utils import reset
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from projects.accounts.models import User


def _canonical_name(username: str) -> str:
    """One spelling for all names that log in to one account. PostgreSQL compares in capitals, where ı equals i."""
    return User.normalize_username(username.strip()).upper().casefold()


def attempted_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return _canonical_name(str((credentials or {}).get("username") or request.POST.get("username", "")))


def end_lockout(person: User) -> None:
    reset(username=_canonical_name(person.username))


def locked_out(request: HttpRequest, *arguments: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    context = {
        "tries": settings.AXES_FAILURE_LIMIT,
        "minutes": seconds // 60,
        "sends_mail": settings.SENDS_MAIL,
    }
    response = render(request, "accounts/locked_out.html", context, status=429)
    response["Retry-After"] = seconds
    return response

"""The settings that come from environment variables. A bad one is explained, without its password."""

import os
import re
from contextlib import suppress
from typing import Any, TypedDict
from urllib.parse import urlsplit

from environ import Env

from surveycalc.errors import InputError

DjangoSettings = dict[str, Any]


class ProxyOptions(TypedDict, total=False):
    """Arguments for Waitress."""

    url_scheme: str
    trusted_proxy: str
    trusted_proxy_headers: set[str]


def postgres(url: str = "") -> DjangoSettings:
    """Nothing when DATABASE_URL is not set."""
    url = url or os.environ.get("DATABASE_URL", "")
    if not url:
        return {}
    database: DjangoSettings = {}
    if re.match(r"postgres(ql)?://", url):
        with suppress(ValueError):  # its message could hold the password
            database = Env.db_url_config(url)
    if not database.get("NAME"):
        raise InputError(
            "DATABASE_URL must be like postgresql://user:password@host:5432/name. For SQLite, leave it unset."
        )
    options = {"connect_timeout": 5, "tcp_user_timeout": 20_000, **database.get("OPTIONS", {})}
    return database | {"OPTIONS": options, "CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}


def public_url() -> str:
    url = os.environ.get("SURVEYCALC_URL", "").rstrip("/").lower()
    if url and not re.fullmatch(r"https?://([a-z0-9.-]+|\[[0-9a-f:]+\])(:\d+)?", url):
        raise InputError("SURVEYCALC_URL must be like https://survey.example.org, with no path.")
    return url


def host_of(url: str) -> str:
    return re.sub(r":\d+$", "", urlsplit(url).netloc)


def _usual_mail_port(url: str) -> int:
    if "+ssl:" in url:
        return 465
    if "+tls:" in url:
        return 587
    return 25


def mail(public: str) -> DjangoSettings:
    """Django's mail settings; nothing when EMAIL_URL is not set."""
    url = os.environ.get("EMAIL_URL", "")
    if not url:
        return {}
    settings: DjangoSettings = {}
    if re.match(r"smtp(\+tls|\+ssl)?://", url):
        with suppress(ValueError):  # its message could hold the password
            settings = Env.email_url_config(url)
    if not settings.get("EMAIL_HOST"):
        raise InputError(
            "EMAIL_URL must be like smtp+tls://user:password@host:587, or start with smtp:// or smtp+ssl://."
        )
    if not public:
        raise InputError("Mail holds links, so EMAIL_URL needs SURVEYCALC_URL, the address that people open.")
    port = settings["EMAIL_PORT"] or _usual_mail_port(url)
    sender = os.environ.get("SURVEYCALC_MAIL_FROM") or f"surveycalc@{host_of(public)}"
    return settings | {"EMAIL_PORT": port, "DEFAULT_FROM_EMAIL": sender}


def proxy() -> ProxyOptions:
    """The server's options behind a proxy. Every request is taken to have come by the public address's scheme."""
    options: ProxyOptions = {}
    if public_url().startswith("https:"):
        options["url_scheme"] = "https"
    if address := os.environ.get("SURVEYCALC_PROXY"):
        options["trusted_proxy"] = address
        options["trusted_proxy_headers"] = {"x-forwarded-for"}
    return options

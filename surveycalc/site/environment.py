"""The settings that come from environment variables. A bad one is explained, without its password."""

import os
import re
from typing import Any
from urllib.parse import urlsplit

from environ import Env

from surveycalc.errors import InputError


def postgres(url: str = "") -> dict[str, Any]:
    """Nothing when DATABASE_URL is not set."""
    if not (url := url or os.environ.get("DATABASE_URL", "")):
        return {}
    try:
        database: dict[str, Any] = Env.db_url_config(url) if re.match(r"postgres(ql)?://", url) else {}
    except ValueError:
        database = {}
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


def mail(public: str) -> dict[str, Any]:
    """Django's mail settings; nothing when EMAIL_URL is not set."""
    if not (url := os.environ.get("EMAIL_URL", "")):
        return {}
    try:
        settings: dict[str, Any] = (
            Env.email_url_config(url) if re.match(r"smtp(\+tls|\+ssl)?://", url) else {}
        )
    except ValueError:
        settings = {}
    if not settings.get("EMAIL_HOST"):
        raise InputError(
            "EMAIL_URL must be like smtp+tls://user:password@host:587, or start with smtp:// or smtp+ssl://."
        )
    if not public:
        raise InputError("Mail holds links, so EMAIL_URL needs SURVEYCALC_URL, the address that people open.")
    port = settings["EMAIL_PORT"] or (465 if "+ssl:" in url else 587 if "+tls:" in url else 25)
    sender = os.environ.get("SURVEYCALC_MAIL_FROM") or f"surveycalc@{host_of(public)}"
    return settings | {"EMAIL_PORT": port, "DEFAULT_FROM_EMAIL": sender}


def proxy() -> dict[str, Any]:
    """The server's options behind a proxy. Every request is taken to have come by the public address's scheme."""
    options: dict[str, Any] = {"url_scheme": "https"} if public_url().startswith("https:") else {}
    if address := os.environ.get("SURVEYCALC_PROXY"):
        options |= {"trusted_proxy": address, "trusted_proxy_headers": {"x-forwarded-for"}}
    return options

"""Making, revoking and recognizing personal tokens."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from projects import log
from projects.accounts.models import User
from projects.api.models import Token
from surveycalc.errors import InputError, quoted

_PREFIX = "surveycalc_"
_USE_NOTED_EVERY = timedelta(minutes=1)


def _digest(secret: str) -> str:
    """256 random bits cannot be guessed, so they need no salt and no slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def make_token(*, actor: User, name: str) -> str:
    """Returns the token. Only its hash is stored, so it cannot be shown again."""
    if actor.tokens.filter(name=name, revoked_at=None).exists():
        raise InputError(
            f"You already have a token called {quoted(name)}. Revoke it, or choose another name."
        )
    secret = _PREFIX + secrets.token_urlsafe(32)
    Token.objects.create(owner=actor, name=name, sha256=_digest(secret))
    log.record(actor, f"Made the API token {name}")
    return secret


@transaction.atomic
def revoke_token(*, actor: User, token_id: int) -> None:
    if token := actor.tokens.select_for_update().filter(pk=token_id, revoked_at=None).first():
        token.revoked_at = timezone.now()
        token.save(update_fields=["revoked_at"])
        log.record(actor, f"Revoked the API token {token.name}")


def owner_of(secret: str) -> User | None:
    live = Token.objects.filter(sha256=_digest(secret), revoked_at=None, owner__is_active=True)
    token = live.select_related("owner").first()
    if token is None:
        return None
    now = timezone.now()
    # Noting every use would make each read wait for SQLite's one writer.
    if token.last_used_at is None or now - token.last_used_at > _USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token.owner

"""Building a manual in a process of its own. Its state is in the database, so any server can restart one that died."""

import logging
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db import DatabaseError, connection, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from projects.accounts.models import Office, User
from projects.register.manual import require_printable
from projects.register.models import Manual
from surveycalc.errors import InputError

_BEAT_SECONDS = 3
_SILENCE = timedelta(seconds=30)
_MOST_ATTEMPTS = 3
_MOST_AT_ONCE = 2
_KEPT = 20


class _Replaced(Exception):
    """This builder was taken for dead, and another has the work."""


def ask_for_manual(*, actor: User, choices: Mapping[str, Any]) -> Manual:
    """Anyone may print. Only the latest manuals are kept."""
    require_printable(choices)
    resume_manuals()
    with transaction.atomic():
        if Manual.objects.filter(state="building").count() >= _MOST_AT_ONCE:
            raise InputError(f"{_MOST_AT_ONCE} manuals are being built. Ask again when one is done.")
        manual = Manual.objects.create(choices=dict(choices), asked_by=actor)
        old = list(Manual.objects.exclude(state="building").values_list("pk", flat=True)[_KEPT:])
        Manual.objects.filter(pk__in=old).only("pk").delete()
    resume_manuals()
    return manual


def resume_manuals() -> None:
    """Start a builder for each manual that has none alive."""
    silent = Q(beat_at=None) | Q(beat_at__lt=timezone.now() - _SILENCE)
    for key, attempt in Manual.objects.filter(silent, state="building").values_list("pk", "attempt"):
        mine = _attempt(key, attempt)
        if attempt >= _MOST_ATTEMPTS:
            mine.update(
                state="failed",
                error=f"It was interrupted {attempt} times. Ask again, perhaps for a smaller area.",
            )
        elif mine.update(attempt=attempt + 1, beat_at=timezone.now(), percent=0):
            start_builder(key, attempt + 1)


def start_builder(key: int, attempt: int) -> None:
    words = [sys.executable, "-m", "surveycalc", "manage", "build_manual", str(key), str(attempt)]
    process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    threading.Thread(target=process.wait, daemon=True).start()


def _attempt(key: int, attempt: int) -> QuerySet[Manual]:
    return Manual.objects.filter(pk=key, attempt=attempt, state="building")


def _beat(mine: QuerySet[Manual], finished: threading.Event) -> None:
    while not finished.wait(_BEAT_SECONDS):
        with suppress(DatabaseError):
            mine.update(beat_at=timezone.now())
        connection.close()


def build_manual(key: int, attempt: int) -> None:
    from projects.register.manual_pdf import manual_pdf

    mine = _attempt(key, attempt)
    finished = threading.Event()

    def report(percent: int) -> None:
        if not mine.update(percent=percent, beat_at=timezone.now()):
            raise _Replaced

    if not (choices := mine.values_list("choices", flat=True).first()):
        return
    threading.Thread(target=_beat, args=(mine, finished), daemon=True).start()
    try:
        with timezone.override(Office.get().time_zone):
            require_printable(choices)
            pdf, sheets = manual_pdf(choices, report)
        mine.update(state="done", percent=100, pdf=pdf, sheets=sheets)
    except (_Replaced, DatabaseError):
        pass  # its silence brings another attempt
    except InputError as error:
        mine.update(state="failed", error=str(error))
    except Exception:
        logging.getLogger(__name__).exception("Manual %s could not be built.", key)
        mine.update(state="failed", error="Something failed. The server's terminal has the cause.")
    finally:
        finished.set()

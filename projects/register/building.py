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

_HEARTBEAT_SECONDS = 3
_HEARTBEAT_TIMEOUT = timedelta(seconds=30)
_MOST_ATTEMPTS = 3
_MOST_AT_ONCE = 2
_MANUALS_KEPT = 20


class _Replaced(Exception):
    """This builder stopped reporting for too long, so another was started in its place."""


def ask_for_manual(*, actor: User, choices: Mapping[str, Any]) -> Manual:
    """Anyone may print. Only the latest manuals are kept."""
    require_printable(choices)
    resume_manuals()
    with transaction.atomic():
        if Manual.objects.filter(state="building").count() >= _MOST_AT_ONCE:
            raise InputError(f"{_MOST_AT_ONCE} manuals are being built. Ask again when one is done.")
        manual = Manual.objects.create(choices=dict(choices), asked_by=actor)
        old = list(Manual.objects.exclude(state="building").values_list("pk", flat=True)[_MANUALS_KEPT:])
        Manual.objects.filter(pk__in=old).only("pk").delete()
    resume_manuals()
    return manual


def resume_manuals() -> None:
    """Start a builder for each unfinished manual that has none, or whose builder has stopped reporting."""
    not_reporting = Q(beat_at=None) | Q(beat_at__lt=timezone.now() - _HEARTBEAT_TIMEOUT)
    for manual_id, attempt in Manual.objects.filter(not_reporting, state="building").values_list(
        "pk", "attempt"
    ):
        this_attempt = _running_attempt(manual_id, attempt)
        if attempt >= _MOST_ATTEMPTS:
            this_attempt.update(
                state="failed",
                error=f"It was interrupted {attempt} times. Ask again, perhaps for a smaller area.",
            )
        elif this_attempt.update(attempt=attempt + 1, beat_at=timezone.now(), percent=0):
            start_builder(manual_id, attempt + 1)


def start_builder(manual_id: int, attempt: int) -> None:
    command = [sys.executable, "-m", "surveycalc", "manage", "build_manual", str(manual_id), str(attempt)]
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    threading.Thread(target=process.wait, daemon=True).start()


def _running_attempt(manual_id: int, attempt: int) -> QuerySet[Manual]:
    """The manual's row, or no row once the attempt has ended or been replaced. Updates then change nothing."""
    return Manual.objects.filter(pk=manual_id, attempt=attempt, state="building")


def _send_heartbeats(this_attempt: QuerySet[Manual], finished: threading.Event) -> None:
    while not finished.wait(_HEARTBEAT_SECONDS):
        with suppress(DatabaseError):
            this_attempt.update(beat_at=timezone.now())
        connection.close()


def build_manual(manual_id: int, attempt: int) -> None:
    """Runs in the builder's process. Progress, the PDF and any error are written to the manual's row."""
    from projects.register.manual_pdf import manual_pdf

    this_attempt = _running_attempt(manual_id, attempt)
    finished = threading.Event()

    def report(percent: int) -> None:
        if not this_attempt.update(percent=percent, beat_at=timezone.now()):
            raise _Replaced

    choices = this_attempt.values_list("choices", flat=True).first()
    if not choices:
        return
    threading.Thread(target=_send_heartbeats, args=(this_attempt, finished), daemon=True).start()
    try:
        with timezone.override(Office.get().time_zone):
            require_printable(choices)
            pdf, sheets = manual_pdf(choices, report)
        this_attempt.update(state="done", percent=100, pdf=pdf, sheets=sheets)
    except (_Replaced, DatabaseError):
        pass  # Nothing to record: resume_manuals retries when a builder has stopped reporting.
    except InputError as error:
        this_attempt.update(state="failed", error=str(error))
    except Exception:
        logging.getLogger(__name__).exception("Manual %s could not be built.", manual_id)
        this_attempt.update(state="failed", error="Something failed. The server's terminal has the cause.")
    finally:
        finished.set()

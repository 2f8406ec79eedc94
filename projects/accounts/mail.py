"""Sending mail: after the save has committed, and on a thread of its own, so that neither waits on the mail server."""

import logging
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction

from projects.accounts.models import User
from surveycalc.formats.text import one_line

_SENDER = ThreadPoolExecutor(1, "mail")
_LONGEST_SUBJECT = 150


def link(path: str) -> str:
    """The full address. It never comes from a request's Host header, which the sender controls."""
    return f"{settings.PUBLIC_URL}{path}"


def quotation(text: str) -> str:
    """Someone's own words, set off so that they cannot pass for the rest of the message."""
    return "\n".join(f"> {one_line(line)}" for line in text.splitlines())


def can_receive(person: User) -> bool:
    return bool(person.email) and person.is_active and not person.is_example


def send(people: Iterable[User], subject: str, *paragraphs: str) -> None:
    """One message to each who can receive it. `people` is read only after the commit, and only if mail is set."""

    def queue() -> None:
        # A mail program would decode "=?…?=" into whatever it spells.
        heading = one_line(subject).replace("=?", "= ?")[:_LONGEST_SUBJECT]
        body = "\n\n".join(filter(None, paragraphs)) + "\n"
        for person in filter(can_receive, people):
            message = EmailMessage(
                heading, body, to=[person.email], headers={"Auto-Submitted": "auto-generated"}
            )
            _SENDER.submit(_deliver, message)

    if settings.SENDS_MAIL:
        transaction.on_commit(queue, robust=True)


def _deliver(message: EmailMessage) -> None:
    try:
        message.send()
    except Exception as error:
        logging.getLogger(__name__).error(
            "Mail to %s was not sent (%s): %r", message.to[0], message.subject, error
        )


def wait_until_sent() -> None:
    """Return when every message queued so far has been sent, or has failed."""
    _SENDER.submit(lambda: None).result()

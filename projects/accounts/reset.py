"""Setting a forgotten password through a link in the mail."""

from copy import copy
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator as tokens
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from projects import log
from projects.accounts import mail
from projects.accounts.models import AccountChange, Office, User
from projects.accounts.services import note_use, store_password
from surveycalc.errors import InputError
from surveycalc.formats.text import one_line

MINUTES_BETWEEN_LINKS = 15
DEAD_LINK = "This link has been used, or is too old. Ask for another on the login page."


def _with_epoch(person: User) -> User:
    """A link's token covers the password's hash. This copy has the access epoch in it, so that it covers that too."""
    hashed = copy(person)
    if person.access_epoch:
        hashed.password += f" {person.access_epoch}"
    return hashed


def token_for(person: User) -> str:
    return tokens.make_token(_with_epoch(person))


def minutes_valid() -> int:
    return settings.PASSWORD_RESET_TIMEOUT // 60


@transaction.atomic
def send_links(*, address: str) -> None:
    """Mail a link for each account with this address. The caller learns nothing of whether there is one."""
    now = timezone.now()
    due = Q(reset_sent_at=None) | Q(reset_sent_at__lte=now - timedelta(minutes=MINUTES_BETWEEN_LINKS))
    for person in filter(mail.can_receive, User.objects.filter(email__iexact=address)):
        # Test and set the time in one statement, so that two servers cannot both send.
        if not User.objects.filter(due, pk=person.pk).update(reset_sent_at=now):
            continue
        log.record(person, f"Was mailed a link to reset the password, at {person.email}")
        mail.send(
            [person],
            "Set a new password for surveycalc",
            one_line(f"Someone asked to reset the password of {person.username} at {Office.get()}."),
            f"This link works once, within {minutes_valid()} minutes:",
            mail.link(reverse("new-password", args=[person.pk, token_for(person)])),
            "If it was not you, do nothing. Your password stays as it is.",
        )


def holder_of(person_id: int, token: str) -> User | None:
    """The account of a link that is still valid. A new password, address or login ends it, as does archiving."""
    person = User.objects.filter(pk=person_id).first()
    return (
        person
        if person and mail.can_receive(person) and tokens.check_token(_with_epoch(person), token)
        else None
    )


@transaction.atomic
def use_link(*, person_id: int, token: str, password: str) -> None:
    # Lock the row, so that a second use of the link waits and then finds it spent.
    User.objects.select_for_update().filter(pk=person_id).first()
    person = holder_of(person_id, token)
    if person is None:
        raise InputError(DEAD_LINK)
    store_password(person, password)
    note_use(person, AccountChange.Kind.EMAIL)
    log.record(person, f"Reset the password of {person.name} through a mailed link")

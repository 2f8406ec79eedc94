"""Setting up the office, and managing its people."""

import re
from collections.abc import Mapping
from copy import copy
from typing import Any

from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from projects import log
from projects.accounts.models import AccountChange, Office, Role, User
from projects.accounts.throttle import end_lockout
from surveycalc.errors import InputError
from surveycalc.traverse.standards import read_standard

OWN_FIELDS = ("username", "name", "initials", "licence_number", "licence_state", "email")
PERSON_FIELDS = (*OWN_FIELDS, "role", "is_active")
OFFICE_FIELDS = (
    "name",
    "address",
    "time_zone",
    "closure_standards",
    "tile_address",
    "tile_credit",
    "may_issue_alone",
)
_TILES = re.compile(r"https?://[A-Za-z0-9.-]+(:\d+)?/[!#-~]+")


def setup_path() -> str:
    """The link that creates the administrator, derived from the secret key. Empty once there is an account."""
    if User.objects.filter(is_example=False).exists():
        return ""
    return reverse("setup", args=[salted_hmac("setup", "administrator", algorithm="sha256").hexdigest()[:40]])


@transaction.atomic
def set_up(*, person: Mapping[str, Any], password: str, office_name: str, time_zone: str) -> User:
    Office.hold()
    if not setup_path():
        raise InputError("The office already has its administrator.")
    Office(pk=1, name=office_name, time_zone=time_zone).save()
    return _create(None, {**person, "role": Role.ADMINISTRATOR}, password)


@transaction.atomic
def add_person(*, actor: User, values: Mapping[str, Any], password: str) -> User:
    actor.require_administrator()
    return _create(actor, values, password)


def _create(actor: User | None, values: Mapping[str, Any], password: str) -> User:
    person = User(**values)
    person.set_password(password)
    _save(person)
    log.record(actor or person, f"Added {person.name}", log.differences({}, _logged_values(person)))
    if actor:
        _note(person, AccountChange.Kind.MADE, actor)
    return person


def _note(person: User, kind: AccountChange.Kind, actor: User, former_license: str = "") -> None:
    person.account_changes.create(kind=kind, by=actor, by_name=actor.name, former_license=former_license)


def note_use(person: User, kind: AccountChange.Kind) -> None:
    """The latest change of this kind has now let someone in, however long ago it was made."""
    if latest := person.account_changes.filter(kind=kind).last():
        person.account_changes.filter(pk=latest.pk, used_at=None).update(used_at=timezone.now())


def _save(person: User) -> None:
    try:
        person.save()
    except IntegrityError:
        raise InputError("That user name is taken.") from None


def _logged_values(person: User) -> dict[str, str]:
    return {field.replace("_", " ").capitalize(): str(getattr(person, field)) for field in PERSON_FIELDS}


@transaction.atomic
def change_person(*, actor: User, person_id: int, version: int, values: Mapping[str, Any]) -> None:
    # Read again, so that two administrators cannot each archive the other.
    User.objects.select_for_update().get(pk=actor.pk).require_administrator()
    person = User.objects.select_for_update().get(pk=person_id, is_example=False)
    log.require_current(person.version, version, "this account")
    before = _logged_values(person)
    former = copy(person)
    for field, value in values.items():
        setattr(person, field, value)
    if person == actor and not person.is_administrator:
        raise InputError("You cannot take away your own administration. Ask another administrator.")
    changes = log.differences(before, _logged_values(person))
    # On restoring too, since an account may have been archived without this.
    if person.is_active != former.is_active:
        changes += _end_access(person)
    person.version += 1
    _save(person)
    if person.email and person.email.casefold() != former.email.casefold():
        _note(person, AccountChange.Kind.EMAIL, actor)
    if former.licence and person.licence != former.licence:
        _note(person, AccountChange.Kind.LICENSE, actor, former.licence)
    log.record(actor, f"Changed the account of {person.name}", changes)


def _end_access(person: User) -> list[log.Change]:
    """End the account's sessions, mailed links and API tokens for good. The caller saves it."""
    person.access_epoch += 1
    live = person.tokens.filter(revoked_at=None)
    changes = [[f"API token {token.name}", "In use", "Revoked"] for token in live]
    live.update(revoked_at=timezone.now())
    return changes


@transaction.atomic
def set_password(*, actor: User, person: User, password: str) -> None:
    if actor != person:
        actor.require_administrator()
    if person.is_example:
        raise InputError("The examples' accounts cannot log in.")
    if actor != person:
        _note(person, AccountChange.Kind.PASSWORD, actor)
    elif person.must_change_password:
        note_use(person, AccountChange.Kind.PASSWORD)
    store_password(person, password, must_change=actor != person)
    log.record(actor, f"Set the password of {person.name}")


@transaction.atomic
def note_password_set_on_server(person: User) -> None:
    """Whoever runs the command is not known, so the log has it under the account's own name."""
    person.account_changes.create(kind=AccountChange.Kind.PASSWORD)
    log.record(person, "Had the password set on the server's command line")


def store_password(person: User, password: str, *, must_change: bool = False) -> None:
    """The caller checks permission and logs the change. The person's sessions and lockout end."""
    person.set_password(password)
    person.must_change_password = must_change
    person.save(update_fields=["password", "must_change_password"])
    end_lockout(person)


@transaction.atomic
def change_own_email(*, actor: User, email: str) -> None:
    person = User.objects.select_for_update().get(pk=actor.pk)
    before = _logged_values(person)
    person.email = email
    if changes := log.differences(before, _logged_values(person)):
        person.version += 1
        person.save(update_fields=["email", "version"])
        _note(person, AccountChange.Kind.EMAIL, person)
        log.record(actor, f"Changed the account of {person.name}", changes)


def _require_tile_address(address: str) -> None:
    has_placeholders = all(placeholder in address for placeholder in ("{x}", "{y}", "{z}"))
    if not (_TILES.fullmatch(address) and has_placeholders):
        raise InputError(
            "The address of map tiles starts with https:// or http://, and has {z}, {x} and {y} after its host."
        )


@transaction.atomic
def change_office(*, actor: User, version: int, values: Mapping[str, Any], logo_png: bytes | None) -> None:
    """A `logo_png` of None keeps the logo, and an empty one removes it."""
    actor.require_administrator()
    office = Office.hold()
    log.require_current(office.version, version, "the office")

    def logged_values() -> dict[str, str]:
        shown = {field.replace("_", " ").capitalize(): getattr(office, field) for field in OFFICE_FIELDS}
        shown["May issue alone"] = "Yes" if office.may_issue_alone else "No"
        shown["Logo"] = f"{len(office.logo_png):,} bytes" if office.logo_png else ""
        return shown

    before = logged_values()
    for field, value in values.items():
        setattr(office, field, value)
    for line in filter(str.strip, office.closure_standards.splitlines()):
        read_standard(line)
    if office.tile_address:
        _require_tile_address(office.tile_address)
    if logo_png is not None:
        office.logo_png = logo_png
    office.version += 1
    office.save()
    log.record(actor, "Changed the office", log.differences(before, logged_values()))

"""Whether a revision's checker is a second person, and what its reader should know if that is in doubt."""

from datetime import datetime
from zoneinfo import ZoneInfo

from django.db.models import Q, QuerySet
from django.utils import timezone

from projects.accounts.licenses import is_license, same_license
from projects.accounts.models import RECENT, AccountChange, Office, Role, User
from projects.review.editors import editors
from projects.review.models import Revision
from surveycalc.formats.text import one_line

Kind = AccountChange.Kind


def _recent_changes(person: User, moment: datetime) -> QuerySet[AccountChange]:
    since = moment - RECENT
    return person.account_changes.filter(Q(at__gte=since) | Q(used_at__gte=since))


def _license_of(person: User, moment: datetime) -> str:
    """Emptying a license does not make another person of its holder, so one that was lately emptied still counts."""
    if is_license(person.licence):
        return person.licence
    changes = _recent_changes(person, moment).filter(kind=Kind.LICENSE)
    former = [change.former_license for change in changes if is_license(change.former_license)]
    return former[-1] if former else ""


def _calculators_licenses(revision: Revision) -> list[str]:
    return [
        revision.data["calculated"]["licence"],
        _license_of(revision.calculated_by, revision.calculated_at),
    ]


def objection(revision: Revision, checker: User) -> str:
    """Why this person cannot check the revision; empty if they can."""
    if checker == revision.calculated_by:
        return "Someone other than the calculator must check this revision."
    own = _license_of(checker, timezone.now())
    if not any(same_license(own, other) for other in _calculators_licenses(revision)):
        return ""
    has = "has" if own == checker.licence else "lately had"
    return (
        f"The account of {checker.name} {has} the calculator's license, {own}, so it cannot check this revision. "
        "If a license is mistyped, an administrator can correct it under People."
    )


def other_surveyors(calculator: User) -> QuerySet[User]:
    surveyors = User.objects.filter(
        role__in=[Role.ADMINISTRATOR, Role.SURVEYOR], is_active=True, is_example=False
    )
    return surveyors.exclude(pk=calculator.pk)


def _editing_accounts(revision: Revision) -> QuerySet[User]:
    return User.objects.filter(
        pk__in=[editor.account_id for editor in editors(revision.project, revision.number)]
    )


def has_edited(revision: Revision, checker: User) -> bool:
    """With this account, or with another that has its license."""
    now = timezone.now()
    own = _license_of(checker, now)
    return any(
        editor == checker or same_license(_license_of(editor, now), own)
        for editor in _editing_accounts(revision)
    )


def account_notes(revision: Revision, checker: User) -> list[str]:
    """The recent changes to accounts that could have let one person do the work and check it."""
    calculator = revision.calculated_by
    authors = {calculator, *_editing_accounts(revision)}
    notes = []
    for change in _recent_changes(checker, timezone.now()):
        if change.kind == Kind.LICENSE:
            matters = any(
                same_license(change.former_license, each) for each in _calculators_licenses(revision)
            )
        elif change.kind == Kind.MADE:
            matters = change.by in authors
        else:
            matters = change.by != checker
        if matters:
            notes.append(_sentence("checker", change))
    for change in _recent_changes(calculator, revision.calculated_at).filter(at__lte=revision.calculated_at):
        if change.kind == Kind.LICENSE:
            matters = same_license(change.former_license, checker.licence)
        else:
            matters = change.by == checker
        if matters:
            notes.append(_sentence("calculator", change))
    # Whoever could get into an editor's account may have made its edits.
    for editor in sorted(authors - {calculator, checker}, key=lambda editor: editor.pk):
        changes = _recent_changes(editor, revision.calculated_at).filter(at__lte=revision.calculated_at)
        for change in changes.filter(by=checker).exclude(kind=Kind.LICENSE):
            notes.append(_sentence(f"editor {editor.name}", change))
    return list(dict.fromkeys(notes))


def _sentence(signer: str, change: AccountChange) -> str:
    zone = ZoneInfo(Office.get().time_zone)
    day = timezone.localdate(change.at, zone)
    happened = {
        Kind.MADE: "account was made",
        Kind.PASSWORD: "password was reset",
        Kind.EMAIL: "e-mail address, which can reset the password, was changed",
        Kind.LICENSE: f"license was changed from {change.former_license}",
    }[Kind(change.kind)]
    who = f"by {change.by_name}" if change.by_id else "at the server's command line"
    used = change.used_at and timezone.localdate(change.used_at, zone)
    later = f", and used to set a new password on {used}" if used and used != day else ""
    return one_line(f"The {signer}'s {happened} {who} on {day}{later}.")

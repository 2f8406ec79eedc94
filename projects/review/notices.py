"""The mail that signing, withdrawing, returning and checking send."""

from collections.abc import Iterable

from projects.accounts import mail
from projects.accounts.models import User
from projects.review.models import Revision, State
from projects.review.two_people import other_surveyors
from surveycalc.formats.text import one_line


def _checkers(revision: Revision) -> Iterable[User]:
    """The named checker alone, unless mail cannot reach that person."""
    asked = revision.asked
    return [asked] if asked and mail.can_receive(asked) else other_surveyors(revision.calculated_by)


def awaits_check(revision: Revision) -> None:
    did = f"asks {revision.asked.name} to check" if revision.asked else "signed"
    _notify(
        _checkers(revision),
        revision,
        news="awaits your check",
        who_did=f"{revision.calculated_by.name} {did}",
        remark=revision.data["calculated"]["reason"],
    )


def needs_no_check(revision: Revision) -> None:
    """Tell those who heard that it awaited one."""
    if revision.state == State.ISSUED:
        news = "was issued without a second check"
        did = "issued, without a second check,"
    else:
        news = "was withdrawn"
        did = "withdrew"
    decision = revision.decision
    _notify(
        _checkers(revision),
        revision,
        news=news,
        who_did=f"{decision['name']} {did}",
        remark=decision["remark"],
    )


def decided(revision: Revision) -> None:
    verb = "checked" if revision.state == State.CHECKED else "returned"
    calculator = User.objects.filter(pk=revision.calculated_by_id)
    decision = revision.decision
    _notify(
        calculator,
        revision,
        news=f"was {verb}",
        who_did=f"{decision['name']} {verb}",
        remark=decision["remark"],
        notes=decision.get("accounts", ""),
    )


def _notify(
    people: Iterable[User], revision: Revision, *, news: str, who_did: str, remark: str, notes: str = ""
) -> None:
    project = revision.project
    if project.example:
        return
    title = f"{project.number} {project.name}".strip()
    mail.send(
        people,
        f"Revision {revision.number} {news}: {title}",
        one_line(f"{who_did} revision {revision.number} of {title}."),
        mail.quotation(remark),
        notes,
        mail.link(revision.get_absolute_url()),
    )

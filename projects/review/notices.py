"""The mail that signing, returning and checking send."""

from collections.abc import Iterable

from projects.accounts import mail
from projects.accounts.models import Role, User
from projects.review.models import Revision, State
from surveycalc.formats.text import one_line


def awaits_check(revision: Revision, remark: str) -> None:
    others = User.objects.filter(role__in=[Role.ADMINISTRATOR, Role.SURVEYOR]).exclude(
        pk=revision.calculated_by_id
    )
    _notify(
        others,
        revision,
        news="awaits your check",
        who_did=f"{revision.calculated_by.name} signed",
        remark=remark,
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
    )


def _notify(people: Iterable[User], revision: Revision, *, news: str, who_did: str, remark: str) -> None:
    project = revision.project
    if project.example:
        return
    title = f"{project.number} {project.name}".strip()
    mail.send(
        people,
        f"Revision {revision.number} {news}: {title}",
        one_line(f"{who_did} revision {revision.number} of {title}."),
        mail.quotation(remark),
        mail.link(revision.get_absolute_url()),
    )

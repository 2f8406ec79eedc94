"""The record of who changed what, and the guard against saving over someone else's change."""

from collections.abc import Mapping, Sequence

from projects.accounts.models import User
from projects.models import Event, Project
from surveycalc.errors import InputError

Change = list[str]
"""What changed, its value before, and its value after."""


class Stale(InputError):
    """The form was opened before someone else's save."""

    def __init__(self, version: int, message: str, *changes: str) -> None:
        """`changes` say who changed what since."""
        super().__init__(message, *changes)
        self.version = version
        self.changes = changes


def record(actor: User, action: str, changes: Sequence[Change] = (), project: Project | None = None) -> None:
    Event.objects.create(
        project=project, actor=actor, actor_name=actor.name, action=action, changes=list(changes)
    )


def differences(before: Mapping[str, str], after: Mapping[str, str]) -> list[Change]:
    changes = []
    for key in {**before, **after}:
        old = before.get(key, "")
        new = after.get(key, "")
        if old != new:
            changes.append([key, old, new])
    return changes


def _summary(event: Event) -> str:
    changes = " ".join(f"{name}: {after or 'removed'}." for name, _, after in event.changes[:8])
    return f"{event.actor_name}: {event.action}. {changes}"


def require_current(present: int, opened_at: int, what: str, project: Project | None = None) -> None:
    """Raise Stale unless the `present` version is the one that the form was opened at."""
    if present == opened_at:
        return
    # Every new version of a project has an entry in its log. Show the last few that the user missed.
    missed = min(max(present - opened_at, 1), 5)
    events = list(project.events.all()[:missed]) if project else []
    raise Stale(
        present,
        f"Someone saved {what} after you opened this page, so nothing was done. What you typed is kept below. "
        "Look over their changes, then send it again.",
        *(_summary(event) for event in reversed(events)),
    )

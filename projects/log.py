"""The record of who changed what, and the guard against saving over someone else's change."""

from collections.abc import Mapping, Sequence

from projects.accounts.models import User
from projects.models import Event, Project
from surveycalc.errors import InputError

Change = list[str]
"""What changed, its value before, and its value after."""


class Stale(InputError):
    """The form was opened before someone else's save."""

    def __init__(self, version: int, *problems: str) -> None:
        super().__init__(*problems)
        self.version = version


def record(actor: User, action: str, changes: Sequence[Change] = (), project: Project | None = None) -> None:
    Event.objects.create(
        project=project, actor=actor, actor_name=actor.name, action=action, changes=list(changes)
    )


def differences(before: Mapping[str, str], after: Mapping[str, str]) -> list[Change]:
    pairs = ([key, before.get(key, ""), after.get(key, "")] for key in {**before, **after})
    return [change for change in pairs if change[1] != change[2]]


def require_current(present: int, opened_at: int, what: str, project: Project | None = None) -> None:
    if present == opened_at:
        return
    # Every new version of a project has an entry in its log.
    events = list(project.events.all()[: min(max(present - opened_at, 1), 5)]) if project else []
    raise Stale(
        present,
        f"Someone saved {what} after you opened this page, so nothing was done. What you typed is kept below. "
        "Look over their changes, then send it again.",
        *(
            f"{event.actor_name}: {event.action}. "
            + " ".join(f"{name}: {after or 'removed'}." for name, _, after in event.changes[:8])
            for event in reversed(events)
        ),
    )

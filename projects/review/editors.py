"""Who edited a project since it was last checked, from its log."""

import re
from dataclasses import dataclass
from typing import Any

from projects.models import Event, Project
from projects.review.models import Revision

_ON_A_REVISION = r"(?:Signed|Returned|Withdrew|Issued|Published|Named the checker of|Withdrew the link to) revision ([0-9]+)"
# Any other action counts as an edit, so that a new kind of edit cannot go unlisted.
_NOT_AN_EDIT = re.compile(rf"{_ON_A_REVISION}|(Archived|Restored|Imported) the project|Recomputed ")
SIGN_OFF = rf"^{_ON_A_REVISION}|^Unlocked the factor|, which withdrew the revision"
"""The log's actions that sign, decide, publish or unlock, as a pattern that every database reads."""
_CHECKED = re.compile(r"Signed revision \d+ as checker")


def revision_named(event: Event) -> str:
    """The number of the revision that an entry of the log is about, if any."""
    named = re.match(_ON_A_REVISION, event.action)
    return named[1] if named else ""


@dataclass
class Editor:
    account_id: int
    name: str
    edits: int = 0


def editors(project: Project, number: int | None = None) -> list[Editor]:
    """Up to the signing of revision `number`, or up to now. The busiest come first."""
    found: dict[tuple[int, str], Editor] = {}
    entries = project.events.order_by("pk").values_list("actor", "actor__is_example", "actor_name", "action")
    for account_id, is_placeholder, name, action in entries:
        if action == f"Signed revision {number} as calculator":
            break
        if _CHECKED.fullmatch(action):
            found.clear()
        elif not _NOT_AN_EDIT.match(action):
            # One placeholder account stands for all the people of an imported log.
            editor = found.setdefault((account_id, name if is_placeholder else ""), Editor(account_id, name))
            editor.name = name
            editor.edits += 1
    return sorted(found.values(), key=lambda editor: -editor.edits)


def editors_record(project: Project, number: int | None = None) -> list[dict[str, Any]]:
    """As a revision keeps them: without the accounts, which mean nothing in another office."""
    return [{"name": editor.name, "edits": editor.edits} for editor in editors(project, number)]


def edited_by(revision: Revision) -> list[dict[str, Any]]:
    """From the log, for a revision that does not hold the list itself."""
    frozen: list[dict[str, Any]] | None = revision.data.get("edited_by")
    return editors_record(revision.project, revision.number) if frozen is None else frozen

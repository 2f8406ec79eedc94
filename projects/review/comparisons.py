"""What a signer is told has changed.

A revision stores its changes from the one just before it. That one may have been withdrawn unread, so the pages
compare with the revisions that somebody decided on.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from projects.changes import input_changes, station_moves, system_changes
from projects.log import Change
from projects.models import Project
from projects.review.models import Revision, State


@dataclass(frozen=True)
class Comparison:
    earlier: Revision
    changes: list[Change]
    moves: list[dict[str, Any]]
    """Of the stations' ground coordinates; empty when none moves."""

    @property
    def farthest(self) -> dict[str, Any] | None:
        return max(self.moves, key=lambda move: move["distance"], default=None)


def _baselines(earlier: list[Revision]) -> list[Revision]:
    """The last return that is still unanswered by a check, the revision in force, and the last that was checked.

    `earlier` has the latest first. Where all were withdrawn, the last of those serves.
    """
    found: list[Revision] = []
    for revision in earlier:
        if revision.state == State.CHECKED:
            return [*found, revision]
        is_last_return = revision.state == State.RETURNED and not found
        is_in_force = revision.state == State.ISSUED and not any(each.is_final for each in found)
        if is_last_return or is_in_force:
            found.append(revision)
    return found or earlier[:1]


def comparisons(project: Project, data: Mapping[str, Any], before: int | None = None) -> list[Comparison]:
    """`data` is the content of revision `before`, or the draft's inputs and results."""
    revisions = project.revisions.defer("content")
    found = []
    for earlier in _baselines(list(revisions.filter(number__lt=before) if before else revisions)):
        was = earlier.data["results"]
        changes = [*system_changes(was, data["results"]), *input_changes(earlier.data, data)]
        found.append(Comparison(earlier, changes, station_moves(was, data["results"])))
    return found

"""Where a project stands, in words. Its stored status alone calls a checked project with one edit a draft."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from projects.models import Project, Status
from projects.review.models import FINAL, Revision, State


@dataclass(frozen=True)
class Standing:
    status: Status
    is_locked: bool
    latest: int | None
    in_force: int | None
    """The last revision that was checked or issued."""
    had_second_check: bool
    """Of the revision in force."""

    @property
    def words(self) -> str:
        if self.status != Status.DRAFT:
            return f"{self.status.label}, revision {self.latest}"
        if not self.in_force:
            return Status.DRAFT.label
        signed = Status.CHECKED if self.had_second_check else Status.ISSUED
        since = "with changes" if self.is_locked else "factor unlocked"
        return f"{signed.label}, revision {self.in_force}, {since}"

    @property
    def tone(self) -> str:
        """Only a project that is just as it was checked looks checked."""
        return "warning" if self.status == Status.DRAFT and self.in_force else self.status.value

    @property
    def in_force_words(self) -> str:
        if self.had_second_check:
            return f"Checked revision {self.in_force}"
        return f"Revision {self.in_force}, which had no second check,"

    @property
    def aside(self) -> str:
        """For a project whose latest revision is not the one in force."""
        is_pending = self.status in (Status.CALCULATED, Status.RETURNED)
        return f"{self.in_force_words} is in force" if is_pending and self.in_force else ""


def standings(projects: Sequence[Project]) -> dict[int, Standing]:
    """By the project's key, in one query."""
    states: dict[int, dict[int, str]] = defaultdict(dict)
    revisions = Revision.objects.filter(project__in=[project.pk for project in projects])
    for project_id, number, state in revisions.values_list("project", "number", "state"):
        states[project_id][number] = state
    found = {}
    for project in projects:
        own = states[project.pk]
        in_force = max((number for number, state in own.items() if state in FINAL), default=None)
        found[project.pk] = Standing(
            status=Status(project.status),
            is_locked=project.locked_revision is not None,
            latest=max(own, default=None),
            in_force=in_force,
            had_second_check=in_force is not None and own[in_force] == State.CHECKED,
        )
    return found


def standing_of(project: Project) -> Standing:
    return standings([project])[project.pk]

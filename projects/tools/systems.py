"""The ground systems that a user can choose among."""

from typing import Any

from django import forms
from django.db.models import OuterRef, Subquery

from projects.documents.edition import Edition
from projects.forms.fields import LongSelect
from projects.models import Project, Status
from projects.review.models import FINAL, Revision, State

_MOST_OFFERED = 200


def _choices(project: Project, number: int | None, state: str | None) -> list[tuple[str, str]]:
    """The revision in force comes first. The draft is offered too only where its factor may differ."""
    title = f"{project.number} {project.name}".strip()[:70]
    standing = "checked" if state == State.CHECKED else "no second check"
    choices = [(f"{project.pk}:{number}", f"{title} (rev {number}, {standing})")] if number else []
    if project.combined_factor and not project.locked_revision and project.status != Status.CHECKED:
        choices.append((f"{project.pk}:0", f"{title} (preliminary)"))
    return choices


def system_choices(first: Project | None = None) -> list[tuple[str, str]]:
    """Each choice's value is "project id:revision number", with 0 for the draft. `first` leads the list."""
    final = Revision.objects.filter(project=OuterRef("pk"), state__in=FINAL)
    projects = Project.objects.only(
        "name", "number", "combined_factor", "locked_revision", "status"
    ).annotate(
        final_number=Subquery(final.values("number")[:1]), final_state=Subquery(final.values("state")[:1])
    )
    own = list(projects.filter(pk=first.pk)) if first else []
    others = (
        projects.filter(archived=False)
        .exclude(pk__in=[p.pk for p in own])
        .order_by("-saved_at")[:_MOST_OFFERED]
    )
    return [
        choice
        for project in (*own, *others)
        for choice in _choices(project, vars(project)["final_number"], vars(project)["final_state"])
    ]


def edition_of(choice: str) -> Edition | None:
    """The edition behind one of `system_choices`; None for any other choice."""
    project_id, colon, number = choice.partition(":")
    if not colon:
        return None
    project = Project.objects.get(pk=int(project_id))
    revision = project.revisions.get(number=int(number)) if int(number) else None
    return Edition.of(project, revision)


def system_field(
    label: str, others: list[tuple[str, str]], systems: list[tuple[str, str]], **options: Any
) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label,
        widget=LongSelect,
        choices=[*others, ("Ground coordinates of", systems)],
        error_messages={
            "invalid_choice": "That project has changed since this page was opened. Choose it again."
        },
        **options,
    )

"""The ground systems that a user can choose among."""

from typing import Any

from django import forms
from django.db.models import OuterRef, Subquery

from projects.documents.edition import Edition
from projects.forms.fields import LongSelect
from projects.models import Project, Status
from projects.review.models import Revision

_MOST_OFFERED = 200


def _choices(project: Project, checked: int | None) -> list[tuple[str, str]]:
    """A checked revision comes first. The draft is offered too only where its factor may differ."""
    title = f"{project.number} {project.name}".strip()[:70]
    choices = [(f"{project.pk}:{checked}", f"{title} (rev {checked}, checked)")] if checked else []
    if project.combined_factor and not project.locked_revision and project.status != Status.CHECKED:
        choices.append((f"{project.pk}:0", f"{title} (preliminary)"))
    return choices


def system_choices(first: Project | None = None) -> list[tuple[str, str]]:
    """Each choice's value is "project id:revision number", with 0 for the draft. `first` leads the list."""
    checked = Revision.objects.filter(project=OuterRef("pk"), state="checked").values("number")[:1]
    projects = Project.objects.only(
        "name", "number", "combined_factor", "locked_revision", "status"
    ).annotate(checked=Subquery(checked))
    own = list(projects.filter(pk=first.pk)) if first else []
    others = (
        projects.filter(archived=False)
        .exclude(pk__in=[p.pk for p in own])
        .order_by("-saved_at")[:_MOST_OFFERED]
    )
    return [choice for project in (*own, *others) for choice in _choices(project, vars(project)["checked"])]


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

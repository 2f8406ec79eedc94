"""Telling the user what a save did."""

from django.contrib import messages
from django.http import HttpRequest

from projects.changes import system_changes
from projects.models import Project


def save_report(before: Project, after: Project, done: str) -> tuple[str, bool]:
    """The sentence, and whether it names a factor or origin that moved. That may follow from a small change."""
    changes = system_changes(before.results, after.results)
    moved = [f"{what}: now {new or 'none'}, was {old}." for what, old, new in changes if old]
    return " ".join([f"{done} and recomputed.", *moved]), bool(moved)


def report_save(request: HttpRequest, before: Project, done: str) -> None:
    message, has_moved = save_report(before, Project.objects.get(pk=before.pk), done)
    if has_moved:
        messages.warning(request, message)
    else:
        messages.success(request, message)

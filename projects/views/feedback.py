"""Telling the user what a save did."""

from django.contrib import messages
from django.http import HttpRequest

from projects.changes import system_changes
from projects.models import Project


def report_save(request: HttpRequest, before: Project, done: str) -> None:
    """A factor or origin that moved is named, as it may follow from a change that seemed harmless."""
    changes = system_changes(before.results, Project.objects.get(pk=before.pk).results)
    moved = [f"{what}: now {new or 'none'}, was {old}." for what, old, new in changes if old]
    message = " ".join([f"{done} and recomputed.", *moved])
    if moved:
        messages.warning(request, message)
    else:
        messages.success(request, message)

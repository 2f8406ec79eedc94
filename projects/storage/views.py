from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects import uploads
from projects.documents.services import store_checked_pdfs
from projects.forms.base import Form
from projects.models import Project
from projects.review.models import FINAL
from projects.storage.project_export import export_project
from projects.storage.project_import import import_project
from projects.views.request import Request, download, posted


class ProjectFileForm(Form):
    file = forms.FileField(label="Project file")


def export(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.defer("results"), pk=project_id)
    for revision in project.revisions.filter(state__in=FINAL):
        store_checked_pdfs(revision)
    return download(
        export_project(project_id), "application/zip", f"{project.number or project.name} project", "zip"
    )


def import_file(request: Request) -> HttpResponse:
    request.user.require_surveyor()
    form = ProjectFileForm(posted(request), request.FILES or None)
    if form.is_valid():
        with form.reporting():
            project, changes = import_project(
                actor=request.user, content=uploads.content_of(form.cleaned_data["file"])
            )
            messages.success(request, "The project is imported.")
            for what, there, here in changes:
                difference = f"{what}: {here or 'none'} here, {there or 'none'} in the other office."
                messages.warning(
                    request, f"{difference} Install the same geoid grid before you save or sign."
                )
            return redirect(project)
    return render(request, "storage/import.html", {"form": form})

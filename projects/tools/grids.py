"""The office's grids."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from projects import log, services, uploads
from projects.accounts.models import User
from projects.distortion.models import TerrainModel
from projects.forms.base import Form
from projects.models import Project
from projects.storage.grids import store_in_database
from projects.views.feedback import report_save
from projects.views.request import Request, posted
from surveycalc.errors import InputError
from surveycalc.tasks.grids import (
    SOURCE,
    download_grid,
    install_grid,
    installed_files,
    is_installed,
    published_grids,
)


class GridForm(Form):
    file = forms.FileField(label="Grid file")


def add_grid(*, actor: User, name: str, content: bytes) -> str:
    actor.require_administrator()
    model = install_grid(name, content)
    store_in_database(name, content)
    log.record(actor, f"Installed {name}, a grid of {model}")
    return model


def grids(request: Request) -> HttpResponse:
    request.user.require_administrator()
    form = GridForm(posted(request), request.FILES or None)
    if form.is_valid():
        with form.reporting():
            file = form.cleaned_data["file"]
            model = add_grid(actor=request.user, name=file.name, content=uploads.content_of(file))
            messages.success(
                request,
                f"{model} is installed. A draft uses a geoid grid from its next save; a locked factor does not move.",
            )
            return redirect("grids")
    return render(
        request,
        "tools/grids.html",
        {
            "form": form,
            "grids": installed_files(),
            "source": SOURCE,
            "terrain": TerrainModel.objects.defer("content"),
        },
    )


@require_POST
def install_geoid(request: Request, project_id: int) -> HttpResponse:
    """Download GEOID18, and recompute the project that lacked it."""
    request.user.require_administrator()
    project = get_object_or_404(Project, pk=project_id)
    try:
        for name in published_grids("GEOID18"):
            if not is_installed(name):
                add_grid(actor=request.user, name=name, content=download_grid(name, settings.GRID_SOURCE))
        services.recompute(actor=request.user, project_id=project_id)
    except InputError as error:
        messages.error(
            request, f"{error} Type the geoid height below, or upload the grid under Office, Grids."
        )
        return redirect(project)
    report_save(request, project, "Installed GEOID18")
    if "missing_geoid" in Project.objects.get(pk=project_id).results:
        messages.warning(
            request,
            "Stations still lack a geoid height. GEOID18 serves NAD 83 in the lower 48 states, Puerto Rico and the "
            "Virgin Islands, in a project that names no other geoid model.",
        )
    return redirect(project)

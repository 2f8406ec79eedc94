"""The office's grids."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from projects import log, uploads
from projects.accounts.models import User
from projects.distortion.models import TerrainModel
from projects.forms.base import Form
from projects.storage.grids import store_in_database
from projects.views.request import Request, posted
from surveycalc.tasks.grids import SOURCE, install_grid, installed_files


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

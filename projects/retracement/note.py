"""Starting a project from a plan's datum note."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from projects.forms.base import Form
from projects.forms.fields import CountiesField
from projects.forms.points import paste_field
from projects.models import TITLE_FIELDS, Project
from projects.retracement.services import start_from_note
from projects.views.request import Request, posted
from surveycalc.errors import InputError
from surveycalc.geodesy.units import Unit
from surveycalc.ground.datum import project_control
from surveycalc.tasks.project.landing import control_landing
from surveycalc.tasks.project.note import read_note


class NoteForm(Form):
    text = paste_field("Paste the Datum Description", 10)
    was_read = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.add_fields(Project, TITLE_FIELDS)
        self.add_field("counties", CountiesField())
        self.fields["name"].required = "create" in (data or {})

    @property
    def project_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in (*TITLE_FIELDS, "counties")]


def from_note(request: Request) -> HttpResponse:
    request.user.require_surveyor()
    form = NoteForm(posted(request))
    reading = None
    form.is_valid()  # fills cleaned_data: the note is read even when another field is bad
    if form.is_bound:
        with form.reporting():
            reading = read_note(form.cleaned_data.get("text", ""))
            is_unchanged_since_read = form.cleaned_data.get("was_read") == reading.text
            form.overwrite(was_read=reading.text)
            if "create" in request.POST and not form.errors:
                if not is_unchanged_since_read:
                    raise InputError(
                        "The note changed since it was read. Look over its values, then start the project."
                    )
                project = start_from_note(actor=request.user, title=form.model_values, reading=reading)
                for warning in reading.warnings:
                    messages.warning(request, warning)
                return redirect(project)
    context: dict[str, Any] = {"form": form, "reading": reading, "landing": None}
    if reading and reading.settings and reading.stations:
        origin = project_control(reading.settings, reading.stations)
        counties = form.cleaned_data.get("counties", ())
        context["landing"] = control_landing(origin, counties, Unit(reading.settings.unit))
    return render(request, "retracement/note.html", context)

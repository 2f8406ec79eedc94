"""Marks into the register, from a file or a project; and monuments into a project."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize

from projects.forms.base import VersionedForm
from projects.models import Project
from projects.register import uses
from projects.register.forms import EnterForm, ImportForm
from projects.register.importing import Plan, import_marks, plan_import
from projects.register.views.find import results_of
from projects.views.feedback import report_save
from projects.views.request import Request, posted, selected_keys
from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.register import Defaults, read_marks


def _saved(request: Request, save: Callable[[str], Plan]) -> bool:
    """Save, when that is asked for, with the digest of the preview that the user saw."""
    if "save" in request.POST:
        messages.success(request, f"Saved: {save(request.POST['save']).summary}.")
    return "save" in request.POST


def import_file(request: Request) -> HttpResponse:
    request.user.require_surveyor()
    form = ImportForm(posted(request), request.FILES or None, request.user)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        with form.reporting():
            data = form.cleaned_data
            points = form.read("grid", zone := find_zone(data["zone"]))
            points.require_unit(data["unit"])
            source = data["source"] or form.file_name or f"a paste by {request.user.name}"
            unit = Unit(data["unit"]) if data["unit"] else None
            marks, context["doubts"] = read_marks(
                points, Defaults(zone, unit, source, data["datum"], data["vertical_datum"], data["date"])
            )
            context["plan"] = plan_import(marks, supersede := data["insist"])
            if _saved(
                request,
                lambda seen: import_marks(
                    actor=request.user, marks=marks, source=source, previewed=seen, supersede=supersede
                ),
            ):
                return redirect("register")
    return render(request, "register/import.html", context)


def enter(request: Request, project_id: int) -> HttpResponse:
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    form = EnterForm(posted(request))
    stations = uses.own_stations(project)
    ticked = (
        {station.name for station in stations}
        if "all" in request.POST
        else set(request.POST.getlist("station"))
    )
    context: dict[str, Any] = {"project": project, "form": form, "stations": stations, "ticked": ticked}
    if form.is_valid():
        with form.reporting():
            if not (chosen := [station for station in stations if station.name in ticked]):
                raise InputError("Select the stations to enter.")
            marks = uses.marks_of(
                project, chosen, form.cleaned_data["prefix_text"], form.cleaned_data["date"]
            )
            context["plan"] = plan_import(marks)
            if _saved(
                request,
                lambda seen: uses.enter_marks(
                    actor=request.user, project=project, marks=marks, previewed=seen
                ),
            ):
                return redirect("control", project_id)
    return render(request, "register/enter.html", context)


def pick(request: Request, project_id: int) -> HttpResponse:
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    form = VersionedForm(posted(request), version=project.version)
    ticked = selected_keys(request, "monument")
    if form.is_valid():
        with form.reporting():
            count = uses.add_to_project(
                actor=request.user, project_id=project_id, version=form.opened_at, monument_ids=ticked
            )
            report_save(request, project, f"Copied {count:,} monument{pluralize(count)}")
            return redirect("control", project_id)
    context = results_of(
        request, [(row["latitude"], row["longitude"]) for row in project.results["stations"]]
    )
    copied = set(uses.uses_of(project).values_list("position__monument", flat=True))
    for monument, _ in context.get("rows", ()):
        monument.refusal = uses.refusal(monument, project)
        monument.is_copied = monument.pk in copied
    return render(
        request, "register/pick.html", context | {"project": project, "form": form, "ticked": ticked}
    )

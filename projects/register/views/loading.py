"""Marks into the register, from a file or a project; and monuments into a project."""

from typing import Any

import numpy as np
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize

from projects.forms.base import VersionedForm
from projects.models import Project
from projects.register import entering, uses
from projects.register.forms import EnterForm, ImportForm
from projects.register.importing import import_marks, plan_import
from projects.register.views.find import search_context
from projects.views.feedback import report_save
from projects.views.request import Request, posted, selected_keys
from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.project.landing import landing
from surveycalc.tasks.register import Defaults, read_marks


def import_file(request: Request) -> HttpResponse:
    request.user.require_surveyor()
    form = ImportForm(posted(request), request.FILES or None, request.user)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        with form.reporting():
            data = form.cleaned_data
            zone = find_zone(data["zone"])
            points = form.read("grid", zone)
            points.require_unit(data["unit"])
            source = data["source"] or form.file_name or f"a paste by {request.user.name}"
            defaults = Defaults(
                zone=zone,
                unit=Unit(data["unit"]) if data["unit"] else None,
                source=source,
                datum=data["datum"],
                vertical_datum=data["vertical_datum"],
                date=data["date"],
            )
            supersede = data["insist"]
            marks, warnings = read_marks(points, defaults)
            context["doubts"] = warnings
            context["plan"] = plan_import(marks, supersede=supersede)
            if placed := [mark.positions[0] for mark in marks if mark.positions]:
                latitude = np.array([each.latitude for each in placed])
                longitude = np.array([each.longitude for each in placed])
                context["landing"] = landing(latitude, longitude, unit=Unit(placed[0].values.unit))
            if "save" in request.POST:
                # The button's value is the digest of the preview that the user saw.
                saved = import_marks(
                    actor=request.user,
                    marks=marks,
                    source=source,
                    previewed=request.POST["save"],
                    supersede=supersede,
                )
                messages.success(request, f"Saved: {saved.summary}.")
                return redirect("register")
    return render(request, "register/import.html", context)


def enter(request: Request, project_id: int) -> HttpResponse:
    """Enter a project's stations into the register, after a preview."""
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    form = EnterForm(posted(request))
    stations = entering.own_stations(project)
    selected = (
        {station.name for station in stations}
        if "all" in request.POST
        else set(request.POST.getlist("station"))
    )
    context: dict[str, Any] = {"project": project, "form": form, "stations": stations, "selected": selected}
    if form.is_valid():
        with form.reporting():
            chosen = [station for station in stations if station.name in selected]
            if not chosen:
                raise InputError("Select the stations to enter.")
            marks = entering.marks_of(
                project, chosen, form.cleaned_data["prefix_text"], form.cleaned_data["date"]
            )
            context["plan"] = plan_import(marks)
            if "save" in request.POST:
                saved = entering.enter_marks(
                    actor=request.user, project=project, marks=marks, previewed=request.POST["save"]
                )
                messages.success(request, f"Saved: {saved.summary}.")
                return redirect("control", project_id)
    return render(request, "register/enter.html", context)


def pick(request: Request, project_id: int) -> HttpResponse:
    """Copy monuments into a project. Those nearest to its control are listed first."""
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    form = VersionedForm(posted(request), version=project.version)
    selected = selected_keys(request, "monument")
    if form.is_valid():
        with form.reporting():
            count = uses.add_to_project(
                actor=request.user, project_id=project_id, version=form.opened_at, monument_ids=selected
            )
            report_save(request, project, f"Copied {count:,} monument{pluralize(count)}")
            return redirect("control", project_id)
    context = search_context(
        request, [(row["latitude"], row["longitude"]) for row in project.results["stations"]]
    )
    copied = set(uses.uses_of(project).values_list("position__monument", flat=True))
    for monument, _ in context.get("rows", ()):
        monument.refusal = uses.refusal(monument, project)
        monument.is_copied = monument.pk in copied
    context |= {"project": project, "form": form, "selected": selected, "unit": Unit(project.unit)}
    return render(request, "register/pick.html", context)

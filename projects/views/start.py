"""Starting a project."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize

from projects import services
from projects.documents.plots import preview_plan
from projects.forms.start import StartForm
from projects.models import Project
from projects.views.request import Request, posted
from projects.zones.services import zone_named
from surveycalc.errors import InputError
from surveycalc.geodesy.counties.table import find_counties, search_counties
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.datum import project_control, project_zone
from surveycalc.ground.methods.registry import METHODS
from surveycalc.tasks.project.landing import control_landing
from surveycalc.tasks.project.proposal import Given, propose
from surveycalc.tasks.project.stations import import_notices


def _zone_in_query(request: Request) -> Zone | None:
    text = request.GET.get("zone", "").replace("\0", "")
    with suppress(InputError):
        return zone_named(text) if text else None
    return None


def _create_empty(request: Request, form: StartForm) -> HttpResponse:
    project = services.create_project(actor=request.user, values=form.model_values)
    if METHODS[project.method].factor_is_typed:
        return redirect(project)
    return redirect("import-control", project.pk)


def _preview_or_create(request: Request, form: StartForm, context: dict[str, Any]) -> HttpResponse | None:
    if not (read := form.read_control()):
        return None
    points, stations = read
    settings = form.settings
    placed = project_control(settings, stations)
    context["count"] = len(stations)
    context["system"] = [
        project_zone(settings).label,
        Unit(settings.unit).label,
        settings.datum,
        settings.vertical_datum,
        METHODS[settings.method].label,
    ]
    context["plan"] = preview_plan(Project(unit=settings.unit, results={"stations": []}), placed)
    context["landing"] = control_landing(placed, settings.counties, Unit(settings.unit))
    points.table.notes.extend(import_notices(points, stations, settings))
    if not ("save" in request.POST and form.was_previewed):
        return None
    form.require_name()
    project = services.start_project(actor=request.user, values=form.model_values, stations=stations)
    messages.success(request, f"Created the project with {len(stations):,} station{pluralize(stations)}.")
    return redirect(project)


def new_project(request: Request) -> HttpResponse:
    request.user.require_surveyor()
    form = StartForm(posted(request), request.FILES or None, request.user, _zone_in_query(request))
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        with form.reporting():
            if not form.has_control:
                return _create_empty(request, form)
            if response := _preview_or_create(request, form, context):
                return response
    form.fill_from_county()
    return render(request, "projects/new.html", context)


def counties(request: Request) -> HttpResponse:
    """For a county field as it is typed: how it could go on, and what it proposes with the zone and method given."""
    typed = request.GET.get("q", "")[:1500]
    before, semicolon, last = typed.rpartition(";")
    start = f"{before}; " if semicolon else ""
    answer: dict[str, object] = {"completions": [start + each.label for each in search_counties(last, 12)]}
    found = []
    with suppress(InputError):
        found = find_counties([typed])
    method = request.GET.get("method", "")
    zone = _zone_in_query(request)
    proposal = propose(Given(found, zone, method if method in METHODS else ""))
    if proposal.values:
        reasons = {name: each.reason for name, each in proposal.proposed.items()}
        answer["proposal"] = {
            "values": proposal.values,
            "reasons": reasons,
            "explanation": proposal.explanation,
        }
    if "zone" in proposal.values:
        zone = zone_named(proposal.values["zone"])
    answer["methods"] = [name for name, each in METHODS.items() if not zone or each.suits(zone)]
    return JsonResponse(answer)

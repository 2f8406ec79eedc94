from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize

from projects import services
from projects.documents.plots import preview_plan
from projects.forms.base import VersionedForm
from projects.forms.control import ImportForm, StationForm
from projects.models import Project
from projects.views.feedback import report_save
from projects.views.request import Request, page_of, posted, selected_keys
from surveycalc.errors import InputError
from surveycalc.geodesy.units import Unit
from surveycalc.ground.datum import project_control, project_zone
from surveycalc.tasks.project.landing import control_landing
from surveycalc.tasks.project.stations import import_notices, read_stations


def control(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    form = VersionedForm(posted(request), version=project.version)
    selected = selected_keys(request, "station")
    if form.is_valid():
        with form.reporting():
            if not selected:
                raise InputError("Select the stations to remove.")
            services.remove_stations(
                actor=request.user, project_id=project_id, version=form.opened_at, station_ids=selected
            )
            report_save(request, project, "Removed")
            return redirect("control", project_id)
    stations = page_of(request, project.stations.all(), 200)
    context = {
        "project": project,
        "results": project.results,
        "form": form,
        "selected": selected,
        "stations": stations,
        "rows": project.results["stations"][max(stations.start_index() - 1, 0) : stations.end_index()],
    }
    return render(request, "projects/control.html", context)


def import_control(request: Request, project_id: int) -> HttpResponse:
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    form = ImportForm(posted(request), request.FILES or None, project, request.user)
    context = {"project": project, "form": form, "plan": "", "landing": None}
    if form.is_valid():
        with form.reporting():
            data = form.cleaned_data
            points = form.read("grid", project_zone(project.settings))
            stations = read_stations(
                points, project.settings, data["zone"], Unit(data["unit"]), form.file_name or "Pasted text"
            )
            if "save" in request.POST and form.was_previewed:
                services.add_stations(
                    actor=request.user,
                    project_id=project_id,
                    stations=stations,
                    version=form.opened_at,
                    replacing=data["replacing"],
                )
                report_save(request, project, f"Saved {len(stations):,} station{pluralize(stations)}")
                return redirect(project)
            placed = project_control(project.settings, stations)
            context["plan"] = preview_plan(project, placed)
            context["landing"] = control_landing(placed, project.counties, Unit(project.unit))
            points.table.notes.extend(import_notices(points, stations, project.settings))
    return render(request, "projects/import.html", context)


def station(request: Request, project_id: int, station_id: int | None = None) -> HttpResponse:
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    # A station removed meanwhile is reported by the service, on the form, so that the typing is kept.
    existing = project.stations.filter(pk=station_id).first() if station_id else None
    if station_id and not existing and not request.POST:
        raise Http404("The project has no such station.")
    form = StationForm(posted(request), project, existing)
    if form.is_valid():
        with form.reporting():
            if station_id is None:
                services.add_stations(
                    actor=request.user, project_id=project_id, stations=[form.station], typed=True
                )
            else:
                services.change_station(
                    actor=request.user,
                    project_id=project_id,
                    version=form.opened_at,
                    station_id=station_id,
                    station=form.station,
                )
            report_save(request, project, f"Saved {form.station.name}")
            return redirect("control", project_id)
    return render(
        request, "projects/station.html", {"project": project, "form": form, "is_new": station_id is None}
    )

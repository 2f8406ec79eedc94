from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django_htmx.http import trigger_client_event

from projects import control_list, services
from projects.documents.plots import preview_plan
from projects.forms.base import VersionedForm
from projects.forms.control import ImportForm, StationForm
from projects.models import STATION_FIELDS, Project
from projects.views.feedback import report_save, save_report
from projects.views.request import Request, page_of, posted, selected_keys
from surveycalc.errors import InputError
from surveycalc.geodesy.units import Unit
from surveycalc.ground.datum import project_control, project_zone
from surveycalc.tasks.project.landing import control_landing
from surveycalc.tasks.project.stations import import_notices, read_stations

_PAGE_SIZE = 100


def _table(request: Request, project: Project) -> dict[str, Any]:
    search = request.GET.get("q", "").replace("\0", "").strip()[:200]
    sort = request.GET.get("sort", "")
    views = {"": "As entered", "ground": "Grid against ground", "factors": "Positions and factors"}
    if "system" not in project.results:
        del views["ground"]
    elif project.results.get("unscaled"):
        views["ground"] = "Coordinates"
    view = request.GET.get("view", "")
    view = view if view in views else ""
    stations = control_list.entries(project)
    page = page_of(request, control_list.in_order(control_list.matching(stations, search), sort), _PAGE_SIZE)
    context = {
        "search": search,
        "sort": sort,
        "views": views,
        "view": view,
        "page": page,
        "total": len(stations),
    }
    if view:
        table, keys = control_list.computed_table(project, view, list(page))
        columns = list(zip(keys, table.columns, strict=True))
        context["computed"] = list(zip(page.object_list, table.rows, strict=True))
        context["rows"] = [entry.computed for entry in page.object_list]
    else:
        values = control_list.value_columns(control_list.used_values(stations))
        columns = control_list.entered_columns(values)
        context["entered"] = [
            control_list.entered_row(project, each.typed, values) for each in page.object_list
        ]
        context["columns"] = ",".join(values)
    return context | {"headings": control_list.headings(columns, sort)}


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
            report_save(request, project, f"Removed {len(selected):,} station{pluralize(selected)}")
            return redirect(request.get_full_path())
    context = {
        "project": project,
        "results": project.results,
        "form": form,
        "selected": selected,
        "editable": request.user.is_surveyor and not project.archived,
    }
    return render(request, "projects/control.html", context | _table(request, project))


def import_control(request: Request, project_id: int) -> HttpResponse:
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    form = ImportForm(posted(request), request.FILES or None, project, request.user)
    context: dict[str, Any] = {"project": project, "form": form}
    if form.is_valid():
        with form.reporting():
            data = form.cleaned_data
            points = form.read("grid", project_zone(project.settings))
            stations = read_stations(
                points, project.settings, data["zone"], Unit(data["unit"]), form.file_name or "Pasted text"
            )
            if "save" in request.POST and form.was_previewed:
                with form.reporting():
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
            present = {row["name"].casefold() for row in project.results["stations"]}
            context["twins"] = [each.name for each in stations if each.name.casefold() in present]
            context["count"] = len(stations)
            context["plan"] = preview_plan(project, placed)
            context["landing"] = control_landing(placed, project.counties, Unit(project.unit))
            points.table.notes.extend(import_notices(points, stations, project.settings))
    return render(request, "projects/import.html", context)


def _failing(project: Project) -> list[str]:
    return [check["title"] for check in project.results.get("checks", ()) if check["status"] == "fail"]


def _row_context(request: Request, project: Project, station_id: int) -> dict[str, Any]:
    """The row has the columns of the table that asked for it, whatever has been saved since."""
    values = control_list.value_columns(request.GET.get("columns", "").split(","))
    return {
        "project": project,
        "station_id": station_id,
        "values": values,
        "columns": ",".join(values),
        "span": len(control_list.entered_columns(values)) + 1,
        "editable": True,
    }


def _shown_row(request: Request, project: Project, station_id: int, **more: object) -> HttpResponse:
    context = _row_context(request, project, station_id)
    typed = get_object_or_404(project.stations.values("pk", *STATION_FIELDS), pk=station_id)
    row = control_list.entered_row(project, typed, context["values"])
    return render(request, "projects/control_row.html", {**context, **more, "row": row})


def _saved_row(request: Request, before: Project, station_id: int, name: str) -> HttpResponse:
    after = Project.objects.get(pk=before.pk)
    report, has_moved = save_report(before, after, f"Saved {name}")
    failing = [title for title in _failing(after) if title not in _failing(before)]
    response = _shown_row(request, after, station_id, report=report, has_moved=has_moved, failing=failing)
    if after.version == before.version + 1 and after.saved_by == request.user:
        # The page's other forms have missed nothing but this save.
        trigger_client_event(response, "station-saved", {"was": before.version, "now": after.version})
    return response


def station(request: Request, project_id: int, station_id: int | None = None) -> HttpResponse:
    """To htmx it answers with the station's row of the control table."""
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
            if request.htmx and station_id:
                return _saved_row(request, project, station_id, form.station.name)
            report_save(request, project, f"Saved {form.station.name}")
            return redirect("new-station" if "another" in request.POST else "control", project_id)
    if request.htmx and station_id:
        if "cancel" in request.GET:
            return _shown_row(request, project, station_id)
        context = _row_context(request, project, station_id)
        context |= {"form": form, **form.in_row(f"edit-{station_id}", context["values"])}
        return render(request, "projects/parts/station_editor.html", context)
    return render(
        request, "projects/station.html", {"project": project, "form": form, "is_new": station_id is None}
    )

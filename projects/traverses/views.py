import io
from collections.abc import Mapping, Sequence
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects import uploads
from projects.documents.edition import Edition
from projects.models import Project
from projects.traverses import services
from projects.traverses.forms import TABLE_COLUMNS, ActionForm, NetworkForm, TraverseForm
from projects.views.feedback import report_save
from projects.views.request import Request, download, posted
from surveycalc.formats.text import decode
from surveycalc.formats.write.csv_file import write_labeled_csv
from surveycalc.tasks.adjusted_listing import adjusted_listing


def _run_action(request: Request, project: Project, form: ActionForm) -> bool:
    """Do what the pressed button says. False if none was pressed, or if the form now shows a refusal."""
    if not form.is_valid():
        return False
    data = form.cleaned_data
    action, _, subject = data["act"].partition(":")
    actor = request.user
    version = form.opened_at
    with form.reporting():
        if action == "remove-traverse":
            services.remove_traverse(
                actor=actor, project_id=project.pk, version=version, traverse_id=int(subject)
            )
        elif action == "remove-file":
            services.remove_file(actor=actor, project_id=project.pk, version=version, file_id=int(subject))
        elif action == "add":
            services.add_adjusted_points(actor=actor, project_id=project.pk, version=version, source=subject)
        elif action == "off":
            services.switch_observation(
                actor=actor,
                project_id=project.pk,
                version=version,
                key=data["observation"],
                reason=data["reason"],
            )
        else:
            services.switch_observation(
                actor=actor, project_id=project.pk, version=version, key=subject, reason=None
            )
        report_save(request, project, "Saved")
        return True
    return False


def traverses(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    action = ActionForm(posted(request), version=project.version)
    if _run_action(request, project, action):
        return redirect("traverses", project_id)
    rows = list(zip(project.traverses.defer("notes"), project.results.get("traverses", ()), strict=False))
    return render(
        request,
        "traverses/list.html",
        {"project": project, "results": project.results, "rows": rows, "action": action},
    )


def traverse(request: Request, project_id: int, traverse_id: int | None = None) -> HttpResponse:
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    existing = project.traverses.filter(pk=traverse_id or 0).first()
    form = TraverseForm(posted(request), request.FILES or None, project, existing)
    if form.is_valid():
        with form.reporting():
            services.save_traverse(
                actor=request.user,
                project_id=project_id,
                version=form.opened_at,
                traverse_id=existing.pk if existing else None,
                values=form.model_values,
            )
            report_save(request, project, "Saved")
            return redirect("traverses", project_id)
    context = {
        "project": project,
        "form": form,
        "columns": TABLE_COLUMNS,
        "table_rows": range(0 if existing or form.is_bound else 12),
    }
    return render(request, "traverses/form.html", context)


def network(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    form = NetworkForm(posted(request, "save"), request.FILES or None, project)
    action = ActionForm(posted(request, "act"), version=project.version)
    if _run_action(request, project, action):
        return redirect("network", project_id)
    if form.is_valid():
        with form.reporting():
            upload = form.cleaned_data["file"]
            file = None
            if upload:
                file = (upload.name, decode(uploads.content_of(upload)), form.cleaned_data["unit"])
            services.change_network(
                actor=request.user,
                project_id=project_id,
                version=form.opened_at,
                choices=form.choices,
                file=file,
            )
            report_save(request, project, "Saved")
            return redirect("network", project_id)
    context = {
        "project": project,
        "results": project.results,
        "form": form,
        "action": action,
        "files": project.observation_files.defer("text"),
    }
    return render(request, "traverses/network.html", context)


def _points_file(
    edition: Edition, title: str, points: Sequence[Any], checks: Sequence[Mapping[str, Any]]
) -> HttpResponse:
    """The file's name says if the adjustment failed, as nothing in a CSV file can."""
    if not points:
        raise Http404("There are no adjusted points.")
    content = io.BytesIO()
    write_labeled_csv(adjusted_listing(points, edition.system), content)
    failed = "failed " if any(check["status"] == "fail" for check in checks) else ""
    name = f"{edition.label} {failed}{title} adjusted points"
    return download(content.getvalue(), "text/csv; charset=utf-8", name, "csv")


def traverse_points(request: Request, project_id: int, traverse_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    name = get_object_or_404(project.traverses, pk=traverse_id).name
    edition = Edition.of(project)
    for solved in edition.data["results"].get("traverses", ()):
        if solved["name"] == name:
            return _points_file(edition, f"traverse {name}", solved["points"], [solved["check"]])
    raise Http404("That traverse is not computed.")


def network_points(request: Request, project_id: int) -> HttpResponse:
    edition = Edition.of(get_object_or_404(Project, pk=project_id))
    adjusted = edition.data["results"].get("network") or {}
    return _points_file(edition, "network", adjusted.get("points", ()), adjusted.get("checks", ()))

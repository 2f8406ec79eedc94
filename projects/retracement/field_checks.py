"""Entering field checks."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects.forms.base import VersionedForm
from projects.models import FIELD_CHECK_FIELDS, Project
from projects.retracement import services
from projects.retracement.alignments import RemoveForm
from projects.retracement.models import FieldCheck
from projects.views.feedback import report_save
from projects.views.request import Request, posted


class FieldCheckForm(VersionedForm):
    groups = {
        "The point": ["name", "ground_northing", "ground_easting"],
        "What GNSS gave": ["grid_northing", "grid_easting", "remark"],
    }


def field_checks(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    form = FieldCheckForm(posted(request, "add"), version=project.version)
    removal = RemoveForm(posted(request, "remove"), version=project.version)
    form.add_fields(FieldCheck, FIELD_CHECK_FIELDS)
    if form.is_valid():
        with form.reporting():
            services.add_field_check(
                actor=request.user, project_id=project_id, version=form.opened_at, values=form.model_values
            )
            report_save(request, project, "Saved")
            return redirect("field-checks", project_id)
    if removal.is_valid():
        with removal.reporting():
            services.remove_field_check(
                actor=request.user,
                project_id=project_id,
                version=removal.opened_at,
                check_id=removal.cleaned_data["remove"],
            )
            return redirect("field-checks", project_id)
    context = {
        "project": project,
        "results": project.results,
        "form": form,
        "removal": removal,
        "stored": project.field_checks.all(),
        "failed": [check for check in project.results.get("field_checks", ()) if not check["passed"]],
    }
    return render(request, "retracement/field_checks.html", context)

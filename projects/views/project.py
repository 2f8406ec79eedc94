from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from projects import services
from projects.forms.base import VersionedForm
from projects.forms.project import FactorForm, GeoidForm, LineForm, NoteForm, SettingsForm
from projects.models import Project
from projects.review.editors import SIGN_OFF
from projects.views.feedback import report_save
from projects.views.request import Request, page_of, posted
from surveycalc.ground.methods.registry import METHODS
from surveycalc.tasks.project.landing import stored_landing


def _save(request: Request, project: Project, form: VersionedForm) -> bool:
    """Whether the form was sent, and its settings are saved."""
    if form.is_valid():
        with form.reporting():
            services.change_settings(
                actor=request.user, project_id=project.pk, version=form.opened_at, values=form.model_values
            )
            report_save(request, project, "Saved")
            return True
    return False


def _computation(request: Request, project_id: int, template: str) -> HttpResponse:
    """The overview and the factor's page take the same forms. One that is refused comes back on the latter."""
    project = get_object_or_404(Project, pk=project_id)
    form = FactorForm(posted(request, "recompute"), project)
    line_form = LineForm(posted(request, "add_line") or posted(request, "drop_line"), project)
    geoid_form = GeoidForm(posted(request, "geoid"), project)
    if _save(request, project, form):
        if onward := {"and sign": "review", "and go on": "note"}.get(str(request.POST["recompute"])):
            return redirect(onward, project_id)
        return redirect(request.path)
    if _save(request, project, geoid_form):
        return redirect(request.path)
    if line_form.is_valid():
        with line_form.reporting():
            services.pick_line(
                actor=request.user,
                project_id=project_id,
                wanted="add_line" in request.POST,
                **line_form.cleaned_data,
            )
            return redirect(reverse("factor", args=[project_id]) + "#lines")
    context = {
        "project": project,
        "results": project.results,
        "landing": stored_landing(project.settings, project.results["stations"]),
        "note_sheet": METHODS[project.method].sheets[0],
        "form": form,
        "line_form": line_form,
        "geoid_form": geoid_form,
    }
    return render(
        request, "projects/factor.html" if form.is_bound or line_form.is_bound else template, context
    )


def summary(request: Request, project_id: int) -> HttpResponse:
    return _computation(request, project_id, "projects/summary.html")


def factor(request: Request, project_id: int) -> HttpResponse:
    return _computation(request, project_id, "projects/factor.html")


def note(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    form = NoteForm(posted(request), project)
    if _save(request, project, form):
        return redirect("review" if "go_on" in request.POST else "note", project_id)
    checks = project.results.get("checks", ())
    context = {
        "project": project,
        "results": project.results,
        "findings": [each for each in checks if each.get("cure") in form.fields and each["status"] != "pass"],
        "note_sheet": METHODS[project.method].sheets[0],
        "form": form,
    }
    return render(request, "projects/note.html", context)


def settings(request: Request, project_id: int) -> HttpResponse:
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    form = SettingsForm(posted(request), project)
    if form.is_valid():
        with form.reporting():
            services.change_settings(
                actor=request.user,
                project_id=project_id,
                version=form.opened_at,
                values=form.model_values,
                relabel=form.cleaned_data["relabel"],
            )
            report_save(request, project, "Saved")
            return redirect(project)
    return render(request, "projects/settings.html", {"project": project, "form": form})


@require_POST
def archive(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    services.set_archived(actor=request.user, project_id=project_id, archived="restore" not in request.POST)
    return redirect(project)


def log(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    only_sign_off = "sign-off" in request.GET
    events = project.events.filter(action__regex=SIGN_OFF) if only_sign_off else project.events.all()
    context = {"project": project, "events": page_of(request, events, 25), "only_sign_off": only_sign_off}
    return render(request, "projects/log.html", context)

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from projects.distortion import services
from projects.distortion.forms import AdoptForm, StudyForm
from projects.distortion.plot import choices_plot
from projects.log import require_current
from projects.models import Project
from projects.views.request import Request, posted
from surveycalc.errors import InputError
from surveycalc.tasks.distortion.choices import Choice
from surveycalc.tasks.distortion.ranking import ranked
from surveycalc.tasks.distortion.study import GOAL_PERCENT
from surveycalc.working import Check


def distortion(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    form = StudyForm(posted(request), request.FILES or None, project)
    if form.is_valid():
        with form.reporting():
            asked = None if "remove" in request.POST else form.asked()
            services.save_study(actor=request.user, project=project, version=form.opened_at, asked=asked)
            messages.success(request, "Saved and recomputed.")
            return redirect("distortion", project_id)
    return render(
        request, "distortion/study.html", {"project": project, "results": project.results, "form": form}
    )


def _adoptable_choice(choices: Sequence[Choice], key: str, checks: Sequence[Check]) -> Choice:
    chosen = next((choice for choice in choices if choice.key == key and choice.values), None)
    if chosen is None:
        raise InputError("That system is no longer offered. Choose again.")
    for check in checks:
        if check.status == "fail":
            raise InputError(f"The comparison cannot be trusted while this check fails: {check.title}.")
    return chosen


def systems(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    form = AdoptForm(posted(request), version=project.version)
    least = request.GET.get("least", "rms")
    context: dict[str, Any] = {"project": project, "form": form, "least": least}
    if form.is_bound:
        request.user.require_surveyor()
    try:
        compared = services.compare_systems(project, least)
    except InputError as error:
        return render(request, "distortion/systems.html", context | {"lacks": error.problems})
    if form.is_valid():
        with form.reporting():
            require_current(project.version, form.opened_at, "this project", project)
            chosen = _adoptable_choice(compared.choices, form.cleaned_data["adopt"], compared.doubts)
            services.adopt(actor=request.user, project_id=project_id, version=form.opened_at, choice=chosen)
            messages.warning(
                request,
                f"Adopted: {chosen.title}. The project's ground coordinates are recomputed. The Log has the old settings.",
            )
            return redirect(project)
    ranking = ranked(compared.choices)
    context |= {
        **vars(compared),
        "ranking": ranking,
        "goal": GOAL_PERCENT,
        "plot": choices_plot(ranking),
        "may_adopt": request.user.is_surveyor and not project.locked_revision and not project.archived,
    }
    return render(request, "distortion/systems.html", context)


@require_POST
def remove_terrain(request: Request, terrain_id: int) -> HttpResponse:
    services.remove_terrain(actor=request.user, terrain_id=terrain_id)
    messages.success(
        request, "The terrain model is removed. Projects keep the heights that they took from it."
    )
    return redirect("grids")

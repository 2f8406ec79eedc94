from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects.documents.catalog import sheets_for
from projects.documents.services import store_checked_pdfs
from projects.models import Project, Status
from projects.review import forms, services
from projects.review.models import Revision, State, awaiting_check
from projects.review.snapshot import snapshot
from projects.views.request import Request, page_of, posted


def queue(request: Request) -> HttpResponse:
    return render(request, "review/queue.html", {"revisions": page_of(request, awaiting_check(), 50)})


def review(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    sign_form = forms.SignForm(posted(request, "sign"), project)
    unlock_form = forms.UnlockForm(posted(request, "unlock"), version=project.version, auto_id="unlock_%s")
    if sign_form.is_valid():
        with sign_form.reporting():
            revision = services.sign_as_calculated(
                actor=request.user,
                project_id=project_id,
                version=sign_form.opened_at,
                reason=sign_form.cleaned_data["reason"],
            )
            messages.success(
                request, f"Revision {revision.number} is signed, and awaits a second person's check."
            )
            return redirect(revision)
        project.refresh_from_db()
    if unlock_form.is_valid():
        with unlock_form.reporting():
            services.unlock_factor(
                actor=request.user,
                project_id=project_id,
                version=unlock_form.opened_at,
                reason=unlock_form.cleaned_data["why"],
            )
            messages.success(request, "The factor is unlocked and recomputed from all the control.")
            return redirect(project)
    unsigned = project.status in (Status.DRAFT, Status.RETURNED)
    context = {
        "project": project,
        "results": project.results,
        "data": snapshot(project) if unsigned else None,
        "revisions": project.revisions.defer("content").select_related("calculated_by"),
        "sign_form": sign_form,
        "unlock_form": unlock_form,
    }
    return render(request, "review/review.html", context)


def _decide(request: Request, revision: Revision, form: forms.DecisionForm) -> None:
    """Return the revision or sign it as checked, whichever button was pressed."""
    number = revision.number
    remark = form.cleaned_data["remark"]
    if "return" in request.POST:
        services.return_revision(
            actor=request.user, project_id=revision.project_id, number=number, reason=remark
        )
        messages.success(request, f"Revision {number} is returned to its calculator.")
        return
    own_factor = form.cleaned_data["own_factor"]
    checked = services.sign_as_checked(
        actor=request.user,
        project_id=revision.project_id,
        number=number,
        own_factor=None if own_factor == "" else own_factor,
        remark=remark,
        acknowledged=form.cleaned_data.get("acknowledged", False),
    )
    store_checked_pdfs(checked)
    messages.success(request, f"Revision {number} is checked, and its factor is locked.")


def revision(request: Request, project_id: int, number: int) -> HttpResponse:
    revision = get_object_or_404(Revision, project=project_id, number=number)
    form = forms.DecisionForm(
        posted(request, "check") or posted(request, "return"), revision, initial=request.POST.dict()
    )
    # A comment that was typed but not yet added is saved along with the decision.
    has_comment = "comment" in request.POST or request.POST.get("text")
    comment_form = forms.CommentForm(request.POST if has_comment else None, revision)
    if comment_form.is_valid():
        with comment_form.reporting():
            services.add_comment(actor=request.user, revision=revision, **comment_form.cleaned_data)
            comment_form = forms.CommentForm(None, revision)
            if not (form.is_bound or request.POST.get("remark") or request.POST.get("own_factor")):
                return redirect(f"{revision.get_absolute_url()}#comments")
    if form.is_valid() and not comment_form.errors:
        with form.reporting():
            _decide(request, revision, form)
            return redirect(f"{revision.get_absolute_url()}#content")
    link = revision.links.filter(withdrawn=False).first()
    waiting = revision.state == State.CALCULATED and not revision.project.archived
    context = {
        "project": revision.project,
        "revision": revision,
        "data": revision.data,
        "results": revision.data["results"],
        "sheets": sheets_for(revision.data),
        "link": link and request.build_absolute_uri(settings.PUBLIC_URL + link.get_absolute_url()),
        "may_check": waiting and request.user.is_surveyor and request.user != revision.calculated_by,
        "form": form,
        "comment_form": comment_form,
    }
    return render(request, "review/revision.html", context)

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects.accounts.models import Office
from projects.documents.document_set import DocumentSet
from projects.documents.edition import Edition
from projects.documents.services import store_checked_pdfs
from projects.forms.base import Form
from projects.models import Project, Status
from projects.review import forms, services, two_people
from projects.review.comparisons import comparisons
from projects.review.editors import edited_by, editors_record
from projects.review.models import Revision, State
from projects.review.queue import queue_of
from projects.review.standing import standing_of
from projects.review.verdict import Verdict
from projects.sharing.services import shared_address
from projects.views.request import Request, page_of, posted
from surveycalc.tasks.project.stored import stored_checks


def queue(request: Request) -> HttpResponse:
    return render(request, "review/queue.html", {"revisions": page_of(request, queue_of(request.user), 50)})


def review(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    may_issue = Office.get().may_issue_alone
    sign_form = forms.SignForm(posted(request, "sign"), project, request.user)
    unlock_form = forms.UnlockForm(posted(request, "unlock"), version=project.version, auto_id="unlock_%s")
    if sign_form.is_valid():
        with sign_form.reporting():
            revision = services.sign_as_calculated(
                actor=request.user,
                project_id=project_id,
                version=sign_form.opened_at,
                reason=sign_form.cleaned_data["reason"],
                checker=sign_form.cleaned_data.get("checker"),
            )
            alone = " You may instead issue it without one." if may_issue else ""
            messages.success(
                request, f"Revision {revision.number} is signed, and awaits a second person's check.{alone}"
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
    revisions = list(project.revisions.defer("content").select_related("calculated_by", "asked"))
    is_signable = (
        project.status in (Status.DRAFT, Status.RETURNED, Status.ISSUED) and not project.results["lacks"]
    )
    context = {
        "project": project,
        "results": project.results,
        "revisions": revisions,
        "standing": standing_of(project),
        "may_change": request.user.is_surveyor and not project.archived,
        "is_signable": is_signable,
        "verdict": Verdict(stored_checks(project.results)),
        "comparisons": is_signable and comparisons(project, {**project.typed(), "results": project.results}),
        "edited_by": is_signable and editors_record(project),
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
    store_checked_pdfs(checked, just_signed=True)
    messages.success(request, f"Revision {number} is checked, and its factor is locked.")


def _calculator_forms(request: Request, revision: Revision) -> dict[str, Form]:
    return {
        "checker_form": forms.CheckerForm(posted(request, "ask"), revision),
        "withdraw_form": forms.WithdrawForm(posted(request, "withdraw")),
        "issue_form": forms.IssueForm(posted(request, "issue"), revision),
    }


def _act_as_calculator(request: Request, revision: Revision, form: Form) -> None:
    """Name the checker, withdraw the revision or issue it, whichever form was sent."""
    actor = request.user
    project_id = revision.project_id
    number = revision.number
    given = form.cleaned_data
    if isinstance(form, forms.CheckerForm):
        services.name_checker(actor=actor, project_id=project_id, number=number, checker=given["checker"])
        messages.success(request, f"{given['checker'] or 'Any other surveyor'} is asked to check it.")
    elif isinstance(form, forms.WithdrawForm):
        services.withdraw_revision(actor=actor, project_id=project_id, number=number, reason=given["why"])
        messages.success(request, f"Revision {number} is withdrawn, and the project is a draft again.")
    else:
        issued = services.issue_alone(
            actor=actor, project_id=project_id, number=number, acknowledged=given.get("acknowledged", False)
        )
        store_checked_pdfs(issued, just_signed=True)
        messages.warning(
            request, f"Revision {number} is issued without a second check, and its factor is locked."
        )


def _add_comments(
    request: Request, revision: Revision, comment_form: forms.CommentForm, findings_form: forms.FindingsForm
) -> bool:
    """Whether there were any, and all are saved."""
    sent = [form for form in (comment_form, findings_form) if form.is_bound]
    if not sent or any(form.errors for form in sent):
        return False
    with sent[0].reporting(), transaction.atomic():
        for text in findings_form.comments if findings_form.is_bound else ():
            services.add_comment(actor=request.user, revision=revision, text=text)
        if comment_form.is_bound:
            services.add_comment(actor=request.user, revision=revision, **comment_form.cleaned_data)
        return True
    return False


def revision(request: Request, project_id: int, number: int) -> HttpResponse:
    revision = get_object_or_404(Revision, project=project_id, number=number)
    user = request.user
    is_open = revision.state == State.CALCULATED and not revision.project.archived and user.is_surveyor
    is_own = user == revision.calculated_by
    may_check = is_open and not is_own
    has_edited = may_check and two_people.has_edited(revision, user)
    form = forms.DecisionForm(
        posted(request, "check") or posted(request, "return"),
        revision,
        has_edited=has_edited,
        initial=request.POST.dict(),
    )
    # A comment that was typed but not yet added is saved along with the decision.
    on_checks = any(
        text.strip() for name, text in request.POST.dict().items() if name.startswith("on_check_")
    )
    has_comment = request.POST.get("text") or ("comment" in request.POST and not on_checks)
    comment_form = forms.CommentForm(request.POST if has_comment else None, revision)
    findings_form = forms.FindingsForm(request.POST if on_checks else None, revision)
    if _add_comments(request, revision, comment_form, findings_form):
        if not (form.is_bound or any(map(request.POST.get, form.fields))):
            return redirect(f"{revision.get_absolute_url()}#{'comments' if has_comment else 'verdict'}")
        comment_form = forms.CommentForm(None, revision)
        findings_form = forms.FindingsForm(None, revision)
    if form.is_valid() and not (comment_form.errors or findings_form.errors):
        with form.reporting():
            _decide(request, revision, form)
            return redirect(f"{revision.get_absolute_url()}#content")
    calculator_forms = _calculator_forms(request, revision)
    for sent in calculator_forms.values():
        if sent.is_valid():
            with sent.reporting():
                _act_as_calculator(request, revision, sent)
                return redirect(f"{revision.get_absolute_url()}#content")
    context = {
        "project": revision.project,
        "revision": revision,
        "data": revision.data,
        "results": revision.data["results"],
        "set": DocumentSet(Edition(revision.data, revision)),
        "link": shared_address(request, revision),
        "verdict": Verdict.of(revision),
        "comparisons": comparisons(revision.project, revision.data, before=revision.number),
        "comments": list(revision.comments.all()),
        "latest": revision.project.revisions.defer("content").first(),
        "may_comment": user.is_surveyor and not revision.project.archived,
        "findings_form": findings_form,
        "edited_by": edited_by(revision),
        "may_check": may_check,
        "has_edited": has_edited,
        "objection": may_check and two_people.objection(revision, user),
        "account_notes": may_check and two_people.account_notes(revision, user),
        "may_withdraw": is_open and is_own,
        "may_issue": is_open and is_own and Office.get().may_issue_alone,
        "has_colleagues": is_own and two_people.other_surveyors(user).exists(),
        "form": form,
        "comment_form": comment_form,
        **calculator_forms,
    }
    return render(request, "review/revision.html", context)

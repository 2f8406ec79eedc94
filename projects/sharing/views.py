from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from projects import uploads
from projects.forms.base import Form
from projects.review.models import Revision
from projects.sharing import services
from projects.views.request import Request, posted
from surveycalc.errors import InputError


class SheetForm(Form):
    fingerprint = forms.CharField(required=False, max_length=100, help_text="From the title block.")
    file = forms.FileField(label="Or drop in the PDF", required=False)


@require_POST
def link(request: Request, project_id: int, number: int) -> HttpResponse:
    revision = get_object_or_404(Revision, project=project_id, number=number)
    try:
        if "withdraw" in request.POST:
            services.withdraw(actor=request.user, revision=revision)
        else:
            services.publish(actor=request.user, revision=revision)
    except InputError as error:
        messages.error(request, str(error))
    if "from_documents" in request.POST:
        return redirect("documents", project_id)
    return redirect(revision)


def identify(request: Request) -> HttpResponse:
    form = SheetForm(posted(request), request.FILES or None)
    found = None
    if form.is_valid():
        with form.reporting():
            file = form.cleaned_data["file"]
            if file:
                found = services.by_pdf(uploads.content_of(file))
            else:
                found = services.by_fingerprint(form.cleaned_data["fingerprint"])
    return render(
        request, "sharing/identify.html", {"form": form, "found": found, "was_file": bool(request.FILES)}
    )

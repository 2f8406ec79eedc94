from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects.documents.catalog import Sheet, sheets_for
from projects.documents.edition import Edition
from projects.documents.files import FILES
from projects.documents.render import render_html
from projects.documents.services import pdf_of
from projects.documents.superseded import stamped_copy
from projects.models import Project
from projects.review.models import FINAL, Revision
from projects.views.request import Request, download
from surveycalc.errors import InputError
from surveycalc.ground.methods.registry import METHODS


def documents(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    edition = Edition.of(project)
    context = {
        "project": project,
        "edition": edition,
        "has_archive": METHODS[project.method].has_archive,
        "revision": edition.revision,
        "sheets": sheets_for(edition.data),
        "current": project.revisions.filter(state__in=FINAL).defer("content").first(),
    }
    return render(request, "documents/list.html", context)


def document(request: Request, project_id: int, name: str, number: int | None = None) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    edition = Edition.of(
        project, None if number is None else get_object_or_404(project.revisions, number=number)
    )
    sheets = {sheet.slug: sheet for sheet in sheets_for(edition.data)}
    slug, _, suffix = name.rpartition(".")
    if slug in sheets and suffix == "html":
        return HttpResponse(render_html(edition, sheets[slug], {"project": project}))
    file_name = f"{edition.label} {slug}"
    if slug in sheets and suffix == "pdf":
        return download(pdf_of(edition, sheets[slug]), "application/pdf", file_name, suffix, inline=True)
    if name in FILES and edition.data["results"].get(FILES[name].needs):
        try:
            return download(FILES[name].make(edition), FILES[name].media_type, file_name, suffix)
        except InputError as error:
            messages.error(request, str(error))
            return redirect("documents", project_id)
    raise Http404("This project has no such document.")


def stamped_download(edition: Edition, sheet: Sheet | None) -> HttpResponse:
    later = edition.superseded_by
    if not (sheet and later):
        raise Http404("There is no such superseded sheet.")
    name = f"{edition.label} superseded by rev {later.number} {sheet.slug}"
    return download(stamped_copy(edition, sheet, later), "application/pdf", name, "pdf", inline=True)


def superseded(request: Request, project_id: int, number: int, name: str) -> HttpResponse:
    revision = get_object_or_404(Revision, project=project_id, number=number)
    sheets = {f"{sheet.slug}.pdf": sheet for sheet in sheets_for(revision.data)}
    return stamped_download(Edition(revision.data, revision), sheets.get(name))

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects.documents.catalog import Sheet, sheets_for
from projects.documents.document_set import DocumentSet
from projects.documents.edition import Edition
from projects.documents.files import FILES
from projects.documents.preview import preview_html
from projects.documents.render import render_html
from projects.documents.services import pdf_of
from projects.documents.superseded import stamped_copy
from projects.documents.zipped import ZIP_NAME, file_stem, zipped
from projects.models import Project
from projects.review.models import FINAL, Revision
from projects.sharing.services import shared_address
from projects.views.request import Request, download
from surveycalc.errors import InputError
from surveycalc.ground.methods.registry import METHODS


def documents(request: Request, project_id: int) -> HttpResponse:
    """The set in force leads. Until there is one, the preliminary set takes its place."""
    project = get_object_or_404(Project, pk=project_id)
    in_force = project.revisions.filter(state__in=FINAL).first()
    editions = [Edition.of(project, in_force)]
    if in_force and project.status not in FINAL:
        editions.append(Edition.of(project))
    leading, *later = map(DocumentSet, editions)
    context = {
        "project": project,
        "set": leading,
        "preliminary": later[0] if later else None,
        "preview": leading.deliverable and preview_html(leading.edition, leading.deliverable.sheet),
        "has_archive": METHODS[project.method].has_archive,
        "link": in_force and shared_address(request, in_force),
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
    if name == ZIP_NAME and sheets:
        return download(zipped(DocumentSet(edition)), "application/zip", file_stem(edition, slug), suffix)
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
    name = file_stem(edition, sheet.slug)
    return download(stamped_copy(edition, sheet, later), "application/pdf", name, "pdf", inline=True)


def superseded(request: Request, project_id: int, number: int, name: str) -> HttpResponse:
    revision = get_object_or_404(Revision, project=project_id, number=number)
    sheets = {f"{sheet.slug}.pdf": sheet for sheet in sheets_for(revision.data)}
    return stamped_download(Edition(revision.data, revision), sheets.get(name))

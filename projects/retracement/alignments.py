"""A project's alignments: listing, typing, importing and removing them."""

from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects.accounts.models import User
from projects.forms.base import VersionedForm
from projects.forms.points import FileForm, paste_field
from projects.models import Project
from projects.retracement import services
from projects.views.feedback import report_save
from projects.views.request import Request, posted
from surveycalc.alignment.model import Alignment
from surveycalc.alignment.typed import read_typed
from surveycalc.errors import InputError
from surveycalc.formats.landxml_alignments import read_alignments
from surveycalc.formats.text import decode
from surveycalc.ground.record import system_from_record
from surveycalc.tasks.project.landing import alignments_landing


class RemoveForm(VersionedForm):
    remove = forms.IntegerField(widget=forms.HiddenInput, min_value=1, max_value=2**62)


class TypedForm(VersionedForm):
    name = forms.CharField(max_length=30, initial="-L-")
    text = paste_field("Its elements, one a line", 12)


class LandXmlForm(FileForm, VersionedForm):
    groups = {"": ["file"]}

    def __init__(self, data: Any, files: Any, project: Project, user: User) -> None:
        super().__init__(data, files, user=user, version=project.version)
        self.fields["file"].label = "LandXML file"
        self.fields["text"].widget = forms.HiddenInput()


def alignments(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    form = RemoveForm(posted(request), version=project.version)
    if form.is_valid():
        with form.reporting():
            services.remove_alignment(
                actor=request.user,
                project_id=project_id,
                version=form.opened_at,
                alignment_id=form.cleaned_data["remove"],
            )
            report_save(request, project, "Removed")
            return redirect("alignments", project_id)
    described = {row["name"]: row for row in project.results.get("alignments", ())}
    rows = [(alignment, described.get(alignment.name)) for alignment in project.alignments.defer("geometry")]
    return render(
        request,
        "retracement/alignments.html",
        {"project": project, "results": project.results, "rows": rows, "form": form},
    )


def type_alignment(request: Request, project_id: int, alignment_id: int | None = None) -> HttpResponse:
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    existing = project.alignments.filter(pk=alignment_id or 0, is_typed=True).first()
    form = TypedForm(
        posted(request),
        version=project.version,
        initial={"name": existing.name, "text": existing.source} if existing else {},
    )
    if form.is_valid():
        with form.reporting():
            text = form.cleaned_data["text"].replace("\r\n", "\n")
            services.save_alignments(
                actor=request.user,
                project_id=project_id,
                version=form.opened_at,
                alignments=[read_typed(text, form.cleaned_data["name"], "")],
                source=text,
                is_typed=True,
                instead_of=existing.pk if existing else None,
            )
            report_save(request, project, "Saved")
            return redirect("alignments", project_id)
    return render(request, "retracement/typed.html", {"project": project, "form": form})


@dataclass(frozen=True)
class _Offered:
    """One alignment of a LandXML file: built, or with the reason why it cannot be."""

    index: int
    own: str
    """Its name in the file."""
    name: str
    """The name that it is to have in the project."""
    alignment: Alignment | None = None
    refusal: str = ""


def _offered_alignments(request: Request, content: bytes) -> list[_Offered]:
    file = read_alignments(decode(content))
    offered = []
    for index, name_in_file in enumerate(file.names):
        name = name_in_file[:30]
        if not request.FILES:  # with a new file, the typed names belong to the previous one
            name = request.POST.get(f"name{index}", name)
        try:
            offered.append(_Offered(index, name_in_file, name, alignment=file.build(name_in_file)))
        except InputError as error:
            offered.append(_Offered(index, name_in_file, name, refusal=str(error)))
    return offered


def import_alignments(request: Request, project_id: int) -> HttpResponse:
    request.user.require_surveyor()
    project = get_object_or_404(Project, pk=project_id)
    form = LandXmlForm(posted(request), request.FILES or None, project, request.user)
    offered = []
    if form.is_valid():
        with form.reporting():
            offered = _offered_alignments(request, form.content())
            if "save" in request.POST and not request.FILES:
                wanted = [
                    replace(row.alignment, name=row.name.strip())
                    for row in offered
                    if row.alignment and row.name.strip()
                ]
                if not wanted:
                    raise InputError("Give a name to each alignment that you want.")
                services.save_alignments(
                    actor=request.user,
                    project_id=project_id,
                    version=form.opened_at,
                    alignments=wanted,
                    source=form.file_name,
                    is_typed=False,
                )
                report_save(request, project, "Saved")
                return redirect("alignments", project_id)
    context = {"project": project, "form": form, "offered": offered, "landing": None}
    if offered and "system" in project.results:
        built = [row.alignment for row in offered if row.alignment]
        system = system_from_record(project.results["system"])
        context["landing"] = alignments_landing(built, system, project.counties)
    return render(request, "retracement/import.html", context)

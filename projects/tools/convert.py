"""Converting a file or a typed point."""

import io
from dataclasses import replace
from itertools import islice
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from projects.accounts.models import User
from projects.documents.archive import archive_package
from projects.documents.edition import Edition
from projects.documents.plots import points_plan
from projects.forms.fields import ZoneField
from projects.forms.points import PointsForm
from projects.models import UNITS, Project
from projects.tools.systems import edition_of, system_choices, system_field
from projects.views.request import Request, download, posted
from surveycalc.errors import InputError
from surveycalc.formats.write.listing import Listing
from surveycalc.formats.write.writers import WRITERS
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.ground.frame import Frame
from surveycalc.tasks.convert.conversion import convert, working
from surveycalc.tasks.project.stations import control_text

_PLAIN = [("grid", "The zone's grid"), ("geographic", "Latitude and longitude")]
_SHOWN_ROWS = 50


class ConvertForm(PointsForm):
    source_zone = ZoneField(label="Zone", required=False, help_text="Empty for a project's own.")
    source_unit = forms.ChoiceField(
        label="Unit", required=False, choices={"": "The file's or the project's", **UNITS}
    )
    target_zone = ZoneField(label="Zone", required=False, help_text="Empty for the same zone.")
    target_unit = forms.ChoiceField(
        label="Unit", required=False, choices={"": "The project's, or unchanged", **UNITS}
    )
    first = forms.CharField(label="Northing or latitude", required=False, max_length=60)
    second = forms.CharField(label="Easting or longitude", required=False, max_length=60)
    elevation = forms.CharField(required=False, max_length=60)
    groups = {
        "From": ["source", "source_zone", "source_unit"],
        "To": ["target", "target_zone", "target_unit"],
        "One point": ["first", "second", "elevation"],
        "Or many": ["text", "file", "decimal"],
    }
    previewed_with = (*groups["From"], *groups["To"])

    def __init__(self, data: Any, files: Any, user: User, project: Project | None) -> None:
        super().__init__(data, files, user=user)
        systems = system_choices(project)
        self.own = (
            systems[0][0]
            if project and systems and systems[0][0].startswith(f"{project.pk}:")
            else "geographic"
        )
        self.fields["source"] = system_field("Coordinates", _PLAIN, systems)
        self.fields["target"] = system_field("Coordinates", _PLAIN, systems, initial=self.own)

    def typed_point(self) -> str:
        typed = [self.cleaned_data[name].replace("\t", " ") for name in self.groups["One point"]]
        axes = "latitude\tlongitude" if self.cleaned_data["source"] == "geographic" else "northing\teasting"
        return "\t".join([f"name\t{axes}\televation\nPoint", *typed]) if any(typed) else ""

    def frame(self, side: str, own: Edition | None, opposite: Edition | None, home: Edition | None) -> Frame:
        """One side's system. Where it names no zone, that comes from the other side, else from the page's project."""
        data = self.cleaned_data
        unit = Unit(data[f"{side}_unit"]) if data[f"{side}_unit"] else None
        code = data[f"{side}_zone"]
        if own:
            if code not in ("", own.system.zone.code):
                raise InputError(f"{own.label} is in {own.system.zone.label}. Clear the zone beside it.")
            return Frame.of(own.system, "ground", unit, own.label)
        near = opposite or home
        code = code or ("" if opposite else data["source_zone"] or data["target_zone"])
        if near and code in ("", near.system.zone.code):
            return Frame.of(near.system, data[side], unit)
        if not code:
            raise InputError("Give the zone.")
        zone = find_zone(code)
        return Frame(data[side], zone, unit or (zone.unit if data[f"{side}_zone"] else None))


def convert_points(request: Request, project_id: int | None = None) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id) if project_id else None
    form = ConvertForm(posted(request), request.FILES or None, request.user, project)
    if project and "control" in request.GET:
        form.initial["text"] = control_text(
            project.typed()["stations"], project.results["stations"], Unit(project.unit)
        )
    if "archive" in request.GET:
        form.initial.update(source=form.own, target="grid", target_unit="m")
    context: dict[str, Any] = {
        "project": project,
        "form": form,
        "base": "projects/base.html" if project else "base.html",
    }
    if form.is_valid():
        with form.reporting():
            editions = [edition_of(form.cleaned_data[side]) for side in ("source", "target")]
            home = edition_of(form.own)
            source = form.frame("source", editions[0], editions[1], home)
            target = form.frame("target", editions[1], editions[0], home)
            points = form.read(source.kind, source.zone)
            points.require_unit(form.cleaned_data["source_unit"])
            listing = convert(points, source, target)
            if points.stated_unit:
                source = replace(source, unit=points.unit_of("northing", source.unit))
            archived = (
                editions[0] if editions[0] and editions[0].data["settings"]["method"] == "wsdot" else None
            )
            context |= {
                "source": source,
                "listing": listing,
                "rows": list(islice(listing.rows(), _SHOWN_ROWS)),
                "cautions": {
                    f"{edition.label}: {edition.caution}."
                    for edition in editions
                    if edition and edition.caution
                },
                "steps": working(points, source, listing),
                "plan": points_plan(listing) if len(listing) > 1 else "",
                "formats": [(name, writer.label) for name, writer in WRITERS.items()]
                + ([("archive", "WSDOT archive package")] if archived else []),
                "chosen_format": request.POST.get("format", "archive" if "archive" in request.GET else ""),
            }
            if "download" in request.POST:
                if not form.was_previewed:
                    raise InputError(
                        "The input changed since the last result. Look this one over, then download it."
                    )
                return _download(
                    listing, request.POST.get("format", ""), form.file_name, editions[0], archived
                )
    return render(request, "tools/convert.html", context)


def _download(
    listing: Listing, format_name: str, file_name: str, source: Edition | None, archived: Edition | None
) -> HttpResponse:
    assert listing.frame is not None
    if format_name == "archive" and archived:
        name = f"{archived.label} archive {listing.frame.short_name}"
        return download(archive_package(archived, listing), "application/zip", name, "zip")
    writer = WRITERS.get(format_name, WRITERS["csv"])
    content = io.BytesIO()
    writer.write(listing, content)
    # The old name may itself say grid or ground, so "to" marks which is true now.
    name = f"{file_name.rpartition('.')[0][:40] or 'points'} to {listing.frame.short_name}"
    name += " preliminary" if source and not source.checked and "preliminary" not in name else ""
    return download(content.getvalue(), writer.media_type, name, writer.suffix)

"""Inverse and area."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.text import slugify

from projects.documents.catalog import Sheet
from projects.documents.edition import Edition
from projects.documents.plots import parcel_plan
from projects.documents.render import template_to_pdf
from projects.forms.base import Form
from projects.forms.points import paste_field
from projects.models import UNITS, Project
from projects.review.snapshot import snapshot
from projects.views.request import Request, download, posted
from surveycalc.errors import InputError
from surveycalc.geodesy.units import Unit
from surveycalc.ground.frame import Frame
from surveycalc.ground.inputs import Station
from surveycalc.tasks.parcel.corners import read_corners
from surveycalc.tasks.parcel.measure import measure
from surveycalc.tasks.project.stations import stations_as_used

_PLAN_HEIGHT = 190
"""Low enough that a lot's plan shares one sheet with its tables."""


class InverseForm(Form):
    text = paste_field("Two points, or a parcel's corners in order", 6)
    given = forms.ChoiceField(
        label="Typed coordinates are",
        choices={"ground": "Ground", "grid": "The zone's grid", "geographic": "Latitude and longitude"},
    )
    heights = forms.ChoiceField(
        label="Typed heights are",
        required=False,
        choices={"": "Elevations, or as headed", "ellipsoid": "Ellipsoid heights"},
    )
    height_unit = forms.ChoiceField(
        label="Unit of typed heights", required=False, choices={"": "The project's, or as headed", **UNITS}
    )

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.fields["text"].help_text = (
            "Each line is a control station's name; or a name, northing, easting and height; or a name, latitude, "
            "longitude and height. Only a true ground value needs the heights."
        )


def inverse(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    form = InverseForm(posted(request))
    context: dict[str, Any] = {"project": project, "results": project.results, "form": form}
    if form.is_valid():
        with form.reporting():
            if project.results["lacks"]:
                raise InputError(*project.results["lacks"])
            edition = Edition.of(project)
            control = [Station(**station) for station in edition.data["stations"]]
            control = list(stations_as_used(project.settings, control, edition.data["results"]))
            height_unit = form.cleaned_data["height_unit"]
            corners = read_corners(
                form.cleaned_data["text"],
                kind=form.cleaned_data["given"],
                settings=project.settings,
                system=edition.system,
                control=control,
                ellipsoid_heights=form.cleaned_data["heights"] == "ellipsoid",
                height_unit=Unit(height_unit) if height_unit else None,
            )
            measured = measure(project.settings, edition.system, corners, project.results["ground_name"])
            context |= {
                "edition": edition,
                "measured": measured,
                "plan": parcel_plan(corners, edition.system.ground_unit, _PLAN_HEIGHT),
            }
            if "print" in request.POST:
                return _sheet(project, context)
    return render(request, "retracement/inverse.html", context)


def _sheet(project: Project, computed: Mapping[str, Any]) -> HttpResponse:
    """No revision holds these corners, so the sheet is stamped and unsigned even where the project is checked."""
    unsigned = Edition(snapshot(project))
    title = "Courses and area" if computed["measured"].sizes else "Inverse"
    sheet = Sheet(slugify(title), title, "retracement/inverse_sheet.html", for_plans=False)
    context = {
        **computed,
        "basis": computed["edition"],
        "frame": Frame.of(unsigned.system, "ground"),
        "edition": unsigned,
        "data": unsigned.data,
        "results": unsigned.data["results"],
        "sheet": sheet,
    }
    name = f"{unsigned.label} {sheet.slug}"
    return download(template_to_pdf(sheet.template, context), "application/pdf", name, "pdf")

"""Station and offset to coordinates, and back."""

import io
from itertools import islice
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from projects.accounts.models import User
from projects.documents.edition import Edition
from projects.forms.points import FileForm
from projects.models import Project
from projects.views.request import Request, download, posted
from surveycalc.errors import InputError
from surveycalc.formats.table.model import Hints
from surveycalc.formats.write.csv_file import write_csv
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.stationing import plan_rows, station_listing

_GIVEN = {
    "station": "Station and offset",
    "ground": "Ground coordinates",
    "grid": "The zone's grid",
    "geographic": "Latitude and longitude",
}
_HEADINGS = {"station": "station\toffset", "geographic": "latitude\tlongitude"}


class StationingForm(FileForm):
    given = forms.ChoiceField(label="You give", choices=_GIVEN)
    first = forms.CharField(label="Station, northing or latitude", required=False, max_length=60)
    second = forms.CharField(
        label="Offset, easting or longitude",
        required=False,
        max_length=60,
        help_text="An offset takes LT or RT, or a sign: right is positive.",
    )

    def __init__(self, data: Any, files: Any, user: User, project: Project) -> None:
        super().__init__(data, files, user=user)
        self.fields["alignment"] = forms.ModelChoiceField(project.alignments.all(), empty_label=None)

    def typed_point(self) -> str:
        values = [self.cleaned_data[name].replace("\t", " ") for name in ("first", "second")]
        headings = _HEADINGS.get(self.cleaned_data["given"], "northing\teasting")
        return "\t".join([f"name\t{headings}\nPoint", *values]) if any(values) else ""


def _csv_heading(column: str, system: GroundSystem) -> str:
    """The column's name, with grid or ground and the unit wherever it has them."""
    if column in ("northing", "easting"):
        return f"ground_{column}_{system.ground_unit}"
    if column in ("station", "offset"):
        return f"{column}_{system.ground_unit}"
    if column in ("grid_northing", "grid_easting"):
        return f"{column}_{system.grid_unit}"
    return column


def stationing(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    form = StationingForm(posted(request), request.FILES or None, request.user, project)
    context: dict[str, Any] = {"project": project, "form": form}
    if form.is_valid():
        with form.reporting():
            if project.results["lacks"]:
                raise InputError(*project.results["lacks"])
            edition = Edition.of(project)
            given = form.cleaned_data["given"]
            alignment = form.cleaned_data["alignment"].built
            system = edition.system
            listing = station_listing(form.content(), alignment, system, given=given, hints=Hints())
            if "download" in request.POST:
                content = io.BytesIO()
                headings = [_csv_heading(column, system) for column, _ in listing.columns]
                write_csv(listing, content, headings)
                return download(
                    content.getvalue(),
                    "text/csv; charset=utf-8",
                    f"{edition.label} stations on {alignment.name}",
                    "csv",
                )
            context |= {
                "edition": edition,
                "system": system,
                "listing": listing,
                "rows": list(islice(plan_rows(listing, alignment), 200)),
            }
    return render(request, "retracement/stationing.html", context)

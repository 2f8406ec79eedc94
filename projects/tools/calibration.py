"""Calibration for field software that lacks the project's projection. Nothing is stored."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.safestring import SafeString

from projects import uploads
from projects.documents.edition import Edition
from projects.documents.plan import Path, PlanPoint, draw_plan
from projects.forms.base import Form
from projects.forms.points import paste_field
from projects.models import UNITS, Project
from projects.tools.ecef import angle_field
from projects.views.request import Request, download, posted
from surveycalc.errors import InputError, at
from surveycalc.formats.table.cells import require_decimal_point
from surveycalc.formats.write.csv_file import write_labeled_csv
from surveycalc.geodesy.factors import require_height
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.ground.corridor import hull
from surveycalc.tasks.calibration.checks import common_point_checks
from surveycalc.tasks.calibration.display import height_in_unit
from surveycalc.tasks.calibration.fit import Calibration
from surveycalc.tasks.calibration.lists import calibrate_lists, point_listing
from surveycalc.tasks.calibration.points import PointList, generate
from surveycalc.tasks.calibration.steps import common_points, fit_steps
from surveycalc.working import Check


class AreaForm(Form):
    latitude = angle_field("latitude", label="Center's latitude", required=False)
    longitude = angle_field("longitude", label="Center's longitude", required=False)
    side = forms.CharField(label="Side of the square", required=False, max_length=60)
    height = forms.CharField(label="Ellipsoid height", required=False, max_length=60, help_text="If known.")

    def __init__(self, data: Any, edition: Edition) -> None:
        super().__init__(data)
        self.edition = edition
        self.unit = edition.system.ground_unit
        for name in ("side", "height"):
            self.fields[name].label = f"{self.fields[name].label} ({self.unit})"

    def _meters(self, name: str) -> float | None:
        text = self.cleaned_data[name]
        at(f"The {name}", require_decimal_point, text)
        return at(f"The {name}", parse_length, text, self.unit).meters if text else None

    def points(self) -> PointList:
        center = self.cleaned_data["latitude"], self.cleaned_data["longitude"]
        if center.count("") == 1:
            raise InputError("Give both the center's latitude and its longitude, or neither.")
        height = self._meters("height")
        if height is not None:
            at("The height", require_height, height, self.unit)
        system = self.edition.system
        results = self.edition.data["results"]
        side_m = self._meters("side")
        return generate(
            system, results, center=None if "" in center else center, side_m=side_m, height_m=height
        )


class CommonPointsForm(Form):
    measured = paste_field("Paste them", 5)
    measured_file = forms.FileField(label="Or choose a file", required=False)
    given = forms.ChoiceField(
        label="They are",
        choices={"": "Choose", "geographic": "Latitude and longitude", "local": "Local northing and easting"},
    )
    unit = forms.ChoiceField(
        label="Unit of local coordinates", required=False, choices={"": "As the heading says", **UNITS}
    )
    project = paste_field("Paste them", 4)
    project_file = forms.FileField(label="Or choose a file", required=False)
    groups = {
        "The measured points, each with its name first": ["measured", "measured_file", "given", "unit"],
        "Their project ground coordinates, unless they are this project's control": [
            "project",
            "project_file",
        ],
    }

    def _content(self, which: str) -> bytes | None:
        text = self.cleaned_data[which]
        file = self.cleaned_data[f"{which}_file"]
        if text.strip() and file:
            raise InputError(f"For the {which} points there is both a paste and a file. Clear one of them.")
        if file:
            return uploads.content_of(file)
        return text.encode() if text.strip() else None

    def fitted(self, edition: Edition) -> tuple[Calibration, list[str]]:
        measured = self._content("measured")
        if measured is None:
            raise InputError("Paste the measured points, or choose a file.")
        return calibrate_lists(
            measured,
            self._content("project"),
            edition.system,
            edition.data["results"]["stations"],
            geographic=self.cleaned_data["given"] == "geographic",
            unit=Unit(self.cleaned_data["unit"]) if self.cleaned_data["unit"] else None,
        )


def _plan(fitted: Calibration, results: Mapping[str, Any], unit: Unit, *, monuments: bool) -> SafeString:
    """The calibration's points and their outline, among the project's control."""
    points = {row.name: row.ground for row in common_points(fitted, unit)}
    marks = [PlanPoint(point, name, prominent=True, monument=monuments) for name, point in points.items()]
    used = {name.casefold() for name in points}
    marks += [
        PlanPoint(complex(row["ground_northing"], row["ground_easting"]), "")
        for row in results["stations"]
        if row["name"].casefold() not in used
    ]
    outline = hull(list(points.values()))
    return draw_plan(marks, [Path([*outline, outline[0]])], unit, "Plan of the calibration points")


def _fit_context(fitted: Calibration, edition: Edition, *, monuments: bool) -> dict[str, Any]:
    unit = edition.system.ground_unit
    return {
        "rows": common_points(fitted, unit),
        "steps": fit_steps(fitted, unit),
        "plan": _plan(fitted, edition.data["results"], unit, monuments=monuments),
    }


def _checks_context(checks: Sequence[Check]) -> dict[str, Any]:
    return {
        "checks": checks,
        "findings": [check.record() for check in checks],
        "is_doubted": any(check.status in ("fail", "warning") for check in checks),
    }


def _generated_context(points: PointList, edition: Edition) -> dict[str, Any]:
    context = _fit_context(points.calibration, edition, monuments=False)
    rows = zip(context["rows"], points.latitude.tolist(), points.longitude.tolist(), strict=True)
    return {
        **context,
        "points": points,
        **_checks_context(points.checks),
        "height": height_in_unit(points, edition.system.ground_unit),
        "rows": list(rows),
    }


def _area_data(request: Request, project: Project) -> Mapping[str, Any] | None:
    """The points around the control need no input, so the page opens as if an empty form had been sent."""
    if "fit" in request.POST:
        return None
    if request.POST:
        return request.POST
    return {} if project.results["stations"] else None


def calibration(request: Request, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    if project.results["lacks"]:
        return render(request, "tools/calibration.html", {"project": project})
    edition = Edition.of(project)
    files = request.FILES if "fit" in request.POST else None
    form = CommonPointsForm(posted(request, "fit"), files or None)
    area_form = AreaForm(_area_data(request, project), edition)
    context: dict[str, Any] = {"project": project, "edition": edition, "form": form, "area_form": area_form}
    if area_form.is_valid():
        with area_form.reporting():
            points = area_form.points()
            listing = point_listing(points, edition.system, edition.label)
            if "download" in request.POST:
                content = io.BytesIO()
                write_labeled_csv(listing, content)
                name = f"{edition.label} computed calibration points"
                return download(content.getvalue(), "text/csv; charset=utf-8", name, "csv")
            context["generated"] = _generated_context(points, edition)
    if form.is_valid():
        with form.reporting():
            fitted, notes = form.fitted(edition)
            context["fitted"] = {
                **_fit_context(fitted, edition, monuments=True),
                "notes": notes,
                **_checks_context(common_point_checks(fitted, edition.system)),
            }
    return render(request, "tools/calibration.html", context)

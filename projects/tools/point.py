"""The point calculator. Its form is a GET, so that a result can be bookmarked."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render

from projects.forms.base import Form
from projects.forms.fields import ZoneField
from projects.models import UNITS
from projects.views.request import Request
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.geoid import parse_geoid_height
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.point.calculator import PointResults, calculate
from surveycalc.tasks.point.heights import TypedHeight, read_height
from surveycalc.tasks.point.position import Question, read_position

_SPELLINGS = (
    ("Decimal degrees, as a web map copies them", "36.061825, -79.121822"),
    ("Degrees, minutes and seconds", "36°03′42.57″ N 79°07′18.56″ W"),
    ("With spaces, and the letters first", "N 36 03 42.57 W 79 07 18.56"),
    ("As on an NGS datasheet", "36 03 42.56888(N) 079 07 18.55999(W)"),
    ("Packed, as NGS's programs take it", "N360342.56888 W0790718.55999"),
    ("Grid coordinates, with their zone and unit", "N 841,426.30 E 1,963,992.68"),
)


class PointForm(Form):
    position = forms.CharField(
        max_length=200,
        help_text="Latitude and longitude in any spelling, or a grid northing and easting.",
        widget=forms.TextInput({"autocomplete": "off", "spellcheck": "false"}),
    )
    height = forms.CharField(label="Height, if known", required=False, max_length=60)
    height_unit = forms.ChoiceField(label="Its unit", required=False, choices={"": "Choose", **UNITS})
    height_is = forms.ChoiceField(
        label="It is an", required=False, choices={"": "Elevation", "ellipsoid": "Ellipsoid height"}
    )
    zone = ZoneField(required=False, help_text="Of a northing and easting, or one more to compute in.")
    unit = forms.ChoiceField(
        label="Unit of the northing and easting", required=False, choices={"": "Choose", **UNITS}
    )
    geoid_height = forms.CharField(
        label="Geoid height (m)", required=False, max_length=60, help_text="Empty takes an installed grid's."
    )

    def _unit(self, name: str) -> Unit | None:
        return Unit(self.cleaned_data[name]) if self.cleaned_data[name] else None

    def results(self) -> PointResults:
        data = self.cleaned_data
        zone = find_zone(data["zone"]) if data["zone"] else None
        position = read_position(data["position"], zone, self._unit("unit"))
        height = TypedHeight(
            length=read_height(data["height"], self._unit("height_unit")),
            is_ellipsoidal=data["height_is"] == "ellipsoid",
            geoid_height_m=parse_geoid_height(data["geoid_height"]),
        )
        return calculate(position, height, zone)


def _question_context(request: Request, question: Question) -> dict[str, Any]:
    """Each answer is a link to the same page, with that input changed."""
    answers = []
    for answer in question.answers:
        query = request.GET.copy()
        for name, value in answer.values.items():
            query[name] = value
        answers.append((answer.words, query.urlencode()))
    return {"question": question, "answers": answers}


def point(request: Request) -> HttpResponse:
    form = PointForm(request.GET if "position" in request.GET else None)
    context: dict[str, Any] = {"form": form, "spellings": _SPELLINGS}
    if form.is_valid():
        with form.reporting():
            try:
                context["point"] = form.results()
            except Question as question:
                context |= _question_context(request, question)
    return render(request, "tools/point.html", context)

"""Latitude, longitude and height to X, Y, Z and back, and the ground distance of a line or a GNSS vector."""

from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render

from projects.forms.base import Form, ParsedField
from projects.models import UNITS
from projects.views.request import Request, posted
from surveycalc.errors import InputError, at
from surveycalc.formats.table.cells import require_decimal_point
from surveycalc.geodesy.angles import Axis, parse_coordinate
from surveycalc.geodesy.ecef import Position, Xyz, end_of_vector, from_ecef
from surveycalc.geodesy.factors import require_height
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.tasks.distance.ecef import from_ecef_steps, to_ecef_steps
from surveycalc.tasks.distance.position_rows import position_rows
from surveycalc.tasks.distance.steps import between_positions

_EXAMPLES = {
    "latitude": "46 48 29.88 N, or decimal degrees.",
    "longitude": "100 47 01.32 W, or negative degrees.",
}
_START = ["latitude", "longitude", "height"]
_END = ["end_latitude", "end_longitude", "end_height"]
_VECTOR = ["dx", "dy", "dz"]


def angle_field(axis: Axis, **options: Any) -> ParsedField:
    options = {"label": axis.capitalize(), "help_text": _EXAMPLES[axis], **options}
    return ParsedField(partial(parse_coordinate, axis=axis), max_length=60, **options)


def _length_field(label: str, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=60, **options)


class _UnitForm(Form):
    unit = forms.ChoiceField(label="Unit of every length", choices={"": "Choose", **UNITS})

    @property
    def chosen_unit(self) -> Unit:
        return Unit(self.cleaned_data["unit"])

    def meters(self, name: str) -> float:
        label = str(self.fields[name].label)
        text = self.cleaned_data[name]
        at(label, require_decimal_point, text)
        return at(label, parse_length, text, self.chosen_unit).meters

    def position(self, names: list[str]) -> Position:
        latitude_field, longitude_field, height_field = names
        height_m = self.meters(height_field)
        at(str(self.fields[height_field].label), require_height, height_m, self.chosen_unit)
        return Position(self.cleaned_data[latitude_field], self.cleaned_data[longitude_field], height_m)

    def xyz(self, names: list[str]) -> Xyz:
        return self.meters(names[0]), self.meters(names[1]), self.meters(names[2])

    def result(self) -> dict[str, Any]:
        raise NotImplementedError


class ToEcefForm(_UnitForm):
    prefix = "geographic"
    latitude = angle_field("latitude")
    longitude = angle_field("longitude")
    height = _length_field("Ellipsoid height", help_text="Not an elevation.")
    groups = {"": [*_START, "unit"]}

    def result(self) -> dict[str, Any]:
        position = self.position(_START)
        return {
            "rows": position_rows({"Point": position}, self.chosen_unit),
            "steps": to_ecef_steps(position, self.chosen_unit),
        }


class FromEcefForm(_UnitForm):
    prefix = "cartesian"
    x = _length_field("X")
    y = _length_field("Y")
    z = _length_field("Z")
    groups = {"": ["x", "y", "z", "unit"]}

    def result(self) -> dict[str, Any]:
        position = from_ecef(self.xyz(["x", "y", "z"]), self.chosen_unit)
        return {
            "rows": position_rows({"Point": position}, self.chosen_unit),
            "steps": from_ecef_steps(position, self.chosen_unit),
        }


class DistanceForm(ToEcefForm):
    prefix = "line"
    end_latitude = angle_field("latitude", label="End latitude", required=False, help_text="")
    end_longitude = angle_field("longitude", label="End longitude", required=False, help_text="")
    end_height = _length_field("End ellipsoid height", required=False)
    dx = _length_field("ΔX", required=False, help_text="End less start, mark to mark.")
    dy = _length_field("ΔY", required=False)
    dz = _length_field("ΔZ", required=False)
    groups = {"From": [*_START, "unit"], "To a second point": _END, "Or along a GNSS vector": _VECTOR}

    def result(self) -> dict[str, Any]:
        given = [name for name in _END + _VECTOR if self.cleaned_data[name] != ""]
        if given not in (_END, _VECTOR):
            raise InputError(
                "Give the end's latitude, longitude and ellipsoid height, or else ΔX, ΔY and ΔZ: "
                "all three of one, and none of the other."
            )
        start = self.position(_START)
        end = (
            self.position(_END)
            if given == _END
            else end_of_vector(start, self.xyz(_VECTOR), self.chosen_unit)
        )
        return {
            "rows": position_rows({"Start": start, "End": end}, self.chosen_unit),
            "distance": between_positions(start, end, self.chosen_unit),
        }


_TASKS = (
    (ToEcefForm, "Latitude, longitude and height to X, Y, Z", "Convert to X, Y, Z"),
    (FromEcefForm, "X, Y, Z to latitude, longitude and height", "Convert to latitude and longitude"),
    (DistanceForm, "Ground distance", "Compute the distance"),
)


def ecef(request: Request) -> HttpResponse:
    tasks: list[dict[str, Any]] = []
    for form_class, title, button in _TASKS:
        form = form_class(posted(request, str(form_class.prefix)))
        result = None
        if form.is_valid():
            with form.reporting():
                result = form.result()
        is_open = form.is_bound or (not tasks and not request.POST)
        tasks.append({"form": form, "title": title, "button": button, "result": result, "is_open": is_open})
    return render(request, "tools/ecef.html", {"tasks": tasks})

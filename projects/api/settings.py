"""A project's settings as the API names them, read and cleaned through the pages' forms."""

from typing import Annotated, Any, Literal

from pydantic import Field, with_config
from typing_extensions import TypedDict

from projects.api.values import (
    STRICT,
    DirectionName,
    MethodName,
    Text,
    Typed,
    UnitName,
    ZoneName,
    require_valid,
)
from projects.forms.project import FactorForm, SettingsForm
from projects.models import Project
from surveycalc.errors import InputError


@with_config(STRICT)
class Settings(TypedDict, total=False):
    """As typed. A project has those of its method. A length is in `unit` unless its own follows it: "0.05 m"."""

    name: Text
    number: Text
    location: Text
    method: MethodName
    zone: ZoneName
    unit: UnitName
    datum: Typed
    vertical_datum: Typed
    geoid_height_m: Typed
    geoid_model: Typed
    tolerance_ratio: Annotated[int, Field(ge=1000, le=1_000_000)]
    field_tolerance: Typed

    rule: Literal["", "short", "long"]
    reference: Typed
    begin: Typed
    middle: Typed
    end: Typed
    established_by: Typed
    note_form: Literal["figure2", "later"]
    tie_alignment: Typed
    tie_station: Typed
    tie_northing: Typed
    tie_easting: Typed
    tie_coordinates: Literal["ground", "grid"]

    scale_from: Literal["latitude", "stations"]
    height_from: Literal["", "elevation", "ellipsoid"]
    survey_method: Literal["conventional", "rtk"]
    limits: Text
    reference_network: Typed
    vertical_datum_reason: Text

    factor: Typed
    factor_direction: Literal["", DirectionName]
    factor_source: Text
    origin: Literal["", "zero", "station", "point"]
    origin_station: Typed
    origin_northing: Typed
    origin_easting: Typed
    offset_northing: Typed
    offset_easting: Typed
    offset_unit: Literal["", UnitName]
    ground_unit: Literal["", UnitName]


# A stored direction, unit or surface may be another value's, so a new value comes with its own.
_SAID_WITH = {
    "factor": "factor_direction",
    "offset_northing": "offset_unit",
    "offset_easting": "offset_unit",
    "tie_northing": "tie_coordinates",
    "tie_easting": "tie_coordinates",
}


def settings_of(project: Project) -> dict[str, Any]:
    """Only the method's own: a factor left over from another method is not the project's factor."""
    shown = SettingsForm(None, project).fields.keys() | FactorForm(None, project).fields.keys()
    values = {name: getattr(project, name) for name in Settings.__annotations__ if name in shown}
    return values | ({"factor_direction": "ground_to_grid"} if project.method == "recorded" else {})


def cleaned_settings(project: Project, changes: Settings) -> dict[str, Any]:
    given = dict(changes)
    method = changes.get("method", project.method)
    problems = [
        f"settings.{name}: Give {other} with it."
        for name, other in _SAID_WITH.items()
        if given.get(name) and not given.get(other)
    ]
    if method == "recorded" and given.pop("factor_direction", "ground_to_grid") != "ground_to_grid":
        problems.append("settings.factor_direction: A recorded factor is ground_to_grid.")
    if (
        method != project.method
        and method in ("custom", "recorded")
        and project.factor
        and "factor" not in given
    ):
        problems.append(
            "settings.method: Give the factor again, as this method may read it the other way round."
        )
    values: dict[str, Any] = {}
    for kind in (SettingsForm, FactorForm):
        form = kind(given | {"shown_for": method}, project)
        form.fields = {name: field for name, field in form.fields.items() if name in given}
        try:
            require_valid(form, "settings.")
        except InputError as error:
            problems += error.problems
        values |= {name: form.cleaned_data.get(name) for name in form.fields}
    problems += [
        f"settings.{name}: The {method} method does not use it." for name in given if name not in values
    ]
    if problems:
        raise InputError(*problems)
    return {
        name: value.replace("\r\n", "\n") if isinstance(value, str) else value
        for name, value in values.items()
    }

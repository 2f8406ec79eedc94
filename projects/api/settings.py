"""A project's settings as the API names them, read and cleaned through the pages' forms."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, with_config
from typing_extensions import TypedDict

from projects.api.values import (
    STRICT,
    Counties,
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
from surveycalc.ground.methods.method import Setting
from surveycalc.ground.methods.registry import METHODS, all_settings

_GENERAL = {
    "name": Text,
    "number": Text,
    "location": Text,
    "counties": Counties,
    "method": MethodName,
    "zone": ZoneName,
    "unit": UnitName,
    "datum": Typed,
    "vertical_datum": Typed,
    "geoid_height_m": Typed,
    "geoid_model": Typed,
    "tolerance_ratio": Annotated[int, Field(ge=1000, le=1_000_000)],
    "field_tolerance": Typed,
}


def _type_of(setting: Setting) -> object:
    if not setting.choices:
        return Text if setting.longest > 60 else Typed
    values = list(setting.choices) if setting.default else ["", *setting.choices]
    return Literal[tuple(values)]


if TYPE_CHECKING:
    Settings = dict[str, Any]
else:
    _DECLARED = {name: _type_of(setting) for name, setting in all_settings().items()}
    Settings = with_config(STRICT)(TypedDict("Settings", _GENERAL | _DECLARED, total=False))
    Settings.__doc__ = (
        "As typed. A project has those of its method. "
        'A length is in `unit` unless its own follows it: "0.05 m".'
    )


def settings_of(project: Project) -> dict[str, Any]:
    """Only the method's own: a factor left over from another method is not the project's factor."""
    method = METHODS[project.method]
    settings = project.settings
    values = {name: getattr(project, name) for name in _GENERAL}
    values |= {name: settings.value(name) for name in method.settings}
    if method.direction:
        values["factor_direction"] = method.direction.value
    return values


def cleaned_settings(project: Project, changes: Settings) -> dict[str, Any]:
    given = dict(changes)
    method = changes.get("method", project.method)
    # A stored direction, unit or surface may be another value's, so a new value comes with its own.
    problems = [
        f"settings.{name}: Give {setting.given_with} with it."
        for name, setting in all_settings().items()
        if setting.given_with and given.get(name) and not given.get(setting.given_with)
    ]
    direction = METHODS[method].direction
    if direction and given.pop("factor_direction", direction) != direction:
        problems.append(f"settings.factor_direction: A {method} factor is {direction}.")
    if (
        method != project.method
        and METHODS[method].factor_is_typed
        and project.factor
        and "factor" not in given
    ):
        problems.append(
            "settings.method: Give the factor again, as this method may read it the other way around."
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

"""What all forms share: their layout, fields drawn from a model, and errors from the services."""

import json
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Div, Fieldset, Layout
from django import forms
from django.db.models import BLANK_CHOICE_DASH, Model

from projects.log import Stale
from surveycalc.errors import InputError


def _name_empty_choice(field: forms.Field) -> None:
    """Django labels it with a row of hyphens."""
    _, hyphens = BLANK_CHOICE_DASH[0]
    label = "Choose one" if field.required else "Not chosen"
    if isinstance(field, forms.ModelChoiceField):
        if field.empty_label == hyphens:
            field.empty_label = label
    elif isinstance(field, forms.ChoiceField):
        choices = list(field.choices)  # type: ignore[arg-type]
        if choices and choices[0] == ("", hyphens):
            field.choices = [("", label), *choices[1:]]


@dataclass(frozen=True)
class Section:
    legend: str
    fields: list[forms.BoundField]
    is_folded: bool


class Form(forms.Form):
    groups: Mapping[str, Sequence[str]] = {}
    """Legends, and the fields under each. A group with none of its fields present is left out."""
    folded: Collection[str] = ()
    """The legends of the `sections` that a page folds away, unless they have an error."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._model_fields: list[str] = []

    def __getitem__(self, name: str) -> forms.BoundField:
        """Fields are added at any time, but each passes through here before it is drawn."""
        field = super().__getitem__(name)
        _name_empty_choice(field.field)
        return field

    @property
    def sections(self) -> list[Section]:
        """The groups, for a page that draws each as a card."""
        sections = []
        for legend, names in self.groups.items():
            if fields := [self[name] for name in names if name in self.fields and not self[name].is_hidden]:
                is_folded = legend in self.folded and not any(field.errors for field in fields)
                sections.append(Section(legend, fields, is_folded))
        return sections

    @property
    def helper(self) -> FormHelper:
        helper = FormHelper()
        sections = []
        groups = self.groups or {"": [field.name for field in self.visible_fields()]}
        for legend, names in groups.items():
            if present := [name for name in names if name in self.fields]:
                grid = Div(*present, css_class="fields")
                sections.append(Fieldset(legend, grid) if legend else grid)
        helper.layout = Layout(*sections)
        helper.form_tag = False
        helper.render_hidden_fields = True
        return helper

    def add_fields(self, source: Model | type[Model], names: Sequence[str]) -> None:
        """Add a model's fields, filled from an instance. Nothing is written to it: that is a service's work."""
        model = source if isinstance(source, type) else type(source)
        for name, field in forms.fields_for_model(model, list(names)).items():
            self.add_field(name, field)
            if not isinstance(source, type):
                self.initial[name] = getattr(source, name)

    def add_field(self, name: str, field: forms.Field) -> None:
        """Add a field whose value is among the `model_values`."""
        self.fields[name] = field
        self._model_fields.append(name)
        if isinstance(field.widget, forms.Textarea):
            field.widget.attrs["rows"] = 3

    @property
    def model_values(self) -> dict[str, Any]:
        values = {
            name: self.cleaned_data[name] for name in self._model_fields if not self.fields[name].disabled
        }
        return {
            name: value.replace("\r\n", "\n") if isinstance(value, str) else value
            for name, value in values.items()
        }

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Catch an InputError from the block and show it on the form, which keeps what was typed."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.add_error(None, problem)
            if isinstance(error, Stale):
                self.catch_up(error.version)

    def catch_up(self, version: int) -> None:
        """Make the form ready to be sent again after someone else's save."""

    def overwrite(self, **values: object) -> None:
        """Change what the bound form shows."""
        data = self.data.copy()  # type: ignore[attr-defined]
        for name, value in values.items():
            data[self.add_prefix(name)] = value
        self.data = data


class VersionedForm(Form):
    """A form that remembers which version it was opened at, so that it cannot overwrite a later one."""

    version = forms.IntegerField(widget=forms.HiddenInput)
    opened_with = forms.JSONField(widget=forms.HiddenInput, required=False)

    def __init__(self, *arguments: Any, version: int, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.initial["version"] = version

    def add_fields(self, source: Model | type[Model], names: Sequence[str]) -> None:
        super().add_fields(source, names)
        self.remember_opened_values()

    def remember_opened_values(self) -> None:
        self.initial["opened_with"] = {name: self.initial.get(name) for name in self._model_fields}

    def catch_up(self, version: int) -> None:
        """What the user typed stays. Every field they left alone takes the other person's value."""
        opened = self.cleaned_data.get("opened_with")
        present = self.initial.get("opened_with", {})
        opened = opened if isinstance(opened, dict) else {}
        untouched = {
            name: present[name] for name, value in self.model_values.items() if opened.get(name) == value
        }
        self.overwrite(version=version, opened_with=json.dumps(present), **untouched)

    @property
    def opened_at(self) -> int:
        return int(self.cleaned_data["version"])


class ParsedField(forms.CharField):
    """Text that one of the computation's own parsers cleans."""

    def __init__(self, parse: Callable[[str], Any], **options: Any) -> None:
        super().__init__(**options)
        self.parse = parse

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.parse(text) if text else text
        except InputError as error:
            raise forms.ValidationError(list(error.problems)) from None

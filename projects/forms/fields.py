"""Fields for zones, datums and stations."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.urls import reverse_lazy
from django.utils.html import format_html
from django.utils.safestring import SafeString

from projects.forms.base import Form, ParsedField
from projects.zones.services import zone_label, zone_labels, zone_named
from surveycalc.errors import InputError
from surveycalc.geodesy import datums
from surveycalc.geodesy.counties.table import find_counties

_MOST_IN_A_MENU = 300


class Suggesting(forms.TextInput):
    """A text box that offers the usual answers."""

    def __init__(self, suggestions: Sequence[str] | Callable[[], Sequence[str]]) -> None:
        super().__init__({"autocomplete": "off"})
        self.suggestions = suggestions

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        box = super().render(name, value, {**(attrs or {}), "list": f"{name}-suggestions"}, renderer)
        texts = self.suggestions() if callable(self.suggestions) else self.suggestions
        options = SafeString("".join(f'<option value="{escape(text)}"></option>' for text in texts))
        return format_html('{}<datalist id="{}-suggestions">{}</datalist>', box, name, options)


class LongSelect(forms.Select):
    """A select that renders quickly. Django's uses a template for each option: 0.1 s for a few hundred."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        def options(choices: Any) -> str:
            parts = []
            for key, label in choices:
                if isinstance(label, list | tuple):
                    parts.append(f'<optgroup label="{escape(key)}">{options(label)}</optgroup>')
                else:
                    selected = " selected" if key == (value or "") else ""
                    parts.append(f'<option value="{escape(key)}"{selected}>{escape(label)}</option>')
            return "".join(parts)

        attributes = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html(
            '<select name="{}"{}>{}</select>', name, attributes, SafeString(options(self.choices))
        )


class ZoneField(ParsedField):
    """Shows a zone's name, and cleans to its code."""

    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", "An NGS code, a name, or EPSG:n.")
        super().__init__(
            lambda text: zone_named(text).code,
            widget=Suggesting(zone_labels),
            **options,
        )

    def prepare_value(self, value: Any) -> Any:
        return zone_label(value.replace("\0", "")) if value else value


class CountiesField(forms.Field):
    """Shows counties with semicolons between them, and cleans to their labels. The API gives it a list."""

    def __init__(self) -> None:
        attributes = {"autocomplete": "off", "data-counties": reverse_lazy("counties"), "maxlength": 1500}
        super().__init__(
            label="County",
            required=False,
            help_text="Such as Travis, TX. Put semicolons between several. The control is checked against it.",
            widget=forms.TextInput(attributes),
        )

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(value) if isinstance(value, list | tuple) else value

    def to_python(self, value: Any) -> list[str]:
        try:
            return [county.label for county in find_counties([self.prepare_value(value) or ""])]
        except InputError as error:
            raise forms.ValidationError(list(error.problems)) from None


def use_survey_fields(form: Form) -> None:
    """Give a form's county, zone and datum fields their suggestions and one spelling."""
    if "counties" in form.fields:
        form.fields["counties"] = CountiesField()
    if "zone" in form.fields:
        form.fields["zone"] = ZoneField(help_text=form.fields["zone"].help_text)
    for name, spell, usual in (
        ("datum", datums.datum_name, datums.REALIZATIONS),
        ("vertical_datum", datums.vertical_datum_name, datums.VERTICAL_DATUMS),
        ("geoid_model", datums.geoid_model_name, ("GEOID18", "GEOID12B", "GEOID09", "GEOID03", "GEOID99")),
    ):
        if old := form.fields.get(name):
            form.fields[name] = ParsedField(
                spell,
                label=old.label,
                required=old.required,
                help_text=old.help_text,
                max_length=60,
                widget=Suggesting(usual),
            )


def station_field(names: Sequence[str], label: Any, empty: str, required: bool = False) -> forms.ChoiceField:
    widget = LongSelect() if len(names) <= _MOST_IN_A_MENU else forms.TextInput({"placeholder": empty})
    return forms.ChoiceField(
        label=label,
        choices=[("", empty), *((name, name) for name in names)],
        required=required,
        widget=widget,
        error_messages={"invalid_choice": "The project has no station called %(value)s."},
    )

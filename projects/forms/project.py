"""Forms for a project's own values."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from django import forms

from projects.forms.base import Form, VersionedForm
from projects.forms.fields import Suggesting, station_field, use_survey_fields
from projects.models import Project, setting_field
from projects.zones.services import zone_named
from surveycalc.errors import InputError
from surveycalc.ground.methods.method import SUGGESTED, Method, Setting, SettingGroups
from surveycalc.ground.methods.registry import METHODS

_PROJECT = ["name", "number", "counties", "location"]
SYSTEM_FIELDS = ["method", "zone", "unit", "datum", "vertical_datum"]
_GEOID_AND_TOLERANCES = ["geoid_height_m", "geoid_model", "tolerance_ratio", "field_tolerance"]


class _ChoosingMethod(Form):
    @property
    def method_lists(self) -> dict[str, dict[str, Method]]:
        """Those that suit the zone on the form, and the others, which a page folds away. The chosen one is shown."""
        zone = None
        with suppress(InputError):
            zone = zone_named(text) if (text := (self["zone"].value() or "").replace("\0", "")) else None
        chosen = self["method"].value()
        shown = {
            name: each for name, each in METHODS.items() if not zone or each.suits(zone) or name == chosen
        }
        return {"shown": shown, "others": {name: each for name, each in METHODS.items() if name not in shown}}


class NewProjectForm(_ChoosingMethod):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.add_fields(Project, [*_PROJECT, *SYSTEM_FIELDS])
        use_survey_fields(self)


def _method_shown(data: Any, project: Project) -> Method:
    """The method that the page was opened with, so that its fields come back even if the method has changed."""
    shown = data.get("shown_for") if data else None
    return METHODS.get(shown or "", METHODS[project.method])


def _form_field(setting: Setting, project: Project) -> forms.Field:
    field = setting_field(setting).formfield()
    assert field is not None
    if not setting.no_station:
        return field
    empty = setting.no_station
    suggestion = project.results.get("derivation", {}).get("roles", {}).get(setting.name)
    if empty == SUGGESTED and suggestion and not project.settings.value(setting.name):
        empty += f": {suggestion}"
    return station_field([row["name"] for row in project.results["stations"]], field.label, empty)


class _ProjectForm(VersionedForm):
    shown_for = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(
        self, data: Any, project: Project, general: Mapping[str, Sequence[str]], declared: SettingGroups
    ) -> None:
        """`general` are groups of the fields that every project has, and `declared` those of its method."""
        super().__init__(data, version=project.version, initial={"shown_for": project.method})
        self.groups = {
            **general,
            **{legend: [each.name for each in group] for legend, group in declared.items()},
        }
        self.add_fields(
            project, [name for names in general.values() for name in names if name not in self.fields]
        )
        use_survey_fields(self)
        settings = project.settings
        for group in declared.values():
            for setting in group:
                self.add_field(setting.name, _form_field(setting, project))
                self.initial[setting.name] = settings.value(setting.name)
        if "tie_alignment" in self.fields:
            self.fields["tie_alignment"].widget = Suggesting(
                list(project.alignments.values_list("name", flat=True))
            )
        self.remember_opened_values()
        self.refine(project)
        if project.locked_revision:
            # A value sent from a page opened before the lock is refused by the service, never dropped unseen.
            for name in self.fields.keys() & set(METHODS[project.method].locked_settings):
                self.fields[name].disabled = not (data and name in data)

    def refine(self, project: Project) -> None:
        """Adjust the fields before the locked ones are disabled."""


class SettingsForm(_ChoosingMethod, _ProjectForm):
    relabel = forms.BooleanField(
        required=False,
        label="Relabel the stations too",
        help_text="Select this when the zone, unit or datum was wrong all along. "
        "Otherwise each station keeps the one it was entered in.",
    )

    def __init__(self, data: Any, project: Project) -> None:
        general = {
            "Project": _PROJECT,
            "Coordinates": ["zone", "unit", "datum", "vertical_datum", "relabel"],
            "Method": ["method"],
            "Geoid and tolerances": _GEOID_AND_TOLERANCES,
        }
        declared = _method_shown(data, project).other_settings
        super().__init__(data, project, general, declared)
        self.folded = ["Method", *declared]

    @property
    def model_values(self) -> dict[str, Any]:
        """A program that knows no counties, and so sends none, leaves them as they are."""
        values = super().model_values
        if "counties" not in self.data:
            del values["counties"]
        return values

    def refine(self, project: Project) -> None:
        if project.locked_revision:
            self.fields["relabel"].widget = forms.HiddenInput()


class FactorForm(_ProjectForm):
    """The choices that make the factor."""

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, project, {}, _method_shown(data, project).factor_settings)


class NoteForm(_ProjectForm):
    """What only the note, the sheets and their checks use."""

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, project, {}, _method_shown(data, project).other_settings)


class GeoidForm(VersionedForm):
    """One geoid height for the stations that have none."""

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, version=project.version, auto_id="geoid_%s")
        self.add_fields(project, ["geoid_height_m", "geoid_model"])
        use_survey_fields(self)
        self.fields["geoid_height_m"].required = True
        self.fields["geoid_height_m"].help_text = "From a datasheet or an OPUS report near the project."


class LineForm(Form):
    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, prefix="line")
        names = [row["name"] for row in project.results["stations"]]
        self.fields["start"] = station_field(names, "From", "", required=True)
        self.fields["end"] = station_field(names, "To", "", required=True)

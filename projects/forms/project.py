"""Forms for a project's own values."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from projects.forms.base import Form, VersionedForm
from projects.forms.fields import Suggesting, station_field, use_survey_fields
from projects.models import TITLE_FIELDS, Project, setting_field
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.methods.method import SUGGESTED, Method, Setting, SettingGroups
from surveycalc.ground.methods.registry import METHODS

_SYSTEM = ["method", "zone", "unit", "datum", "vertical_datum"]
_GEOID_AND_TOLERANCES = ["geoid_height_m", "geoid_model", "tolerance_ratio", "field_tolerance"]


class NewProjectForm(Form):
    groups = {"Project": TITLE_FIELDS, "Coordinates": _SYSTEM}

    def __init__(self, data: Any, zone: Zone | None = None) -> None:
        super().__init__(data)
        if zone:
            self.initial = {"zone": zone.code, "unit": zone.unit, "method": "" if zone.state_plane else "ldp"}
        self.add_fields(Project, [*TITLE_FIELDS, *_SYSTEM])
        use_survey_fields(self)
        self.fields["method"].widget.attrs["data-suggest-by-method"] = json.dumps(
            {name: dict(method.suggested) for name, method in METHODS.items()}
        )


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
        self.remember_opened_values()
        self.refine(project)
        if project.locked_revision:
            # A value sent from a page opened before the lock is refused by the service, never dropped unseen.
            for name in self.fields.keys() & set(METHODS[project.method].locked_settings):
                self.fields[name].disabled = not (data and name in data)

    def refine(self, project: Project) -> None:
        """Adjust the fields before the locked ones are disabled."""


class SettingsForm(_ProjectForm):
    relabel = forms.BooleanField(
        required=False,
        label="Relabel the stations too",
        help_text="Select this when the zone, unit or datum was wrong all along. "
        "Otherwise each station keeps the one it was entered in.",
    )

    def __init__(self, data: Any, project: Project) -> None:
        general = {
            "Project": TITLE_FIELDS,
            "Coordinates": [*_SYSTEM, "relabel"],
            "Geoid and tolerances": _GEOID_AND_TOLERANCES,
        }
        super().__init__(data, project, general, _method_shown(data, project).other_settings)

    def refine(self, project: Project) -> None:
        if project.locked_revision:
            self.fields["relabel"].widget = forms.HiddenInput()
        if "tie_alignment" in self.fields:
            self.fields["tie_alignment"].widget = Suggesting(
                list(project.alignments.values_list("name", flat=True))
            )


class FactorForm(_ProjectForm):
    """The choices that make the factor."""

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, project, {}, _method_shown(data, project).factor_settings)


class LineForm(Form):
    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, prefix="line")
        names = [row["name"] for row in project.results["stations"]]
        self.fields["start"] = station_field(names, "From", "", required=True)
        self.fields["end"] = station_field(names, "To", "", required=True)

"""Forms for a project's own values."""

from typing import Any

from django import forms

from projects.forms.base import Form, VersionedForm
from projects.forms.fields import Suggesting, station_field, use_survey_fields
from projects.lock import LOCKED_SETTINGS
from projects.models import TITLE_FIELDS, Project
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.methods.ncdot.factor import ROLES

_SYSTEM = ["method", "zone", "unit", "datum", "vertical_datum"]
_SETTINGS_BY_METHOD = {
    "ncdot": {
        "Datum Description": ["established_by", "note_form"],
        "Tie to the alignment": [
            "tie_alignment",
            "tie_station",
            "tie_northing",
            "tie_easting",
            "tie_coordinates",
        ],
    },
    "wsdot": {"WSDOT": ["survey_method", "limits", "reference_network", "vertical_datum_reason"]},
}
_SETTINGS_BY_METHOD["recorded"] = _SETTINGS_BY_METHOD["ncdot"]
_FACTOR_BY_METHOD = {
    "recorded": {"": ["factor", "origin_station", "factor_source"]},
    "ncdot": {"": [*ROLES, "rule"]},
    "wsdot": {"": ["scale_from", "height_from"]},
    "ldp": {},
    "custom": {
        "Factor": ["factor", "factor_direction", "factor_source"],
        "Origin": ["origin", "origin_station", "origin_northing", "origin_easting"],
        "Offset and unit": ["offset_northing", "offset_easting", "offset_unit", "ground_unit"],
    },
}


class NewProjectForm(Form):
    groups = {"Project": TITLE_FIELDS, "Coordinates": _SYSTEM}

    def __init__(self, data: Any, zone: Zone | None = None) -> None:
        super().__init__(data)
        if zone:
            self.initial = {"zone": zone.code, "unit": zone.unit, "method": "" if zone.state_plane else "ldp"}
        self.add_fields(Project, [*TITLE_FIELDS, *_SYSTEM])
        use_survey_fields(self)
        self.fields["method"].widget.attrs["data-suggest-by-method"] = True


def _method_shown(data: Any, project: Project) -> str:
    """The method that the page was opened with, so that its fields come back even if the method has changed."""
    return str(data["shown_for"]) if data and data.get("shown_for") in _FACTOR_BY_METHOD else project.method


class _ProjectForm(VersionedForm):
    shown_for = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, version=project.version, initial={"shown_for": project.method})
        self.add_fields(
            project, [name for names in self.groups.values() for name in names if name not in self.fields]
        )
        use_survey_fields(self)
        self.refine(project)
        # A value sent from a page opened before the lock is refused by the service, never dropped unseen.
        for name in self.fields.keys() & LOCKED_SETTINGS if project.locked_revision else ():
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
        self.groups = {
            "Project": TITLE_FIELDS,
            "Coordinates": [*_SYSTEM, "relabel"],
            "Geoid and tolerances": ["geoid_height_m", "geoid_model", "tolerance_ratio", "field_tolerance"],
            **_SETTINGS_BY_METHOD.get(_method_shown(data, project), {}),
        }
        super().__init__(data, project)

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
        self.groups = _FACTOR_BY_METHOD[_method_shown(data, project)]
        super().__init__(data, project)

    def refine(self, project: Project) -> None:
        names = [row["name"] for row in project.results["stations"]]
        if project.method == "recorded" and "factor" in self.fields:
            self.fields["factor"].label = "Factor, ground to grid"
        present = project.results.get("derivation", {}).get("roles", {})
        for role in self.fields.keys() & {*ROLES, "origin_station"}:
            empty = {"middle": "The reference station", "origin_station": "None"}.get(role, "Suggested")
            if role in present and role != "middle" and not getattr(project, role):
                empty += f": {present[role]}"
            self.fields[role] = station_field(names, self.fields[role].label, empty)


class LineForm(Form):
    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, prefix="line")
        names = [row["name"] for row in project.results["stations"]]
        self.fields["start"] = station_field(names, "From", "", required=True)
        self.fields["end"] = station_field(names, "To", "", required=True)

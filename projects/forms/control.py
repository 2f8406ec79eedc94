"""Forms for entering control."""

from typing import Any

from django import forms

from projects.forms.base import VersionedForm
from projects.forms.fields import ZoneField, use_survey_fields
from projects.models import STATION_FIELDS, UNITS, Project, Station
from surveycalc.formats.text import require_size
from surveycalc.ground import inputs
from surveycalc.ground.control import station_values


class StationForm(VersionedForm):
    groups = {
        "Station": ["name", "pid", "description"],
        "Position: grid, or latitude and longitude": ["northing", "easting", "latitude", "longitude"],
        "Heights": ["elevation", "geoid_height", "ellipsoid_height"],
        "Published factors, used in place of computed ones": ["scale_factor", "combined_factor"],
        "These values are in": ["zone", "unit", "datum", "vertical_datum", "geoid_model"],
    }

    def __init__(self, data: Any, project: Project, station: Station | None) -> None:
        super().__init__(data, version=project.version)
        self.add_fields(
            station or Station(zone=project.zone, unit=project.unit, datum=project.datum), STATION_FIELDS
        )
        use_survey_fields(self)

    def clean(self) -> None:
        if not self.errors:
            for field, fault in station_values(self.station)[1].items():
                self.add_error(field, fault)

    @property
    def station(self) -> inputs.Station:
        return inputs.Station(**self.model_values)


class ImportForm(VersionedForm):
    text = forms.CharField(
        label="Paste the stations",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 12, "class": "paste", "wrap": "off", "spellcheck": "false"}),
    )
    file = forms.FileField(label="Or choose a file", required=False)
    zone = ZoneField(label="Zone of these coordinates", help_text="")
    unit = forms.ChoiceField(choices=UNITS, label="Unit, unless the header says")
    order = forms.CharField(
        label="Columns, if there is no header",
        required=False,
        help_text="PNEZD unless you say, such as PENZD.",
    )
    replacing = forms.BooleanField(label="Replace stations of the same name", required=False)
    groups = {"": ["text", "file", "zone", "unit", "order", "replacing"]}

    def __init__(self, data: Any, files: Any, project: Project) -> None:
        super().__init__(
            data, files, version=project.version, initial={"zone": project.zone, "unit": project.unit}
        )

    def clean(self) -> None:
        if bool(self.cleaned_data.get("text", "").strip()) == bool(self.cleaned_data.get("file")):
            raise forms.ValidationError("Paste the stations or choose a file: one of the two.")

    def content(self) -> bytes:
        if upload := self.cleaned_data["file"]:
            require_size(upload.size)
            return bytes(upload.read())
        return str(self.cleaned_data["text"]).encode()

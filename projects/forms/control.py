"""Forms for entering control."""

from typing import Any

from django import forms

from projects.accounts.models import User
from projects.forms.base import VersionedForm
from projects.forms.fields import Suggesting, ZoneField, use_survey_fields
from projects.forms.points import PointsForm
from projects.models import STATION_FIELDS, UNITS, Project, Station
from surveycalc.ground import inputs
from surveycalc.ground.control import station_values
from surveycalc.ground.provenance import ENTERED, LONGEST, QUALITIES, VALUES_OF, kept, quality_name


def _source_field(label: str, help_text: str) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=False, max_length=LONGEST)


class StationForm(VersionedForm):
    groups = {
        "Station": ["name", "pid", "description", "adjusted_by"],
        "Position: grid, or latitude and longitude": ["northing", "easting", "latitude", "longitude"],
        "Heights": ["elevation", "geoid_height", "ellipsoid_height"],
        "Published factors, used in place of computed ones": ["scale_factor", "combined_factor"],
        "Source": list(ENTERED),
        "These values are in": ["zone", "unit", "datum", "vertical_datum", "geoid_model"],
    }

    def __init__(self, data: Any, project: Project, station: Station | None) -> None:
        super().__init__(data, version=project.version)
        self.add_fields(
            station or Station(zone=project.zone, unit=project.unit, datum=project.datum),
            [name for name in STATION_FIELDS if name not in ("source", "provenance")],
        )
        self.add_field("read_from", _source_field("Taken from", "Such as a field book and page."))
        for name, label in (
            ("position_quality", "Quality of the position"),
            ("elevation_quality", "Quality of the elevation"),
        ):
            field = _source_field(label, "If the value changes and this does not, it becomes typed.")
            field.widget = Suggesting(list(QUALITIES))
            self.add_field(name, field)
        self.initial.update({name: station.provenance.get(name, "") if station else "" for name in ENTERED})
        self.remember_opened_values()
        use_survey_fields(self)

    def clean(self) -> None:
        if not self.errors:
            _, faults = station_values(self.station)
            for field, fault in faults.items():
                self.add_error(field, fault)

    @property
    def station(self) -> inputs.Station:
        """Its provenance is only what the form holds. The services work out the rest."""
        values = self.model_values
        entered = {name: values.pop(name) for name in ENTERED}
        entered |= {name: quality_name(text) for name, text in entered.items() if name in VALUES_OF}
        return inputs.Station(**values, provenance=kept(entered))


class ImportForm(PointsForm, VersionedForm):
    zone = ZoneField(label="Zone, unless the file says", help_text="")
    unit = forms.ChoiceField(choices=UNITS, label="Unit, unless the file says")
    replacing = forms.BooleanField(label="Replace stations of the same name", required=False)
    groups = {"": ["text", "file", "zone", "unit", "decimal", "replacing"]}
    previewed_with = ("zone", "unit")

    def __init__(self, data: Any, files: Any, project: Project, user: User) -> None:
        super().__init__(
            data,
            files,
            user=user,
            version=project.version,
            initial={"zone": project.zone, "unit": project.unit},
        )

"""Forms for entering control."""

from collections.abc import Collection, Sequence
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
        "Station": ["name", "pid", "description", "unit"],
        "Position: grid, or latitude and longitude": ["northing", "easting", "latitude", "longitude"],
        "Heights": ["elevation", "geoid_height", "ellipsoid_height"],
        "Published factors, used in place of computed ones": ["scale_factor", "combined_factor"],
        "Source": [*ENTERED, "adjusted_by"],
        "Zone and datums": ["zone", "datum", "vertical_datum", "geoid_model"],
    }
    folded: Collection[str] = (
        "Published factors, used in place of computed ones",
        "Source",
        "Zone and datums",
    )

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
        self.fields["unit"].label = "Unit of its coordinates and heights"
        if station:
            self.folded = [legend for legend in self.folded if not self._has_own_values(legend, project)]

    def _has_own_values(self, legend: str, project: Project) -> bool:
        """What decides a station's figures is not folded out of sight."""
        names = [name for name in self.groups[legend] if name not in (*ENTERED, "geoid_model")]
        return any(self.initial[name] not in ("", getattr(project, name, "")) for name in names)

    def in_row(self, form_id: str, values: Sequence[str]) -> dict[str, list[forms.BoundField]]:
        """The fields as `cells` of the control table, and the rest, which go along `unseen`."""
        is_on_grid = self["northing"].value() or self["easting"].value() or not self["latitude"].value()
        position = ["northing", "easting"] if is_on_grid else ["latitude", "longitude"]
        names = ["name", *position, *values, "unit", "description"]
        self.auto_id = f"{form_id}-%s"
        self.fields["unit"].widget.choices = [(unit, unit) for unit in UNITS]
        for name in names:
            field = self.fields[name]
            field.help_text = ""
            field.widget.attrs |= {"form": form_id, "aria-label": field.label, "autocomplete": "off"}
        return {
            "cells": [self[name] for name in names],
            "unseen": [field for field in self if field.name not in names],
        }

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
    previewed_with = ("zone", "unit")

    def __init__(self, data: Any, files: Any, project: Project, user: User) -> None:
        super().__init__(
            data,
            files,
            user=user,
            version=project.version,
            initial={"zone": project.zone, "unit": project.unit},
        )
        self.fields["text"].label = "Or paste the control"
        self.fields["file"].label = "Drop a file on this page, or choose one"

from typing import Any

from django import forms

from projects import uploads
from projects.distortion.models import Study, TerrainModel
from projects.distortion.services import Asked
from projects.forms.base import VersionedForm
from projects.models import UNITS, Project
from surveycalc.errors import InputError
from surveycalc.formats.text import decode
from surveycalc.geodesy.counties.table import find_counties
from surveycalc.geodesy.units import Unit
from surveycalc.ground.study import BUFFER, buffer_words
from surveycalc.tasks.distortion.county import county_geojson

_LONGEST_AREA = 5_000_000


class StudyForm(VersionedForm):
    area_file = forms.FileField(
        label="Area, as GeoJSON", required=False, help_text="Without one, the control's outline."
    )
    buffer = forms.CharField(required=False, max_length=30)
    terrain_file = forms.FileField(
        label="Or upload a GeoTIFF", required=False, help_text="Up to 200 MB, in any system."
    )
    terrain_unit = forms.ChoiceField(
        label="Unit of its heights", required=False, choices={"": "The file's own, else meters", **UNITS}
    )
    groups = {
        "Area": ["area_file", "buffer", "keep_area"],
        "Heights": ["terrain", "terrain_file", "terrain_unit"],
    }

    def __init__(self, data: Any, files: Any, project: Project) -> None:
        self.study = Study.objects.filter(project=project).values_list("record", flat=True).first() or {}
        self.counties = find_counties(project.counties)
        used = self.study.get("terrain", {})
        is_usual = self.study.get("buffer") == BUFFER and "area" not in self.study
        initial = {
            "buffer": "" if is_usual else self.study.get("buffer"),
            "terrain": used.get("sha256"),
            "terrain_unit": used.get("given_unit"),
        }
        super().__init__(data, files, version=project.version, initial=initial)
        unit = Unit(project.unit)
        self.fields[
            "buffer"
        ].help_text = f"In {unit.label}. Around the control it is {buffer_words({}, unit)} unless given."
        models = dict(TerrainModel.objects.values_list("sha256", "name"))
        if used and used["sha256"] not in models:
            models[used["sha256"]] = f"{used['name']} (removed)"
        self.fields["terrain"] = forms.ChoiceField(
            label="Terrain model", required=False, choices={"": "None: the stations' heights", **models}
        )
        if "area" in self.study:
            self.fields["keep_area"] = forms.BooleanField(
                label=f"Keep the area of {self.study['area']}", required=False, initial=True
            )

    def asked(self) -> Asked:
        data = self.cleaned_data
        area = None
        terrain = None
        fips = ""
        if label := self.data.get("county"):  # a button for each of the project's
            county = next((each for each in self.counties if each.label == label), None)
            if county is None:
                raise InputError("That is not one of the project's counties. Reload the page.")
            area = county.title, county_geojson(county)
            fips = county.fips
        elif file := data["area_file"]:
            if file.size > _LONGEST_AREA:
                raise InputError("The area is larger than the limit of 5 MB. Simplify its outline.")
            area = file.name, decode(uploads.content_of(file))
        elif data.get("keep_area"):
            area = self.study["area"], self.study["geojson"]
            fips = self.study.get("county", "")
        if file := data["terrain_file"]:
            terrain = file.name, uploads.content_of(file)
        elif data["terrain"]:
            stored = TerrainModel.objects.filter(sha256=data["terrain"]).first()
            if stored is None:
                raise InputError("That terrain model has been removed from the office. Upload it again.")
            terrain = stored.name, bytes(stored.content)
        return Asked(data["buffer"], area, terrain, data["terrain_unit"], fips)


class AdoptForm(VersionedForm):
    adopt = forms.CharField(widget=forms.HiddenInput)

import csv
import io
from typing import Any

from django import forms

from projects import uploads
from projects.accounts.models import Office
from projects.forms.base import VersionedForm
from projects.models import TRAVERSE_FIELDS, UNITS, Project
from projects.traverses.models import Traverse
from surveycalc.errors import InputError
from surveycalc.formats.observations.weights import ALTA_TOLERANCE, USUAL_INSTRUMENT
from surveycalc.formats.reading import table_text

TABLE_COLUMNS = ("from", "to", "azimuth", "angle", "distance", "elevation")


class TraverseForm(VersionedForm):
    file = forms.FileField(label="Or import a file, in place of the notes", required=False)
    groups = {"": ["name", "unit", "surface", "radius", "standard", "notes", "file"]}

    def __init__(self, data: Any, files: Any, project: Project, traverse: Traverse | None) -> None:
        super().__init__(data, files, version=project.version)
        self.add_fields(traverse or Traverse(unit=project.unit), TRAVERSE_FIELDS)
        standards = Office.get().closure_standards.splitlines()
        if traverse:  # the office may have dropped its standard since
            standards.insert(0, traverse.standard)
        self.fields["standard"] = forms.ChoiceField(
            label="Closure standard", choices={line.strip(): line for line in standards if line.strip()}
        )
        self.fields["notes"].required = False
        self.fields["notes"].widget.attrs.update(
            {"rows": 8, "class": "paste", "wrap": "off", "spellcheck": "false"}
        )

    def clean(self) -> None:
        with self.reporting():
            self.cleaned_data["notes"] = self._notes()

    def _notes(self) -> str:
        """From the file, the box or the table. They go into the box, so that a refusal loses nothing."""
        text = str(self.cleaned_data.get("notes", ""))
        columns = [self.data.getlist(f"table_{name}") for name in TABLE_COLUMNS]  # type: ignore[attr-defined]
        if typed := [row for row in zip(*columns, strict=False) if any(row)]:
            table = io.StringIO()
            # If there is a paste too, the reader refuses this second header.
            csv.writer(table, lineterminator="\n").writerows([TABLE_COLUMNS, *typed])
            text = f"{text}\n{table.getvalue()}".strip()
        if file := self.cleaned_data.get("file"):
            text = table_text(uploads.content_of(file)).replace("\x1f", "\t").strip()
        self.overwrite(notes=text)
        if "\0" in text:
            raise InputError("The notes hold a null character. Type that cell again.")
        return text


def _text(label: str, initial: str = "", help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label, initial=initial, required=bool(initial), max_length=40, help_text=help_text
    )


def _lines(label: str, help_text: str) -> forms.CharField:
    return forms.CharField(
        label=label, help_text=help_text, required=False, max_length=5000, widget=forms.Textarea({"rows": 2})
    )


class NetworkForm(VersionedForm):
    surface = forms.ChoiceField(
        label="Adjust on",
        required=False,
        initial="ground",
        choices={
            "ground": "The project's ground system",
            "grid": "The grid, each line reduced",
            "": "Do not adjust",
        },
    )
    control_mm = _text("Control's standard deviation (mm)", help_text="Empty holds it fixed.")
    distance_mm = _text("Distance (mm)", USUAL_INSTRUMENT["distance_mm"])
    ppm = _text("Distance (ppm)", USUAL_INSTRUMENT["ppm"])
    angle_seconds = _text("Angle (″)", USUAL_INSTRUMENT["angle_seconds"])
    centring_mm = _text("Centering (mm)", USUAL_INSTRUMENT["centring_mm"])
    tolerance = _text("Tolerance at 95%", ALTA_TOLERANCE)
    pairs = _lines("Pairs of stations", "One pair a line: A, B")
    same = _lines("Other names", "Where a loop closes under a new number, one a line: 1093 = 104")
    file = forms.FileField(label="Add a STAR*NET .dat or an .rw5 file", required=False)
    unit = forms.ChoiceField(label="Its unit", required=False, choices={"": "As the file says", **UNITS})
    groups = {
        "Network": ["surface", "control_mm", "file", "unit", "same"],
        "The instrument's standard deviations": ["distance_mm", "ppm", "angle_seconds", "centring_mm"],
        "Relative precision": ["tolerance", "pairs"],
    }

    def __init__(self, data: Any, files: Any, project: Project) -> None:
        super().__init__(data, files, version=project.version, initial=dict(project.network))

    @property
    def choices(self) -> dict[str, str]:
        names = self.fields.keys() - {"version", "opened_with", "file", "unit"}
        return {name: self.cleaned_data[name].replace("\r\n", "\n") for name in sorted(names)}


class ActionForm(VersionedForm):
    """A button's value says what to do, and to what."""

    act = forms.RegexField(r"^(remove-traverse|remove-file):\d{1,18}$|^(add|on|off):", max_length=1000)
    observation = forms.CharField(required=False, max_length=1000)
    reason = forms.CharField(required=False, max_length=300)

"""The page that explains why two lists of the same points do not match."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render

from projects import uploads
from projects.accounts.models import User
from projects.forms.base import Form, ParsedField
from projects.forms.fields import ZoneField
from projects.forms.points import paste_field
from projects.models import UNITS, Upload
from projects.tools.systems import edition_of, system_choices, system_field
from projects.views.request import Request, posted
from surveycalc.errors import InputError, at
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.formats.table.points import Points
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.compare.diagnosis import diagnose
from surveycalc.tasks.compare.matching import match_lists

_KINDS = {"grid": "Grid", "ground": "Ground"}


class CompareForm(Form):
    first = paste_field("Paste it", 5)
    first_file = forms.FileField(label="Or choose a file", required=False)
    first_is = forms.ChoiceField(label="With a project, it is", choices=_KINDS, initial="grid")
    second = paste_field("Paste it", 5)
    second_file = forms.FileField(label="Or choose a file", required=False)
    second_is = forms.ChoiceField(label="With a project, it should be", choices=_KINDS, initial="ground")
    first_upload = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=1, max_value=2**62)
    second_upload = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=1, max_value=2**62)
    zone = ZoneField(required=False, help_text="Without a project: to try the zones around it.")
    unit = forms.ChoiceField(
        required=False, label="Unit they should be in", choices={"": "The file's or the project's", **UNITS}
    )
    tolerance = ParsedField(
        parse_number, required=False, help_text="Default: 3 mm, or the lists' last digits."
    )

    def __init__(self, data: Any, files: Any, user: User) -> None:
        super().__init__(data, files)
        self.user = user
        self.fields["system"] = system_field(
            "Project", [("", "None, or not known")], system_choices(), required=False
        )
        self.kept: dict[str, Upload] = {}
        """The file that stands for each list, "first" or "second"."""

    def clean(self) -> None:
        """Keep each file even when another field is bad, since a browser cannot show it again."""
        for which in ("first", "second"):
            with self.reporting():
                self._keep(which)

    def _keep(self, which: str) -> None:
        is_pasted = bool(self.cleaned_data.get(which, "").strip())
        file = self.cleaned_data.get(f"{which}_file")
        upload = None
        if file:
            upload = uploads.keep(self.user, file.name, uploads.content_of(file))
        elif not is_pasted and (key := self.cleaned_data.get(f"{which}_upload")):
            upload = Upload.objects.filter(owner=self.user, pk=key).first()
            if upload is None:
                self.add_error(None, f"The {which} list's file is no longer kept. Choose it again.")
        self.overwrite(**{f"{which}_upload": upload.pk if upload else ""})
        if upload:
            self.kept[which] = upload
        if file and is_pasted:
            raise InputError(
                f"For the {which} list there is both a paste and a file. Clear the paste to use the file."
            )

    def points(self, which: str) -> Points:
        text = self.cleaned_data[which]
        if not text.strip() and which not in self.kept:
            raise InputError(f"For the {which} list, give a paste or a file: one of the two.")
        content = bytes(self.kept[which].content) if which in self.kept else text.encode()
        return at(f"The {which} list", read_points, content, Hints())


def compare(request: Request) -> HttpResponse:
    form = CompareForm(posted(request), request.FILES or None, request.user)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        with form.reporting():
            data = form.cleaned_data
            first = form.points("first")
            second = form.points("second")
            edition = edition_of(data["system"])
            rows = edition.data["results"]["stations"] if edition else []
            lists, notes = match_lists(
                first,
                second,
                unit=Unit(data["unit"]) if data["unit"] else None,
                zone=find_zone(data["zone"]) if data["zone"] else None,
                system=edition.system if edition else None,
                kinds=(data["first_is"], data["second_is"]),
                tolerance=None if data["tolerance"] == "" else float(data["tolerance"]),
                stations_m={row["name"]: complex(row["northing_m"], row["easting_m"]) for row in rows},
            )
            diagnosis = diagnose(lists)
            context |= {
                "edition": edition,
                "lists": lists,
                "diagnosis": diagnosis,
                "notes": dict.fromkeys([*first.table.notes, *second.table.notes, *notes]),
                "rows": list(zip(lists.names[:50], diagnosis.differences[:50].tolist(), strict=True)),
            }
    return render(request, "tools/compare.html", context)

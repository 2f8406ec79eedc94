"""The page that starts a project: its name, its control, and what the county or the file proposes."""

import json
from collections.abc import Mapping
from typing import Any

from django import forms

from projects.accounts.models import User
from projects.forms.points import PointsForm
from projects.forms.project import SYSTEM_FIELDS, NewProjectForm
from projects.models import Project
from projects.zones.services import zone_named
from surveycalc.errors import InputError
from surveycalc.formats.table.points import Points
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.counties.table import find_counties
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.inputs import Settings, Station
from surveycalc.tasks.project.file_proposal import propose_from_file
from surveycalc.tasks.project.proposal import Given, Proposed, propose
from surveycalc.tasks.project.readings import Reading
from surveycalc.tasks.project.stations import read_stations

_PROPOSABLE = ("counties", *SYSTEM_FIELDS)
_SHORT_LIST = 6


def _reading_key(reading: Reading) -> str:
    return json.dumps({"counties": reading.county.label, "zone": reading.zone.label, "unit": reading.unit})


def _text_values(text: str) -> dict[str, str]:
    """Of a JSON object that a page sent back. Anything else in it is passed over."""
    try:
        values = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    pairs = values.items() if isinstance(values, dict) else ()
    return {name: value for name, value in pairs if name in _PROPOSABLE and isinstance(value, str)}


class StartForm(PointsForm, NewProjectForm):
    """Without control it is the plain form for a new project.

    With control, a value that is empty or still as it was `proposed` is proposed anew, and all else is the user's.
    """

    proposed = forms.CharField(widget=forms.HiddenInput, required=False)
    previewed_with = _PROPOSABLE

    def __init__(self, data: Any, files: Any, user: User, zone: Zone | None = None) -> None:
        super().__init__(data, files, user=user, use_required_attribute=False)
        if zone:
            self.initial = {"zone": zone.code, "unit": zone.unit, "method": "" if zone.state_plane else "ldp"}
        self.fields["text"].label = "Or paste the control"
        self.fields["text"].widget.attrs["rows"] = 5
        self.fields["file"].label = "Drop a file on this page, or choose one"
        self.reasons: dict[str, str] = {}
        self.explanation = ""
        self.question = ""
        self.choices: list[Reading] = []
        self.has_control = bool(data and (files or data.get("text", "").strip() or data.get("upload")))
        if self.has_control:
            for name in ("name", *SYSTEM_FIELDS):
                self.fields[name].required = False
            self._keep_only_the_users_values()

    def _keep_only_the_users_values(self) -> None:
        earlier = _text_values(self.data.get("proposed", ""))
        untouched = {name: "" for name, value in earlier.items() if self.data.get(name) == value}
        self.overwrite(proposed="", **untouched | _text_values(self.data.get("reading", "")))

    def _given(self) -> Given:
        values = {name: self.cleaned_data.get(name) or "" for name in SYSTEM_FIELDS}
        zone = values.pop("zone")
        return Given(
            find_counties(self.cleaned_data.get("counties", ())), find_zone(zone) if zone else None, **values
        )

    def _show(self, proposed: Mapping[str, Proposed]) -> None:
        earlier = _text_values(self.data.get("proposed", ""))
        values = {name: each.value for name, each in proposed.items()}
        self.overwrite(proposed=json.dumps(earlier | values), **values)
        self.reasons = {name: each.reason for name, each in proposed.items()}

    def fill_from_county(self) -> None:
        """Without JavaScript, what was left empty comes back with the county's proposal, to be sent again."""
        if self.has_control or not (self.is_bound and self.errors and self.cleaned_data.get("counties")):
            return
        proposal = propose(self._given())
        proposed = {name: each for name, each in proposal.proposed.items() if not self.data.get(name)}
        self._show(proposed)
        self.explanation = proposal.explanation if proposed else ""
        for name in proposed:
            del self.errors[name]

    def read_control(self) -> tuple[Points, list[Station]] | None:
        """Fill in what the file proposes, and read its stations. None while a `question` is open."""
        given = self._given()
        points = self.read("grid", given.zone or self._zone_of_county(given))
        familiar = set(
            Project.objects.filter(example="").order_by().values_list("zone", flat=True).distinct()
        )
        proposal = propose_from_file(points, given, familiar)
        self._show(proposal.values)
        for name, each in proposal.values.items():
            self.cleaned_data[name] = self.fields[name].clean(each.value)
        self.question = proposal.question
        self.choices = proposal.choices
        if lacking := [name for name in SYSTEM_FIELDS if not self.cleaned_data[name]]:
            points.checked()
            self.overwrite(previewed="")
            if not self.question:
                self.question = "The file does not say everything. Fill in what is marked."
                for name in lacking:
                    self.add_error(name, "Neither the file nor the county settles this.")
            return None
        # Again, since a datasheet may give a mark in several zones, and the preview is of these values.
        points = self.read("grid", find_zone(self.cleaned_data["zone"]))
        settings = self.settings
        name = self.file_name or "Pasted text"
        return points, read_stations(points, settings, settings.zone, Unit(settings.unit), name)

    @staticmethod
    def _zone_of_county(given: Given) -> Zone | None:
        label = propose(given).values.get("zone")
        return zone_named(label) if label else None

    @property
    def settings(self) -> Settings:
        return Settings.from_values({name: self.cleaned_data[name] for name in _PROPOSABLE})

    def require_name(self) -> None:
        if not self.cleaned_data["name"]:
            raise InputError("Give the project a name.")

    @property
    def choice_lists(self) -> dict[str, list[dict[str, str]]]:
        """The `likely` readings, and the `others`, which the page folds away."""
        rows = [
            {"key": _reading_key(each), "words": each.words, "doubt": each.doubt} for each in self.choices
        ]
        count = min(sum(not each.doubt for each in self.choices) or len(rows), _SHORT_LIST)
        return {"likely": rows[:count], "others": rows[count:]}

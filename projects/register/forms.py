from typing import Any

from django import forms
from django.utils import timezone

from projects.accounts.models import Office, User
from projects.forms.base import Form, ParsedField, VersionedForm
from projects.forms.fields import Suggesting, ZoneField, use_survey_fields
from projects.forms.points import PointsForm
from projects.models import UNITS
from projects.register.finding import usual_unit
from projects.register.models import (
    HEIGHT_FIELDS,
    POSITION_FIELDS,
    AzimuthMark,
    Height,
    LocalDatum,
    Monument,
    Position,
    Recovery,
)
from surveycalc.geodesy import datums
from surveycalc.geodesy.angles import parse_coordinate
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.spcs83 import usual_foot
from surveycalc.geodesy.units import Unit
from surveycalc.register.values import CONDITIONS, FACTS, KINDS, height_datum, parse_date


def _date_field(label: str = "Date", **options: Any) -> ParsedField:
    return ParsedField(
        parse_date,
        label=label,
        required=False,
        max_length=20,
        help_text="2024-06-30, 2024-06 or 2024.",
        **options,
    )


def _vertical_datum_field(*, required: bool) -> ParsedField:
    names = [*datums.VERTICAL_DATUMS, *LocalDatum.objects.values_list("name", flat=True)]
    return ParsedField(
        height_datum, label="Vertical datum", required=required, max_length=60, widget=Suggesting(names)
    )


def _angle_field(axis: Any, label: str, **options: Any) -> ParsedField:
    return ParsedField(
        lambda text: parse_coordinate(text, axis), label=label, required=False, max_length=60, **options
    )


def _photograph_field(*, required: bool) -> forms.FileField:
    return forms.FileField(
        label="Photograph",
        required=required,
        widget=forms.FileInput({"accept": "image/jpeg,image/png,image/webp"}),
    )


def _typed(names: tuple[str, ...]) -> list[str]:
    return [name for name in names if name != "provenance"]


def _usual_zone(monument: Monument | None = None) -> dict[str, str]:
    """The zone and unit of the monument's position, else of the register's latest."""
    position = monument.position if monument else None
    if position is None:
        position = Position.objects.filter(is_current=True).order_by("-pk").first()
    return {"zone": position.zone, "unit": position.unit} if position else {}


def _is_partly_filled(form: Form, names: list[str]) -> bool:
    filled = [name for name in names if form.cleaned_data[name] != ""]
    return 0 < len(filled) < len(names)


class SearchForm(Form):
    q = forms.CharField(label="Number, name, PID or any words", required=False, max_length=200)
    kind = forms.ChoiceField(required=False, choices={"": "Any", **KINDS, "archived": "Archived"})
    latitude = _angle_field("latitude", "Near latitude")
    longitude = _angle_field("longitude", "and longitude (west is negative)")

    def clean(self) -> None:
        if not self.errors and _is_partly_filled(self, ["latitude", "longitude"]):
            raise forms.ValidationError("Give both the latitude and the longitude.")


class MonumentForm(VersionedForm):
    def __init__(self, data: Any, monument: Monument | None) -> None:
        shown = monument or Monument()
        super().__init__(data, version=shown.version)
        self.add_fields(shown, [*FACTS, "archived"] if monument else FACTS)


class _ValueForm(VersionedForm):
    is_current = forms.BooleanField(
        label="This supersedes the current one",
        required=False,
        initial=True,
        help_text="Clear it to add an older value to the history.",
    )


class PositionForm(_ValueForm):
    far = forms.BooleanField(label="It is meant to be far from the current one", required=False)
    groups = {
        "Position: grid, or latitude and longitude": [
            "northing",
            "easting",
            "latitude",
            "longitude",
            "ellipsoid_height",
        ],
        "These values are in": ["zone", "unit", "datum"],
        "Published factors": ["scale_factor", "combined_factor"],
        "Source": ["source", "date", "unfit", "is_current", "far"],
    }

    def __init__(self, data: Any, monument: Monument) -> None:
        super().__init__(data, version=monument.version)
        self.add_fields(Position(**_usual_zone(monument)), _typed(POSITION_FIELDS))
        use_survey_fields(self)
        self.fields["datum"].widget = Suggesting([*datums.REALIZATIONS, "NAD 27"])
        self.fields["date"] = _date_field()


class HeightForm(_ValueForm):
    groups = {
        "Height": ["elevation", "unit", "vertical_datum", "geoid_height", "geoid_model"],
        "Source": ["source", "date", "remark", "is_current"],
    }

    def __init__(self, data: Any, monument: Monument) -> None:
        super().__init__(data, version=monument.version)
        self.add_fields(Height(unit=monument.height.unit if monument.height else ""), _typed(HEIGHT_FIELDS))
        use_survey_fields(self)
        self.fields["date"] = _date_field()
        self.fields["vertical_datum"] = _vertical_datum_field(required=True)


class AzimuthForm(VersionedForm):
    def __init__(self, data: Any, monument: Monument) -> None:
        super().__init__(data, version=monument.version)
        self.add_fields(
            AzimuthMark(zone=_usual_zone(monument).get("zone", "")), ["name", "grid_azimuth", "zone"]
        )
        use_survey_fields(self)


class PhotographForm(Form):
    photograph = _photograph_field(required=True)
    caption = forms.CharField(required=False, max_length=120)


class RecoveryForm(Form):
    condition = forms.ChoiceField(choices=CONDITIONS, widget=forms.RadioSelect)
    date = forms.DateField(
        label="Date of the visit",
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        input_formats=["%Y-%m-%d"],
    )
    photograph = _photograph_field(required=False)
    groups = {"": ["condition", "date", "who", "photograph", "note"]}

    def __init__(self, data: Any, files: Any, user: User) -> None:
        super().__init__(data, files, initial={"date": timezone.localdate()})
        self.add_fields(Recovery(who=user.name), ["who", "note"])


class ActionForm(VersionedForm):
    act = forms.RegexField(r"^[a-z-]+(:\d{1,18})?$", widget=forms.HiddenInput)


class ImportForm(PointsForm):
    zone = ZoneField(label="Zone, unless the file says", help_text="NAD 27's zones have EPSG codes.")
    unit = forms.ChoiceField(choices={"": "", **UNITS}, label="Unit, unless the file says", required=False)
    datum = ParsedField(
        datums.datum_name,
        label="Horizontal datum",
        required=False,
        max_length=60,
        help_text="Empty for the file's, else the zone's.",
        widget=Suggesting([*datums.REALIZATIONS, "NAD 27"]),
    )
    source = forms.CharField(required=False, max_length=200, help_text="Empty for the file's name.")
    date = _date_field("Date of the values")
    insist = forms.BooleanField(
        label="Supersede regardless",
        required=False,
        help_text="The file's values become current whatever their datum, date or distance. For mending a wrong import.",
    )
    groups = {
        "": ["text", "file", "zone", "unit", "datum", "vertical_datum", "source", "date", "decimal", "insist"]
    }
    previewed_with = ("zone", "unit", "datum", "vertical_datum")

    def __init__(self, data: Any, files: Any, user: User) -> None:
        super().__init__(data, files, user=user, initial={"zone": _usual_zone().get("zone")})
        self.fields["vertical_datum"] = _vertical_datum_field(required=False)


class EnterForm(Form):
    prefix_text = forms.CharField(
        label="Put before each name",
        required=False,
        max_length=30,
        help_text="Such as the project's number, to keep T-1 apart from other projects'.",
    )
    date = _date_field("Date of the values")


class LocalDatumForm(Form):
    datum = forms.ChoiceField(
        label="To get elevations on", choices={"": "", **{name: name for name in datums.VERTICAL_DATUMS}}
    )
    groups = {"": ["name", "offset", "datum"]}

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.add_fields(LocalDatum, ["name", "offset"])


_EDGE_FIELDS = ["south", "north", "west", "east"]
_CENTER_FIELDS = ["centre_latitude", "centre_longitude"]


class ManualForm(Form):
    title = forms.CharField(max_length=80)
    zone = ZoneField(label="Zone of the tables and maps", help_text="")
    unit = forms.ChoiceField(label="Unit of coordinates and elevations", choices=UNITS)
    since = _date_field("List the changes since")
    south = _angle_field("latitude", "South edge")
    north = _angle_field("latitude", "North edge")
    west = _angle_field("longitude", "West edge")
    east = _angle_field("longitude", "East edge")
    centre_latitude = _angle_field("latitude", "Latitude")
    centre_longitude = _angle_field("longitude", "Longitude")
    groups = {
        "": ["title", "zone", "unit", "since"],
        "Area: empty for the whole register": _EDGE_FIELDS,
        "The quadrants meet at: empty for the middle of the marks": _CENTER_FIELDS,
    }

    def __init__(self, data: Any, area: dict[str, Any]) -> None:
        title = f"{Office.get().name} Geodetic Control Manual"[-80:]
        initial = {"title": title, **_usual_zone(), "unit": usual_unit(), **area}
        if "zone" in initial and initial["unit"] is not Unit.METER:  # the zone's own foot, of the two
            initial["unit"] = usual_foot(find_zone(initial["zone"])) or initial["unit"]
        super().__init__(data, initial=initial)

    def clean(self) -> None:
        if self.errors:
            return
        if _is_partly_filled(self, _EDGE_FIELDS) or _is_partly_filled(self, _CENTER_FIELDS):
            raise forms.ValidationError(
                "Give all four edges or none, and both of the center's coordinates or neither."
            )

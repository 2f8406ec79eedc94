"""Projects, their control stations, and the log. Typed values are text, so that every digit is kept."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse

from surveycalc.geodesy.units import Unit
from surveycalc.ground import inputs
from surveycalc.ground.methods.registry import METHODS

TITLE_FIELDS = ("name", "number", "location")
SETTING_FIELDS = tuple(field.name for field in fields(inputs.Settings))
STATION_FIELDS = tuple(field.name for field in fields(inputs.Station))
FIELD_CHECK_FIELDS = tuple(field.name for field in fields(inputs.FieldCheck))
TRAVERSE_FIELDS = ("name", "unit", "surface", "radius", "standard", "notes")
UNITS = {unit.value: f"{unit.label[0].upper()}{unit.label[1:]} ({unit})" for unit in Unit}


def method_choices() -> list[tuple[str, str]]:
    return [(name, method.label) for name, method in METHODS.items()]


def _text(
    label: str | None = None, length: int = 60, help_text: str = "", default: str = ""
) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=length, blank=not default, default=default, help_text=help_text)


def _choice(label: str, choices: Mapping[str, str], default: str = "") -> "models.CharField[str, str]":
    return models.CharField(label, max_length=20, blank=not default, default=default, choices=choices)


class Status(models.TextChoices):
    DRAFT = "draft"
    CALCULATED = "calculated", "Awaiting check"
    CHECKED = "checked"
    RETURNED = "returned"


class Project(models.Model):
    name = models.CharField("project name", max_length=120)
    number = _text("project number", 40)
    location = _text(length=120, help_text="County or route, for the title block.")

    method = models.CharField(max_length=20, choices=method_choices)
    zone = models.TextField(help_text="An NGS code, a name, or EPSG:n.")
    unit = models.CharField("unit of the grid coordinates", max_length=4, choices=UNITS)
    datum = models.CharField("horizontal datum and realization", max_length=60)
    vertical_datum = models.CharField(max_length=60)
    geoid_height_m = _text(
        "geoid height (m)", help_text="For stations that have none. Negative in the lower 48 states."
    )
    geoid_model = _text(help_text="Such as GEOID18.")
    tolerance_ratio = models.PositiveIntegerField(
        "lines must be better than 1 in",
        default=40_000,
        validators=[MinValueValidator(1000), MaxValueValidator(1_000_000)],
    )
    field_tolerance = _text(
        "field checks must be within", help_text="With its unit, such as 0.15 usft.", default="0.05 m"
    )
    lines = models.JSONField("lines to check", default=list, blank=True)

    rule = _choice("rule", {"": "By the project's length", "short": "Short-project rule", "long": "1/6 rule"})
    reference = _text("Network Reference Station")
    begin = _text("beginning station")
    middle = _text("middle station")
    end = _text("end station")
    established_by = _text("monument established by", default="NCDOT")
    note_form = _choice(
        "wording", {"figure2": "Figure 2", "later": "Later form, with the elevation"}, "figure2"
    )
    tie_alignment = _text("alignment", 30, default="-L-")
    tie_station = _text(
        "alignment station", 30, "Such as 10+00. On one of the project's alignments it needs no coordinates."
    )
    tie_northing = _text("northing of that station")
    tie_easting = _text("easting of that station")
    tie_coordinates = _choice(
        "those coordinates are", {"ground": "Localized", "grid": "State Plane grid"}, "ground"
    )

    scale_from = _choice(
        "scale factor from",
        {"latitude": "The mean latitude", "stations": "The stations' scale factors"},
        "latitude",
    )
    height_from = _choice(
        "elevation factor from",
        {
            "": "What the stations have",
            "elevation": "Elevations and geoid heights",
            "ellipsoid": "Ellipsoid heights",
        },
    )
    survey_method = _choice("survey method", {"conventional": "Conventional", "rtk": "RTK"}, "conventional")
    limits = models.TextField(
        "project limits",
        blank=True,
        max_length=5000,
        help_text="Grid northing, easting on each line: the beginning first, the end last.",
    )
    reference_network = _text(default="WA-HARN")
    vertical_datum_reason = _text("reason for a vertical datum other than NAVD 88", 300)

    factor = _text()
    factor_direction = _choice(
        "the factor takes",
        {
            "ground_to_grid": "Ground to grid",
            "grid_to_ground": "Grid to ground",
        },
    )
    factor_source = _text("source of the factor", 200)
    origin = _choice(
        "scaled about", {"zero": "Grid 0, 0", "station": "A station", "point": "Typed grid coordinates"}
    )
    origin_station = _text()
    origin_northing = _text()
    origin_easting = _text()
    offset_northing = _text("added to northings")
    offset_easting = _text("added to eastings")
    offset_unit = _choice("unit of the offset", UNITS)
    ground_unit = _choice("ground unit", {"": "The grid's unit", **UNITS})
    recorded_note = models.TextField(blank=True)

    network = models.JSONField(
        default=dict, help_text="The choices for the least-squares adjustment, as typed."
    )

    results = models.JSONField(default=dict)
    combined_factor = models.CharField(
        max_length=70, blank=True, help_text="Ground to grid, copied from the results for lists."
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT, db_index=True)
    locked_revision = models.PositiveIntegerField(
        null=True, help_text="The checked revision whose factor is held."
    )
    unlock_reason = models.TextField(blank=True)
    example = models.CharField(max_length=40, blank=True, help_text="Which worked example this is.")
    imported_from = models.CharField(
        max_length=200, blank=True, help_text="The office, and who imported it when."
    )
    imported_through = models.PositiveIntegerField(
        default=0, help_text="The last revision that was signed there."
    )
    archived = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=0)
    saved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField(auto_now=True, db_index=True)

    class Meta:
        ordering = ["-saved_at"]
        indexes = [models.Index(fields=["archived", "saved_at"], name="project_list")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    def typed(self) -> dict[str, Any]:
        """Everything that people entered, as plain data."""
        return {
            "title": {field: getattr(self, field) for field in TITLE_FIELDS},
            "settings": {field: getattr(self, field) for field in SETTING_FIELDS},
            "stations": list(self.stations.values(*STATION_FIELDS)) if self.pk else [],
            "alignments": list(self.alignments.values("name", "source", "geometry")) if self.pk else [],
            "traverses": list(self.traverses.values(*TRAVERSE_FIELDS)) if self.pk else [],
            "observation_files": list(self.observation_files.values("name", "unit", "text"))
            if self.pk
            else [],
            "network": self.network,
            "study": Project.objects.filter(pk=self.pk).values_list("study__record", flat=True).first() or {},
            "field_checks": list(self.field_checks.values(*FIELD_CHECK_FIELDS)) if self.pk else [],
        }

    @property
    def settings(self) -> inputs.Settings:
        return inputs.Settings(**{field: getattr(self, field) for field in SETTING_FIELDS})


class Station(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="stations")
    name = models.CharField(max_length=inputs.LONGEST_NAME)
    zone = models.TextField(help_text="Of these coordinates and factors.")
    unit = models.CharField(max_length=4, choices=UNITS, help_text="A value may name its own: -33.0 m.")
    northing = _text("grid northing")
    easting = _text("grid easting")
    latitude = _text(help_text="36 06 45.123 N, or decimal degrees.")
    longitude = _text(help_text="80 47 10.456 W, or negative degrees.")
    elevation = _text()
    ellipsoid_height = _text()
    geoid_height = _text()
    scale_factor = _text("published scale factor")
    combined_factor = _text("published combined factor")
    datum = _text("horizontal datum and realization")
    vertical_datum = _text()
    geoid_model = _text()
    pid = _text("PID")
    description = _text(length=500)
    adjusted_by = _text(
        help_text="The traverse or network that it came from. Clear it to hold the station as control."
    )
    source = _text(length=500)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_station_a_name")]
        indexes = [models.Index(Upper(name), name=f"station_{name}") for name in ("name", "pid")]

    def __str__(self) -> str:
        return self.name


class Event(models.Model):
    """Who did what and when. Each change is [what, before, after]."""

    project = models.ForeignKey(Project, models.PROTECT, null=True, related_name="events")
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    actor_name = models.CharField(max_length=80)
    at = models.DateTimeField(auto_now_add=True)
    action = models.TextField()
    changes = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.action


class Upload(models.Model):
    """A file, kept for a day so that its preview and its use need only one upload."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


def projects_matching(search: str) -> models.QuerySet[Project]:
    """By part of the name, number or location, or by a station's whole name or PID."""
    wanted = Upper(models.Value(search))
    stations = Station.objects.alias(by_name=Upper("name"), by_pid=Upper("pid"))
    with_station = stations.filter(models.Q(by_name=wanted) | models.Q(by_pid=wanted)).values("project")
    text = (
        models.Q(name__icontains=search)
        | models.Q(number__icontains=search)
        | models.Q(location__icontains=search)
    )
    return Project.objects.filter(text | models.Q(pk__in=with_station))

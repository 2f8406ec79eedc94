"""Projects, their control stations, and the log. Typed values are text, so that every digit is kept."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse

from surveycalc.geodesy.units import UNIT_CHOICES
from surveycalc.ground import inputs
from surveycalc.ground.methods.method import Setting
from surveycalc.ground.methods.registry import METHODS, all_settings

TITLE_FIELDS = ("name", "number", "location")
STATION_FIELDS = tuple(field.name for field in fields(inputs.Station))
FIELD_CHECK_FIELDS = tuple(field.name for field in fields(inputs.FieldCheck))
TRAVERSE_FIELDS = ("name", "unit", "surface", "radius", "standard", "notes")
UNITS = UNIT_CHOICES


def method_choices() -> list[tuple[str, str]]:
    return [(name, method.label) for name, method in METHODS.items()]


def _text(
    label: str | None = None, length: int = 60, help_text: str = "", default: str = ""
) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=length, blank=not default, default=default, help_text=help_text)


def setting_field(setting: Setting) -> "models.Field[str, str]":
    """A method's setting as a model field, which also gives its label and its form field."""
    field: models.Field[str, str]
    if setting.multiline:
        field = models.TextField(
            setting.label or None, blank=True, max_length=setting.longest, help_text=setting.help
        )
    else:
        field = models.CharField(
            setting.label or None,
            max_length=20 if setting.choices else setting.longest,
            blank=not setting.default,
            default=setting.default,
            choices=setting.choices or None,
            help_text=setting.help,
        )
    field.set_attributes_from_name(setting.name)
    return field


def _column(name: str) -> "models.Field[str, str]":
    return setting_field(all_settings()[name])


class Status(models.TextChoices):
    DRAFT = "draft"
    CALCULATED = "calculated", "Awaiting check"
    CHECKED = "checked"
    RETURNED = "returned"
    ISSUED = "issued", "No second check"


class Project(models.Model):
    name = models.CharField("project name", max_length=120)
    number = _text("project number", 40)
    location = _text(length=120, help_text="Route or town, for the title block.")
    counties = models.JSONField("county", default=list, blank=True)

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

    rule = _column("rule")
    reference = _column("reference")
    begin = _column("begin")
    middle = _column("middle")
    end = _column("end")
    established_by = _column("established_by")
    note_form = _column("note_form")
    tie_alignment = _column("tie_alignment")
    tie_station = _column("tie_station")
    tie_northing = _column("tie_northing")
    tie_easting = _column("tie_easting")
    tie_coordinates = _column("tie_coordinates")

    scale_from = _column("scale_from")
    height_from = _column("height_from")
    survey_method = _column("survey_method")
    limits = _column("limits")
    reference_network = _column("reference_network")
    vertical_datum_reason = _column("vertical_datum_reason")

    factor = _column("factor")
    factor_direction = _column("factor_direction")
    factor_source = _column("factor_source")
    origin = _column("origin")
    origin_station = _column("origin_station")
    origin_northing = _column("origin_northing")
    origin_easting = _column("origin_easting")
    offset_northing = _column("offset_northing")
    offset_easting = _column("offset_easting")
    offset_unit = _column("offset_unit")
    ground_unit = _column("ground_unit")
    recorded_note = models.TextField(blank=True)
    extra_settings = models.JSONField(
        default=dict, help_text="The settings of methods that have no column here."
    )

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

        def rows(relation: str, names: Sequence[str]) -> list[dict[str, Any]]:
            return list(getattr(self, relation).values(*names)) if self.pk else []

        return {
            "title": {field: getattr(self, field) for field in TITLE_FIELDS},
            "settings": self.setting_values,
            "stations": rows("stations", STATION_FIELDS),
            "alignments": rows("alignments", ("name", "source", "geometry")),
            "traverses": rows("traverses", TRAVERSE_FIELDS),
            "observation_files": rows("observation_files", ("name", "unit", "text")),
            "network": self.network,
            "study": Project.objects.filter(pk=self.pk).values_list("study__record", flat=True).first() or {},
            "field_checks": rows("field_checks", FIELD_CHECK_FIELDS),
        }

    @property
    def setting_values(self) -> dict[str, Any]:
        """A method's extra settings are among them, at their defaults until they are set."""
        method = METHODS.get(self.method)
        defaults = method.defaults if method else {}
        columns = {name: getattr(self, name) for name in inputs.COMMON_SETTINGS}
        return {**defaults, **self.extra_settings, **columns}

    @property
    def settings(self) -> inputs.Settings:
        return inputs.Settings.from_values(self.setting_values)

    def set_values(self, values: Mapping[str, Any]) -> None:
        """Set the title and the settings, wherever each is stored."""
        for name, value in values.items():
            if name in TITLE_FIELDS or name in inputs.COMMON_SETTINGS:
                setattr(self, name, value)
            elif name in all_settings():
                self.extra_settings = {**self.extra_settings, name: value}
            else:
                raise KeyError(f"No method declares the setting {name}.")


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
    provenance = models.JSONField(default=dict, blank=True)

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

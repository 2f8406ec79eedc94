"""Monuments. A position, height or report is never changed: a new one supersedes it."""

import re
from dataclasses import fields
from functools import cached_property
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse

from projects.models import UNITS, Station
from surveycalc.geodesy.angles import parse_coordinate
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_family
from surveycalc.register.placing import Azimuths, azimuths
from surveycalc.register.values import CONDITIONS, KINDS, LONGEST, HeightValues, Placed, PositionValues

POSITION_FIELDS = tuple(field.name for field in fields(PositionValues))
HEIGHT_FIELDS = tuple(field.name for field in fields(HeightValues))
UNCHECKED_SOURCE = "not checked"
"""Stored in the source of a value from an unchecked project. Old rows are recognized by it, so it cannot change."""
CREATED_ACTION = "Created"
ADDED_ACTION = "Added from"
"""How the log's entry for a new monument starts. Stored entries are recognized by these, so they cannot change."""
_DATE_HELP = "2024-06-30, 2024-06 or 2024."


def _text(label: str | None = None, length: int = 120, help_text: str = "") -> "models.CharField[str, str]":
    return models.CharField(label, max_length=length, blank=True, help_text=help_text)


class Monument(models.Model):
    number = models.CharField(max_length=LONGEST["number"])
    name = _text(length=LONGEST["name"])
    pid = _text("PID", LONGEST["pid"])
    kind = models.CharField(max_length=LONGEST["kind"], choices=KINDS)
    order = _text(length=LONGEST["order"])
    established_by = _text(length=LONGEST["established_by"])
    description = models.TextField(blank=True, max_length=LONGEST["description"])
    to_reach = models.TextField(blank=True, max_length=LONGEST["to_reach"])
    archived = models.BooleanField(
        default=False, help_text="For a mark entered by mistake. It leaves the lists and the manual."
    )
    version = models.PositiveIntegerField(default=1)

    # Derived, so that 100,000 monuments are searched and mapped from one table.
    key = models.CharField(max_length=200, unique=True)
    sort_key = models.TextField(db_index=True)
    words = models.TextField()
    latitude = models.FloatField(
        null=True, help_text="On NAD 83, for mapping; none while it is known only on another datum."
    )
    longitude = models.FloatField(null=True)
    condition = models.CharField(max_length=20, choices=CONDITIONS, blank=True)
    visited = models.CharField(max_length=10, blank=True)

    class Meta:
        ordering = ["sort_key"]
        indexes = [
            models.Index(
                fields=["latitude", "longitude", "archived", "kind", "condition"], name="monument_place"
            ),
            models.Index(fields=["visited", "sort_key"], name="monument_visit"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["pid"], condition=~Q(pid=""), name="one_monument_a_pid")
        ]

    def __str__(self) -> str:
        return f"{self.number} {self.name}" if self.name and self.name != self.number else self.number

    def get_absolute_url(self) -> str:
        return reverse("monument", args=[self.pk])

    def derive_keys(self) -> None:
        self.key = self.number.casefold()
        self.sort_key = re.sub(r"\d+", lambda digits: digits[0].zfill(12), self.key)
        texts = self.number, self.name, self.pid, self.established_by, self.description, self.to_reach
        self.words = " ".join(" ".join(texts).casefold().split())

    @property
    def designation(self) -> str:
        """What a project calls it: its number, or for an NGS mark its name."""
        return self.name if self.name and self.number == self.pid else self.number

    @cached_property
    def position(self) -> "Position | None":
        return next((position for position in self.positions.all() if position.is_current), None)

    @cached_property
    def height(self) -> "Height | None":
        return next((height for height in self.heights.all() if height.is_current), None)


class _Value(models.Model):
    """What a position and a height have in common."""

    noun: ClassVar[str]

    unit = models.CharField(max_length=4, choices=UNITS)
    source = models.CharField(max_length=200)
    date = _text(length=10, help_text=_DATE_HELP)
    digest = models.CharField(max_length=32, db_index=True)
    is_current = models.BooleanField(default=False)
    grid = _text(help_text="The grid that converted it from an old datum, for mapping only.")
    provenance = models.JSONField(default=dict, editable=False)
    entered_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True
        ordering = ["-is_current", "-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["monument"], condition=Q(is_current=True), name="one_current_%(class)s"
            ),
            models.CheckConstraint(
                condition=Q(grid="") | Q(is_current=False), name="converted_%(class)s_is_not_current"
            ),
        ]

    @property
    def is_from_unchecked_project(self) -> bool:
        return UNCHECKED_SOURCE in self.source


class Position(_Value):
    noun = "position"
    monument = models.ForeignKey(Monument, models.PROTECT, related_name="positions")
    zone = models.TextField(help_text="An NGS code, a name, or EPSG:n. NAD 27's zones have EPSG codes.")
    datum = models.CharField("horizontal datum and realization", max_length=120)
    northing = _text("grid northing")
    easting = _text("grid easting")
    latitude = _text(help_text="39 06 45.123 N, or decimal degrees.")
    longitude = _text(help_text="84 31 10.456 W, or negative degrees.")
    ellipsoid_height = _text()
    scale_factor = _text("published scale factor")
    combined_factor = _text("published combined factor")
    unfit = _text(
        "why it is unfit for control", help_text="Such as scaled position. Empty for a surveyed one."
    )
    north_degrees = models.FloatField(help_text="On its own datum.")
    east_degrees = models.FloatField()
    converted_from = models.ForeignKey("self", models.PROTECT, null=True, related_name="conversions")

    def __str__(self) -> str:
        return self.values.words

    @property
    def values(self) -> PositionValues:
        return PositionValues(**{name: getattr(self, name) for name in POSITION_FIELDS})

    @property
    def placed(self) -> Placed:
        return Placed(self.values, self.north_degrees, self.east_degrees)

    @property
    def geographic(self) -> tuple[float, float]:
        """As published, where it was."""
        if not self.latitude:
            return self.north_degrees, self.east_degrees
        return parse_coordinate(self.latitude, "latitude"), parse_coordinate(self.longitude, "longitude")

    @property
    def is_nad83(self) -> bool:
        return datum_family(self.datum) == "NAD 83"

    @property
    def zone_label(self) -> str:
        return find_zone(self.zone).label


class Height(_Value):
    noun = "height"
    monument = models.ForeignKey(Monument, models.PROTECT, related_name="heights")
    elevation = models.CharField(max_length=120)
    vertical_datum = _text()
    geoid_height = _text()
    geoid_model = _text()
    remark = _text(help_text="What lessens it, such as scaled from a map.")

    def __str__(self) -> str:
        return self.values.words

    @property
    def values(self) -> HeightValues:
        return HeightValues(**{name: getattr(self, name) for name in HEIGHT_FIELDS})


class AzimuthMark(models.Model):
    monument = models.ForeignKey(Monument, models.PROTECT, related_name="azimuth_marks")
    name = models.CharField("azimuth mark", max_length=60, help_text="Its number or name.")
    grid_azimuth = models.CharField(max_length=60, help_text="From north: 35 55 03.")
    zone = models.TextField(help_text="Of that grid.")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["monument", "name"], name="one_azimuth_a_mark")]

    def __str__(self) -> str:
        return f"{self.name}, {self.grid_azimuth}"

    @property
    def zone_label(self) -> str:
        return find_zone(self.zone).label

    @cached_property
    def azimuths(self) -> Azimuths:
        """The convergence needs a position on the zone's own datum."""
        zone = find_zone(self.zone)
        for position in self.monument.positions.all():
            if datum_family(position.datum) == datum_family(zone.datum) and not position.grid:
                return azimuths(self.grid_azimuth, zone, position.placed)
        return azimuths(self.grid_azimuth, zone, None)


class Recovery(models.Model):
    monument = models.ForeignKey(Monument, models.PROTECT, related_name="recoveries")
    date = models.CharField(max_length=10)
    who = models.CharField("recovered by", max_length=120)
    condition = models.CharField(max_length=20, choices=CONDITIONS)
    note = models.TextField(blank=True, max_length=2000)

    class Meta:
        ordering = ["-date", "-pk"]

    def __str__(self) -> str:
        return f"{self.get_condition_display()}, {self.date}, {self.who}"


class Photograph(models.Model):
    monument = models.ForeignKey(Monument, models.PROTECT, related_name="photographs")
    recovery = models.ForeignKey(Recovery, models.PROTECT, null=True, related_name="photographs")
    caption = _text()
    archived = models.BooleanField(default=False)
    jpeg = models.BinaryField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.caption


class Entry(models.Model):
    """The register's log. Each change is [what, before, after]."""

    monument = models.ForeignKey(Monument, models.PROTECT, related_name="entries")
    actor_name = models.CharField(max_length=80)
    at = models.DateTimeField(auto_now_add=True, db_index=True)
    action = models.TextField()
    changes = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.action

    @property
    def is_addition(self) -> bool:
        return self.action.startswith((ADDED_ACTION, CREATED_ACTION))


class Use(models.Model):
    """The values that a project's station shares with a monument."""

    station = models.OneToOneField(Station, models.CASCADE, related_name="use")
    position = models.ForeignKey(Position, models.PROTECT, related_name="uses")
    height = models.ForeignKey(Height, models.PROTECT, null=True, related_name="+")
    offset = _text(length=200, help_text="The local datum's definition that the height was copied with.")
    is_origin = models.BooleanField(
        default=False, help_text="Whether the values went from the station to the register."
    )

    def __str__(self) -> str:
        return str(self.station)


class LocalDatum(models.Model):
    name = models.CharField(max_length=60, unique=True, help_text="Such as Old city datum.")
    offset = models.CharField(
        "add to its elevations", max_length=60, help_text="With its unit, such as 431.29 usft."
    )
    datum = models.CharField("to get elevations on", max_length=60)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return f"{self.name} + {self.offset} = {self.datum}".replace("+ -", "− ")


class Manual(models.Model):
    """A control manual, from the request for it to its PDF."""

    choices = models.JSONField()
    asked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(
        max_length=10, default="building", choices={s: s.capitalize() for s in ("building", "done", "failed")}
    )
    attempt = models.PositiveIntegerField(default=0)
    beat_at = models.DateTimeField(null=True, help_text="When its builder last showed that it was alive.")
    percent = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    sheets = models.PositiveIntegerField(default=0)
    pdf = models.BinaryField(default=b"")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.choices["title"])

    def get_absolute_url(self) -> str:
        return reverse("manual", args=[self.pk])

from django.db import models

from projects.models import Project
from surveycalc.alignment import model


class Alignment(models.Model):
    """A horizontal alignment in the project's ground coordinates."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="alignments")
    name = models.CharField(max_length=30)
    source = models.TextField(help_text="The text as it was typed, or the LandXML file that it came from.")
    is_typed = models.BooleanField()
    geometry = models.JSONField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_alignment_a_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def built(self) -> model.Alignment:
        return model.Alignment.from_record(self.name, self.geometry)


class FieldCheck(models.Model):
    """Each coordinate is text with its unit after it."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="field_checks")
    name = models.CharField("point", max_length=60)
    ground_northing = models.CharField(max_length=60, blank=True, help_text="Empty for a control station.")
    ground_easting = models.CharField(max_length=60, blank=True)
    grid_northing = models.CharField("GNSS grid northing", max_length=60)
    grid_easting = models.CharField("GNSS grid easting", max_length=60)
    remark = models.CharField(max_length=120, blank=True, help_text="Date, receiver, or who observed it.")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

from django.db import models

from projects.models import UNITS, Project

SURFACES = {
    "mean": "The grid, with the control's mean scale",
    "lines": "The grid, with each line's 1-4-1 scale",
    "ground": "The project's ground system",
}


class Traverse(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="traverses")
    name = models.CharField(max_length=40)
    unit = models.CharField("unit of the notes", max_length=4, choices=UNITS)
    surface = models.CharField("work on", max_length=10, choices=SURFACES, default="mean")
    radius = models.CharField(
        "earth's radius", max_length=30, blank=True, help_text="Empty for the Gaussian mean radius."
    )
    standard = models.CharField("closure standard", max_length=100)
    notes = models.TextField("field notes")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_traverse_a_name")]

    def __str__(self) -> str:
        return self.name


class ObservationFile(models.Model):
    """A STAR*NET or raw file whose observations join the network."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="observation_files")
    name = models.CharField(max_length=255)
    unit = models.CharField(max_length=4, choices=UNITS)
    text = models.TextField()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "name"], name="one_observation_file_a_name")
        ]

    def __str__(self) -> str:
        return self.name

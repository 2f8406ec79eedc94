from django.conf import settings
from django.db import models

from projects.models import Project


class TerrainModel(models.Model):
    """An uploaded GeoTIFF, kept so that any project can be studied on it."""

    name = models.CharField(max_length=255)
    content = models.BinaryField()
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64, unique=True)
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name


class Study(models.Model):
    """A project's area and the heights over it. They are copied from the terrain model, and so outlast it."""

    project = models.OneToOneField(Project, models.PROTECT, related_name="study")
    record = models.JSONField(help_text="See surveycalc.ground.study.Study.")

    def __str__(self) -> str:
        return f"Study of {self.project}"

from django.conf import settings
from django.db import models


class OfficeZone(models.Model):
    """A zone that the office added. A project holds the definition itself, so retiring one changes no project."""

    name = models.CharField(max_length=200)
    definition = models.TextField(help_text="WKT on one line: the zone's code wherever it is used.")
    retired = models.BooleanField(default=False)
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return f"{self.name} (office zone {self.pk})"

from django.db import models
from django.db.models import Q
from django.urls import reverse

from projects.review.models import Revision


class Link(models.Model):
    """An address at which anyone can open one checked or issued revision. Once withdrawn, it never works again."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="links")
    token = models.CharField(max_length=43, unique=True)
    withdrawn = models.BooleanField(default=False)
    minute = models.PositiveBigIntegerField(default=0, help_text="The minute that `requests` counts.")
    requests = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["revision"], condition=Q(withdrawn=False), name="one_link_a_revision"
            )
        ]

    def __str__(self) -> str:
        return f"Link to {self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("shared", args=[self.token])

import hashlib
import json
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from projects.models import Project


class State(models.TextChoices):
    CALCULATED = "calculated", "Awaiting check"
    CHECKED = "checked"
    RETURNED = "returned"
    WITHDRAWN = "withdrawn"
    ISSUED = "issued", "No second check"


FINAL = (State.CHECKED, State.ISSUED)
"""A revision in these states locks the factor, has its PDFs stored, and supersedes the earlier ones."""


class DamagedRecord(Exception):
    """A stored revision or PDF no longer has the hash it was stored with."""


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Revision(models.Model):
    """A project as its calculator signed it, and the one decision on it.

    A database trigger refuses any change to the content, and any change at all once it is decided.
    """

    project = models.ForeignKey(Project, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    content = models.TextField(help_text="JSON, kept as text so that its hash holds in any database.")
    sha256 = models.CharField(max_length=64, db_index=True)
    calculated_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    calculated_at = models.DateTimeField()
    asked = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The checker whom the calculator named. Others may check it too.",
    )
    state = models.CharField(max_length=20, choices=State, default=State.CALCULATED, db_index=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    decision = models.JSONField(
        default=dict, help_text="The checker's name, licence, date, remark and own factor, as text."
    )

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="one_revision_a_number"),
            models.UniqueConstraint(
                fields=["project"], condition=Q(state="calculated"), name="one_revision_awaits_check"
            ),
            models.CheckConstraint(
                condition=~Q(decided_by=F("calculated_by")), name="checker_is_not_calculator"
            ),
            models.CheckConstraint(
                condition=Q(
                    state__in=["checked", "returned"], decided_by__isnull=False, decided_at__isnull=False
                )
                | Q(state__in=["calculated", "withdrawn"], decided_by__isnull=True)
                | Q(state="issued", decided_by__isnull=True, decided_at__isnull=False),
                name="a_decision_has_its_checker",
            ),
        ]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.project_id, self.number])

    @cached_property
    def data(self) -> dict[str, Any]:
        if sha256(self.content.encode()) != self.sha256:
            raise DamagedRecord(f"Revision {self.number} of {self.project} does not match its fingerprint.")
        data: dict[str, Any] = json.loads(self.content)
        return data

    @property
    def is_imported(self) -> bool:
        return self.number <= self.project.imported_through

    @property
    def is_final(self) -> bool:
        return self.state in FINAL

    @property
    def fingerprint(self) -> str:
        return "-".join(self.sha256[start : start + 4] for start in range(0, 16, 4)).upper()

    @cached_property
    def superseded_by(self) -> "Revision | None":
        return self.project.revisions.filter(state__in=FINAL, number__gt=self.number).defer("content").first()


class Comment(models.Model):
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="comments")
    station = models.CharField(max_length=60, blank=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    author_name = models.CharField(max_length=80)
    at = models.DateTimeField(auto_now_add=True)
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


def awaiting_check() -> models.QuerySet[Revision]:
    waiting = Revision.objects.filter(state=State.CALCULATED, project__archived=False)
    return (
        waiting.select_related("project", "calculated_by", "asked")
        .defer("content", "project__results")
        .order_by("calculated_at")
    )

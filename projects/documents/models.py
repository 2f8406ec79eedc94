from django.db import models

from projects.review.models import Revision


class CheckedPdf(models.Model):
    """A checked revision's sheet as first rendered. Two renders differ in bytes, so this one is kept forever."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="pdfs")
    sheet = models.CharField(max_length=40)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64, db_index=True)
    made_later_at = models.DateTimeField(
        null=True, help_text="For a sheet that was not stored when its revision was checked or issued."
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "sheet"], name="one_pdf_a_sheet")]

    def __str__(self) -> str:
        return self.sheet

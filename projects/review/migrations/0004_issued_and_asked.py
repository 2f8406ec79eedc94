from importlib import import_module

import django.db.models.deletion
from django.apps.registry import Apps
from django.conf import settings
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def freeze_again(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    """SQLite rebuilds the table to change a constraint, which drops its trigger."""
    import_module("projects.review.migrations.0002_frozen_revisions").create(apps, editor)


class Migration(migrations.Migration):
    dependencies = [
        ("review", "0003_frozen_on_postgresql"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="revision",
            name="a_decision_has_its_checker",
        ),
        migrations.AddField(
            model_name="revision",
            name="asked",
            field=models.ForeignKey(
                help_text="The checker whom the calculator named. Others may check it too.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AlterField(
            model_name="revision",
            name="state",
            field=models.CharField(
                choices=[
                    ("calculated", "Awaiting check"),
                    ("checked", "Checked"),
                    ("returned", "Returned"),
                    ("withdrawn", "Withdrawn"),
                    ("issued", "No second check"),
                ],
                db_index=True,
                default="calculated",
                max_length=20,
            ),
        ),
        migrations.AddConstraint(
            model_name="revision",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("decided_at__isnull", False),
                        ("decided_by__isnull", False),
                        ("state__in", ["checked", "returned"]),
                    ),
                    models.Q(("decided_by__isnull", True), ("state__in", ["calculated", "withdrawn"])),
                    models.Q(
                        ("decided_at__isnull", False), ("decided_by__isnull", True), ("state", "issued")
                    ),
                    _connector="OR",
                ),
                name="a_decision_has_its_checker",
            ),
        ),
        migrations.RunPython(freeze_again),
    ]

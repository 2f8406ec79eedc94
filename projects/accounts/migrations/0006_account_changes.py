import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0005_us_spelling"),
    ]

    operations = [
        migrations.AddField(
            model_name="office",
            name="may_issue_alone",
            field=models.BooleanField(
                default=False,
                help_text="For an office with one surveyor. It locks the factor, and every sheet says that it had no second check.",
                verbose_name="let a calculator issue a revision without a second check",
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="access_epoch",
            field=models.PositiveIntegerField(
                default=0,
                editable=False,
                help_text="Raising it ends the account's sessions and mailed links.",
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="must_change_password",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.CreateModel(
            name="AccountChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("made", "Made"),
                            ("password", "Password"),
                            ("email", "Email"),
                            ("license", "License"),
                        ],
                        max_length=20,
                    ),
                ),
                ("by_name", models.CharField(blank=True, max_length=80)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "used_at",
                    models.DateTimeField(
                        help_text="When the reset password, or a link to the changed address, set a new password.",
                        null=True,
                    ),
                ),
                ("former_license", models.CharField(blank=True, max_length=60)),
                (
                    "by",
                    models.ForeignKey(
                        help_text="Null for the server's command line.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="account_changes",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0009_extra_settings"),
    ]

    operations = [
        migrations.AddField(
            model_name="station",
            name="provenance",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AlterField(
            model_name="project",
            name="established_by",
            field=models.CharField(
                blank=True,
                default="",
                help_text="Such as NCDOT or NCGS. If empty, the note gives what the station's source states.",
                max_length=60,
                verbose_name="monument established by",
            ),
        ),
        migrations.AlterField(
            model_name="project",
            name="reference_network",
            field=models.CharField(
                blank=True,
                default="",
                help_text="The network that the control is tied to, such as WA-HARN. The note names it.",
                max_length=60,
            ),
        ),
        migrations.AlterField(
            model_name="project",
            name="survey_method",
            field=models.CharField(
                blank=True,
                choices=[("", "Not stated"), ("conventional", "Conventional"), ("rtk", "RTK")],
                default="",
                max_length=20,
                verbose_name="survey method",
            ),
        ),
        migrations.AlterField(
            model_name="project",
            name="tie_alignment",
            field=models.CharField(
                blank=True, default="", help_text="Such as -L-.", max_length=30, verbose_name="alignment"
            ),
        ),
    ]

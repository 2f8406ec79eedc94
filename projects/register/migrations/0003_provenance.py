from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0002_us_spelling"),
    ]

    operations = [
        migrations.AddField(
            model_name="height",
            name="provenance",
            field=models.JSONField(default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="position",
            name="provenance",
            field=models.JSONField(default=dict, editable=False),
        ),
    ]

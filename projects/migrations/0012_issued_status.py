from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0011_counties"),
    ]

    operations = [
        migrations.AlterField(
            model_name="project",
            name="status",
            field=models.CharField(
                choices=[
                    ("draft", "Draft"),
                    ("calculated", "Awaiting check"),
                    ("checked", "Checked"),
                    ("returned", "Returned"),
                    ("issued", "No second check"),
                ],
                db_index=True,
                default="draft",
                max_length=20,
            ),
        ),
    ]

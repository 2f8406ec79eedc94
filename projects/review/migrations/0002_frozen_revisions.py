"""Have the database refuse changes to a signed revision.

SQLite drops a table's triggers when a migration rebuilds it, so such a migration must create this one again.
"""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

TRIGGER = """
CREATE TRIGGER revision_is_frozen BEFORE UPDATE ON review_revision
WHEN OLD.state != 'calculated'
  OR NEW.content != OLD.content OR NEW.sha256 != OLD.sha256
  OR NEW.project_id != OLD.project_id OR NEW.number != OLD.number
  OR NEW.calculated_by_id != OLD.calculated_by_id OR NEW.calculated_at != OLD.calculated_at
BEGIN SELECT RAISE(ABORT, 'A signed revision cannot be changed.'); END
"""


def create(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor == "sqlite":
        editor.execute(TRIGGER)


class Migration(migrations.Migration):
    dependencies = [("review", "0001_initial")]
    operations = [migrations.RunPython(create)]

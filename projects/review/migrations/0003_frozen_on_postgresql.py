"""Have PostgreSQL refuse changes to a signed revision, as SQLite does."""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

FUNCTION = """
CREATE FUNCTION refuse_revision_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN RAISE integrity_constraint_violation USING MESSAGE = 'A signed revision cannot be changed.'; END $$
"""
TRIGGER = """
CREATE TRIGGER revision_is_frozen BEFORE UPDATE ON review_revision FOR EACH ROW
WHEN (OLD.state != 'calculated'
  OR NEW.content != OLD.content OR NEW.sha256 != OLD.sha256
  OR NEW.project_id != OLD.project_id OR NEW.number != OLD.number
  OR NEW.calculated_by_id != OLD.calculated_by_id OR NEW.calculated_at != OLD.calculated_at)
EXECUTE FUNCTION refuse_revision_change()
"""


def create(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute(FUNCTION)
        editor.execute(TRIGGER)


class Migration(migrations.Migration):
    dependencies = [("review", "0002_frozen_revisions")]
    operations = [migrations.RunPython(create)]

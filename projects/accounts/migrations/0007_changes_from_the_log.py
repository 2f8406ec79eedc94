"""Take the accounts' earlier changes from the log, so that a reset just before an upgrade still shows."""

from typing import Any

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def _kind_and_name(event: Any) -> tuple[str, str]:
    after = {what: new for what, _, new in event.changes}
    for kind, start, applies in (
        ("made", "Added ", "Username" in after),
        ("password", "Set the password of ", True),
        ("email", "Changed the account of ", bool(after.get("Email"))),
    ):
        if applies and event.action.startswith(start):
            return kind, event.action.removeprefix(start)
    return "", ""


def fill(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    database = editor.connection.alias
    people = list(apps.get_model("accounts", "User").objects.using(database))
    changes = apps.get_model("accounts", "AccountChange").objects.using(database)
    for event in (
        apps.get_model("projects", "Event").objects.using(database).filter(project=None).order_by("pk")
    ):
        kind, name = _kind_and_name(event)
        # The log has only the name. Where two people share it, say nothing rather than guess.
        named = [person for person in people if person.name == name]
        if kind and len(named) == 1 and (kind == "email" or named[0].pk != event.actor_id):
            changes.create(
                person_id=named[0].pk, kind=kind, by_id=event.actor_id, by_name=event.actor_name, at=event.at
            )


class Migration(migrations.Migration):
    dependencies = [("accounts", "0006_account_changes"), ("projects", "0001_initial")]
    operations = [migrations.RunPython(fill)]

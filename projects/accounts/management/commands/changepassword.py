"""Django's command, which here also leaves a record."""

import getpass
from typing import Any

from django.contrib.auth.management.commands import changepassword

from projects.accounts.models import User
from projects.accounts.services import note_password_set_on_server


class Command(changepassword.Command):
    def handle(self, *arguments: Any, **options: Any) -> str | None:
        answer = super().handle(*arguments, **options)
        note_password_set_on_server(User.objects.get(username=options["username"] or getpass.getuser()))
        return answer

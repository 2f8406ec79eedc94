from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from projects.register.building import build_manual


class Command(BaseCommand):
    help = "Internal: the server runs this to build a control manual."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("manual", type=int)
        parser.add_argument("attempt", type=int)

    def handle(self, *arguments: Any, **options: Any) -> None:
        build_manual(options["manual"], options["attempt"])

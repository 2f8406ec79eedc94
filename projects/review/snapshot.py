"""The content of a revision: all that its documents print. docs/formats.md describes it."""

import platform
from importlib.metadata import version
from typing import Any
from zoneinfo import ZoneInfo

from django.utils import timezone

from projects.accounts.models import Office, User
from projects.changes import input_changes, station_moves, system_changes
from projects.models import Project
from projects.review.editors import editors_record
from projects.review.models import FINAL, State
from surveycalc.geodesy.proj import VERSIONS
from surveycalc.version import __version__

FORMAT = 1


def signature(person: User) -> dict[str, str]:
    today = timezone.localdate(timezone=ZoneInfo(Office.get().time_zone))
    return {
        "name": person.name,
        "initials": person.initials,
        "licence": person.licence,
        "date": today.isoformat(),
    }


def snapshot(project: Project) -> dict[str, Any]:
    """The project as it stands, unsigned."""
    office = Office.get()
    typed = project.typed()
    data = {
        "format": FORMAT,
        "kind": "datum",
        "example": bool(project.example),
        "office": {"name": office.name, "address": office.address, "logo": office.logo_uri},
        **typed,
        "results": project.results,
        "held_from": project.locked_revision,
        "unlock_reason": project.unlock_reason,
        "has_plan_sheet": True,
        "edited_by": editors_record(project),
        "software": {
            "surveycalc": __version__,
            "Python": platform.python_version(),
            "NumPy": version("numpy"),
            **VERSIONS,
        },
    }
    if last := project.revisions.first():
        changes = [*system_changes(last.data["results"], project.results), *input_changes(last.data, typed)]
        data["since_last"] = {"number": last.number, "changes": changes}
    if project.revisions.filter(number=project.locked_revision or 0, state=State.ISSUED).exists():
        data["held_without_check"] = True
    current = project.revisions.filter(state__in=FINAL).first() if "system" in project.results else None
    if current:
        moves = station_moves(current.data["results"], project.results)
        data["since_checked"] = {"number": current.number, "moves": moves}
    return data

"""One project as a file that another office can import. Its signatures travel as text, and are marked as imported."""

import io
import zipfile
from collections.abc import Mapping
from datetime import datetime
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, transaction
from django.db.models import Model
from django.urls import NoReverseMatch
from django.utils import timezone

from projects.accounts.models import Office, User
from projects.changes import input_changes, system_changes
from projects.distortion.models import Study
from projects.documents.catalog import sheets_for
from projects.documents.edition import Edition
from projects.documents.models import CheckedPdf
from projects.documents.render import render_html
from projects.lock import locked_results, require_factor_untouched
from projects.log import Change, differences
from projects.models import SETTING_FIELDS, STATION_FIELDS, TITLE_FIELDS, Event, Project, Station, Status
from projects.retracement.models import Alignment, FieldCheck
from projects.review.models import Comment, Revision, State, sha256
from projects.services import computed, save_and_log
from projects.storage import envelope
from projects.traverses.models import ObservationFile, Traverse
from surveycalc.errors import InputError
from surveycalc.formats.text import MOST_BYTES

Row = TypeVar("Row", bound=Model)
_KIND = "project file"


@transaction.atomic
def export_project(project_id: int) -> bytes:
    project = Project.objects.select_for_update().get(pk=project_id)
    file = io.BytesIO()
    manifest: dict[str, Any] = {
        "office": Office.get().name,
        "project": project.typed(),
        "typed_alignments": list(project.alignments.filter(is_typed=True).values_list("name", flat=True)),
        **{
            name: getattr(project, name) for name in ("status", "locked_revision", "unlock_reason", "example")
        },
        "log": [
            [each.actor_name, each.at.isoformat(), each.action, each.changes]
            for each in project.events.order_by("pk")
        ],
        "results": {
            key: project.results[key]
            for key in ("system", "factor", "geoid_sources")
            if key in project.results
        },
        "revisions": [],
    }
    with envelope.writing(file, _KIND, manifest) as archive:
        for revision in project.revisions.order_by("number"):
            archive.writestr(f"revisions/{revision.number}/revision.json", revision.content)
            for pdf in (pdfs := list(revision.pdfs.all())):
                archive.writestr(f"revisions/{revision.number}/{pdf.sheet}.pdf", bytes(pdf.content))
            manifest["revisions"].append(
                {
                    **{name: getattr(revision, name) for name in ("sha256", "state", "decision")},
                    "calculated_at": revision.calculated_at.isoformat(),
                    "decided_at": revision.decided_at and revision.decided_at.isoformat(),
                    "pdfs": {pdf.sheet: pdf.sha256 for pdf in pdfs},
                    "comments": [
                        [each.author_name, each.at.isoformat(), each.text, each.station]
                        for each in revision.comments.all()
                    ],
                }
            )
    return file.getvalue()


def _stand_in(role: str) -> User:
    """An account that cannot log in. Nobody here signed, whatever the names in the text."""
    defaults = {
        "name": f"Another office's {role}",
        "initials": "-",
        "password": "!",
        "is_example": True,
        "is_active": False,
    }
    return User.objects.get_or_create(username=f"imported {role}", defaults=defaults)[0]


def _valid(row: Row) -> Row:
    """What a form would have checked: each field's length and choices."""
    row.clean_fields(
        exclude=[
            field.name
            for field in row._meta.concrete_fields
            if field.is_relation or not getattr(row, field.attname)
        ]
    )
    return row


def _create(actor: User, manifest: Mapping[str, Any]) -> Project:
    typed = manifest["project"]
    today = timezone.localdate()
    given = {**typed["title"], **typed["settings"]}
    project = Project(
        **{name: given[name] for name in (*TITLE_FIELDS, *SETTING_FIELDS) if name in given},
        network=typed["network"],
        example=manifest["example"] and "imported",
        unlock_reason=manifest["unlock_reason"],
        imported_from=f"{str(manifest['office'])[:80] or 'another office'}, by {actor.name} on {today}",
        imported_through=len(manifest["revisions"]),
        created_by=actor,
        saved_by=actor,
    )
    _valid(project).save()
    Station.objects.bulk_create(
        _valid(Station(project=project, **{name: row.get(name, "") for name in STATION_FIELDS}))
        for row in typed["stations"]
    )
    for row in typed["alignments"]:
        _valid(
            Alignment(project=project, is_typed=row["name"] in manifest["typed_alignments"], **_own(row))
        ).save()
    for table, key in (
        (Traverse, "traverses"),
        (ObservationFile, "observation_files"),
        (FieldCheck, "field_checks"),
    ):
        for row in typed[key]:
            _valid(table(project=project, **_own(row))).save()
    if typed["study"]:
        Study.objects.create(project=project, record=typed["study"])
    return project


def _own(row: Mapping[str, Any]) -> Mapping[str, Any]:
    """A row must not name a key, and so take another project's place."""
    if row.keys() & {"id", "pk", "project_id"}:
        raise KeyError
    return row


def _dated(rows: list[Any], dates: list[str]) -> None:
    """Saving stamps the present time, so the original times are put back."""
    for row, text in zip(type(rows[0]).objects.bulk_create(rows) if rows else (), dates, strict=True):
        row.at = datetime.fromisoformat(text)
    if rows:
        type(rows[0]).objects.bulk_update(rows, ["at"], 200)


def _add_revision(project: Project, number: int, record: Mapping[str, Any], archive: zipfile.ZipFile) -> None:
    content = archive.read(f"revisions/{number}/revision.json")
    if sha256(content) != record["sha256"]:
        raise InputError(f"Revision {number} does not match its fingerprint, so nothing was imported.")
    if (
        twin := Revision.objects.filter(sha256=record["sha256"], project__archived=False)
        .defer("content")
        .first()
    ):
        raise InputError(
            f"The office already has this project, as {twin.project}. To import it again, archive that one first."
        )
    # A check is the office's own, so a revision that still awaited one is not checked here on another's word.
    state = State.WITHDRAWN if record["state"] == State.CALCULATED else State(record["state"])
    is_decided = state != State.WITHDRAWN
    revision = project.revisions.create(
        number=number,
        content=content.decode(),
        sha256=record["sha256"],
        calculated_by=_stand_in("calculator"),
        calculated_at=datetime.fromisoformat(record["calculated_at"]),
        state=state,
        decided_by=_stand_in("checker") if is_decided else None,
        decided_at=datetime.fromisoformat(record["decided_at"]) if is_decided else None,
        decision={key: str(text) for key, text in record["decision"].items()},
    )
    for sheet in sheets_for(revision.data):
        render_html(Edition(revision.data, revision), sheet)  # what is stored must open
        if sheet.slug in record["pdfs"]:
            pdf = archive.read(f"revisions/{number}/{sheet.slug}.pdf")
            if sha256(pdf) != record["pdfs"][sheet.slug] or not pdf.startswith(b"%PDF"):
                raise InputError(
                    f"The {sheet.title} of revision {number} does not match its hash, so nothing was imported."
                )
            CheckedPdf.objects.create(revision=revision, sheet=sheet.slug, content=pdf, sha256=sha256(pdf))
    author = _stand_in("calculator")
    comments = record["comments"]
    rows = [
        _valid(Comment(revision=revision, author=author, author_name=by, text=text, station=on))
        for by, _, text, on in comments
    ]
    _dated(rows, [comment[1] for comment in comments])


def _settle(project: Project, manifest: Mapping[str, Any]) -> None:
    """The project is checked only if it still equals its last revision, and that was checked."""
    typed = project.typed()
    last = project.revisions.first()
    if number := manifest["locked_revision"]:
        locked = project.revisions.get(number=number, state=State.CHECKED)
        project.locked_revision = number
        before = locked.data | {
            "stations": [dict.fromkeys(STATION_FIELDS, "") | row for row in locked.data["stations"]]
        }
        require_factor_untouched(project, before, typed, locked.data["results"]["derivation"]["basis"])
    project.results = computed(typed, locked_results(project))
    if (
        last
        and number
        and last.state == manifest["status"] == Status.CHECKED
        and not input_changes(last.data, typed)
    ):
        project.results = last.data["results"]
        project.status = Status.CHECKED


def _differences(there: Mapping[str, Any], project: Project) -> list[Change]:
    """What this office computes otherwise, as when it lacks the other's geoid grid."""
    here = computed(project.typed(), locked_results(project))
    geoids = differences(*({"Geoid heights": str(results["geoid_sources"])} for results in (there, here)))
    return [*system_changes(there, project.results), *geoids]


def import_project(*, actor: User, content: bytes) -> tuple[Project, list[Change]]:
    """The project, and what differs from the other office's results."""
    actor.require_surveyor()
    with envelope.reading(io.BytesIO(content), _KIND, MOST_BYTES) as (archive, manifest):
        try:
            with transaction.atomic():
                project = _create(actor, manifest)
                for number, record in enumerate(manifest["revisions"], 1):
                    _add_revision(project, number, record, archive)
                _settle(project, manifest)
                author = _stand_in("calculator")
                log = manifest["log"]
                events = [
                    Event(
                        project=project,
                        actor=author,
                        actor_name=f"{by[:69]} (imported)",
                        action=action,
                        changes=[[a, b, c] for a, b, c in changes],
                    )
                    for by, _, action, changes in log
                ]
                _dated(events, [entry[1] for entry in log])
                save_and_log(
                    project,
                    actor,
                    f"Imported the project from {project.imported_from}",
                    [
                        ["SHA-256 of the file", "", sha256(content)],
                        *(changes := _differences(manifest["results"], project)),
                    ],
                )
        except (
            ValidationError,
            IntegrityError,
            DataError,
            Revision.DoesNotExist,
            NoReverseMatch,
            ArithmeticError,
        ) as error:
            raise ValueError from error
    return project, changes

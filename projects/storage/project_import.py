"""Importing another office's project file. Its signatures are kept as text, and are marked as imported."""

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

from projects.accounts.models import User
from projects.changes import input_changes, system_changes
from projects.distortion.models import Study
from projects.documents.catalog import sheets_for
from projects.documents.edition import Edition
from projects.documents.models import CheckedPdf
from projects.documents.render import render_html
from projects.lock import locked_results, require_factor_untouched
from projects.log import Change, differences
from projects.models import STATION_FIELDS, Event, Project, Station, Status, setting_field
from projects.retracement.models import Alignment, FieldCheck
from projects.review.models import FINAL, Comment, Revision, State, sha256
from projects.services import save_and_log
from projects.storage import envelope
from projects.storage.project_export import PROJECT_FILE_KIND
from projects.traverses.models import ObservationFile, Traverse
from surveycalc.errors import InputError, listed, quoted
from surveycalc.formats.text import MOST_BYTES
from surveycalc.geodesy.counties.table import find_counties
from surveycalc.ground.inputs import COMMON_SETTINGS
from surveycalc.ground.methods.registry import all_settings
from surveycalc.ground.provenance import kept
from surveycalc.tasks.project.compute import compute_stored

Row = TypeVar("Row", bound=Model)


def _placeholder_user(role: str) -> User:
    """An account that cannot log in, to own imported signatures. No account of this office made them."""
    defaults = {
        "name": f"Another office's {role}",
        "initials": "-",
        "password": "!",
        "is_example": True,
        "is_active": False,
    }
    return User.objects.get_or_create(username=f"imported {role}", defaults=defaults)[0]


def _validated(row: Row) -> Row:
    """Check each field's length and choices, as a form would have."""
    row.clean_fields(
        exclude=[
            field.name
            for field in row._meta.concrete_fields
            if field.is_relation or not getattr(row, field.attname)
        ]
    )
    return row


def _station(project: Project, row: Mapping[str, Any]) -> Station:
    provenance = row.get("provenance", {})
    if provenance != kept(provenance):
        raise ValueError  # envelope.reading reports it as damage
    values = {name: row.get(name, "") for name in STATION_FIELDS}
    return _validated(Station(project=project, **values | {"provenance": provenance}))


def _create_project(actor: User, manifest: Mapping[str, Any]) -> Project:
    typed = manifest["project"]
    today = timezone.localdate()
    project = Project(
        network=typed["network"],
        example="imported" if manifest["example"] else "",
        unlock_reason=manifest["unlock_reason"],
        imported_from=f"{str(manifest['office'])[:80] or 'another office'}, by {actor.name} on {today}",
        imported_through=len(manifest["revisions"]),
        created_by=actor,
        saved_by=actor,
    )
    if unknown := sorted(typed["settings"].keys() - {*COMMON_SETTINGS, *all_settings()}):
        raise InputError(
            f"No method here has the file's setting {listed([quoted(name) for name in unknown])}, so nothing was "
            "imported. Install the version of surveycalc that exported it, or a later one."
        )
    project.set_values({**typed["title"], **typed["settings"]})
    project.counties = [county.label for county in find_counties(project.counties)]
    for name, value in project.extra_settings.items():
        if value:
            project.extra_settings[name] = setting_field(all_settings()[name]).clean(value, None)
    _validated(project).save()
    Station.objects.bulk_create(_station(project, row) for row in typed["stations"])
    for row in typed["alignments"]:
        is_typed = row["name"] in manifest["typed_alignments"]
        _validated(Alignment(project=project, is_typed=is_typed, **_without_ids(row))).save()
    for table, key in (
        (Traverse, "traverses"),
        (ObservationFile, "observation_files"),
        (FieldCheck, "field_checks"),
    ):
        for row in typed[key]:
            _validated(table(project=project, **_without_ids(row))).save()
    if typed["study"]:
        Study.objects.create(project=project, record=typed["study"])
    return project


def _without_ids(row: Mapping[str, Any]) -> Mapping[str, Any]:
    """Refuse a row that brings its own id, as it could overwrite a row of another project."""
    if row.keys() & {"id", "pk", "project_id"}:
        raise KeyError
    return row


def _create_with_times(rows: list[Any], times: list[str]) -> None:
    """Create log entries or comments. That stamps them with the present time, so put the original times back."""
    if not rows:
        return
    manager = type(rows[0]).objects
    manager.bulk_create(rows)
    for row, time in zip(rows, times, strict=True):
        row.at = datetime.fromisoformat(time)
    manager.bulk_update(rows, ["at"], batch_size=200)


def _add_revision(project: Project, number: int, record: Mapping[str, Any], archive: zipfile.ZipFile) -> None:
    content = archive.read(f"revisions/{number}/revision.json")
    if sha256(content) != record["sha256"]:
        raise InputError(f"Revision {number} does not match its fingerprint, so nothing was imported.")
    duplicate = (
        Revision.objects.filter(sha256=record["sha256"], project__archived=False).defer("content").first()
    )
    if duplicate:
        raise InputError(
            f"The office already has this project, as {duplicate.project}. To import it again, archive that one first."
        )
    # Only the office that calculated a revision may check it, so one that awaited its check is withdrawn.
    state = State.WITHDRAWN if record["state"] == State.CALCULATED else State(record["state"])
    has_checker = state in (State.CHECKED, State.RETURNED)
    decided_at = record["decided_at"]
    revision = project.revisions.create(
        number=number,
        content=content.decode(),
        sha256=record["sha256"],
        calculated_by=_placeholder_user("calculator"),
        calculated_at=datetime.fromisoformat(record["calculated_at"]),
        state=state,
        decided_by=_placeholder_user("checker") if has_checker else None,
        decided_at=datetime.fromisoformat(decided_at) if decided_at else None,
        decision={key: str(text) for key, text in record["decision"].items()},
    )
    # As with the sheets, this fails now if the list could not be shown later.
    for editor in revision.data.get("edited_by", ()):
        if not (isinstance(editor["name"], str) and isinstance(editor["edits"], int)):
            raise ValueError
    _add_pdfs(revision, record["pdfs"], archive)
    for slug, time in record.get("pdfs_made_later", {}).items():
        revision.pdfs.filter(sheet=slug).update(made_later_at=datetime.fromisoformat(time))
    _add_comments(revision, record["comments"])


def _add_pdfs(revision: Revision, hashes: Mapping[str, str], archive: zipfile.ZipFile) -> None:
    for sheet in sheets_for(revision.data):
        render_html(
            Edition(revision.data, revision), sheet
        )  # fails now if the revision could not be shown later
        if sheet.slug not in hashes:
            continue
        pdf = archive.read(f"revisions/{revision.number}/{sheet.slug}.pdf")
        if sha256(pdf) != hashes[sheet.slug] or not pdf.startswith(b"%PDF"):
            raise InputError(
                f"The {sheet.title} of revision {revision.number} does not match its hash, so nothing was imported."
            )
        CheckedPdf.objects.create(revision=revision, sheet=sheet.slug, content=pdf, sha256=sha256(pdf))


def _add_comments(revision: Revision, records: list[Any]) -> None:
    author = _placeholder_user("calculator")
    comments = []
    times = []
    for author_name, time, text, station in records:
        comment = Comment(
            revision=revision, author=author, author_name=author_name, text=text, station=station
        )
        comments.append(_validated(comment))
        times.append(time)
    _create_with_times(comments, times)


def _add_log(project: Project, records: list[Any]) -> None:
    actor = _placeholder_user("calculator")
    events = []
    times = []
    for actor_name, time, action, changes in records:
        event = Event(
            project=project,
            actor=actor,
            actor_name=f"{actor_name[:69]} (imported)",
            action=action,
            changes=[[what, before, after] for what, before, after in changes],  # refuses any other shape
        )
        events.append(event)
        times.append(time)
    _create_with_times(events, times)


def _restore_lock_and_status(project: Project, manifest: Mapping[str, Any]) -> None:
    """The project is checked, or issued, only if it still equals its last revision, and that was so."""
    typed = project.typed()
    last = project.revisions.first()
    locked_number = manifest["locked_revision"]
    if locked_number:
        locked = project.revisions.get(number=locked_number, state__in=FINAL)
        project.locked_revision = locked_number
        # An older revision may lack some of a station's fields.
        empty_station = dict.fromkeys(STATION_FIELDS, "")
        before = {**locked.data, "stations": [{**empty_station, **row} for row in locked.data["stations"]]}
        require_factor_untouched(project, before, typed, locked.data["results"]["derivation"]["basis"])
    project.results = compute_stored(typed, locked_results(project))
    if last is None or not locked_number:
        return
    if last.is_final and manifest["status"] == last.state and not input_changes(last.data, typed):
        project.results = last.data["results"]
        project.status = Status(last.state)


def _result_differences(there: Mapping[str, Any], project: Project) -> list[Change]:
    """Where this office's results differ from the file's, as when it lacks the other office's geoid grid."""
    here = compute_stored(project.typed(), locked_results(project))
    geoids = differences(
        {"Geoid heights": str(there["geoid_sources"])}, {"Geoid heights": str(here["geoid_sources"])}
    )
    return [*system_changes(there, project.results), *geoids]


def import_project(*, actor: User, content: bytes) -> tuple[Project, list[Change]]:
    """The project, and what differs from the other office's results."""
    actor.require_surveyor()
    with envelope.reading(io.BytesIO(content), PROJECT_FILE_KIND, MOST_BYTES) as (archive, manifest):
        try:
            with transaction.atomic():
                project = _create_project(actor, manifest)
                for number, record in enumerate(manifest["revisions"], 1):
                    _add_revision(project, number, record, archive)
                _restore_lock_and_status(project, manifest)
                _add_log(project, manifest["log"])
                changes = _result_differences(manifest["results"], project)
                action = f"Imported the project from {project.imported_from}"
                save_and_log(project, actor, action, [["SHA-256 of the file", "", sha256(content)], *changes])
        except (
            ValidationError,
            IntegrityError,
            DataError,
            Revision.DoesNotExist,
            NoReverseMatch,
            ArithmeticError,
        ) as error:
            raise ValueError from error  # envelope.reading reports it as damage
    return project, changes

"""Bringing marks into the register: what would change, and then changing it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction

from projects.accounts.models import User
from projects.register.matching import VALUES_A_QUERY, Matcher
from projects.register.merging import MonumentDraft, merge
from projects.register.models import ADDED_ACTION, AzimuthMark, Entry, Height, Monument, Position, Recovery
from projects.register.rules import (
    DERIVED_FIELDS,
    lock_register,
    update_derived_fields,
)
from surveycalc.errors import InputError
from surveycalc.register.values import FACTS, MOST_MONUMENTS, MonumentEntry

_ROWS_AN_INSERT = 1000
_MOST_NOTES = 20


@dataclass(frozen=True)
class Plan:
    """What an import would do: one draft for each mark, in the order of the file."""

    items: list[MonumentDraft]

    @property
    def changed(self) -> list[MonumentDraft]:
        return [item for item in self.items if item.changes and not item.is_new]

    @property
    def new(self) -> list[MonumentDraft]:
        return [item for item in self.items if item.is_new]

    @property
    def notes(self) -> list[str]:
        notes = [f"{item.monument.number}: {note}" for item in self.items for note in item.notes]
        if len(notes) <= _MOST_NOTES:
            return notes
        return [*notes[:_MOST_NOTES], f"{len(notes) - _MOST_NOTES:,} more are like those."]

    @property
    def summary(self) -> str:
        new = len(self.new)
        changed = len(self.changed)
        return f"{new:,} new, {changed:,} changed, {len(self.items) - new - changed:,} unchanged"

    @property
    def digest(self) -> str:
        return hashlib.sha256(
            repr([(item.monument.number, item.changes) for item in self.items]).encode()
        ).hexdigest()


def _identities(mark: MonumentEntry, draft: MonumentDraft) -> list[tuple[str, str | int]]:
    """Two marks of one file that share any of these are the same monument."""
    identities: list[tuple[str, str | int]] = [("number", mark.facts["number"].casefold())]
    if "pid" in mark.facts:
        identities.append(("pid", mark.facts["pid"]))
    identities.append(("draft", id(draft)))
    return identities


def plan_import(marks: Sequence[MonumentEntry], supersede: bool = False) -> Plan:
    """Nothing is written. `supersede` makes the marks' values current whatever their datum, date or distance."""
    matcher = Matcher(marks)
    drafts = []
    problems = []
    first_seen_at: dict[tuple[str, str | int], str] = {}
    for mark in marks:
        try:
            draft = matcher.match(mark, supersede=supersede) or MonumentDraft(Monument(), is_new=True)
        except InputError as error:
            problems.append(f"{mark.place}: {error}")
            continue
        identities = _identities(mark, draft)
        earlier = [first_seen_at[identity] for identity in identities if identity in first_seen_at]
        if earlier:
            problems.append(
                f"{mark.place}: {mark.facts['number']} is the same mark as in {earlier[0]}. Keep one of them."
            )
            continue
        for identity in identities:
            first_seen_at[identity] = mark.place
        merge(draft, mark, supersede=supersede)
        drafts.append(draft)
    if problems:
        raise InputError(*problems)
    plan = Plan(drafts)
    if Monument.objects.count() + len(plan.new) > MOST_MONUMENTS:
        raise InputError(f"That would take the register past its limit of {MOST_MONUMENTS:,} monuments.")
    return plan


def _save_monuments(plan: Plan) -> None:
    for draft in (*plan.new, *plan.changed):
        update_derived_fields(draft.monument, draft.positions, draft.recoveries)
    Monument.objects.bulk_create([draft.monument for draft in plan.new], batch_size=_ROWS_AN_INSERT)
    Monument.objects.bulk_create(
        [draft.monument for draft in plan.changed],
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=[*FACTS, *DERIVED_FIELDS],
    )


def _update_stored_rows(drafts: Sequence[MonumentDraft]) -> None:
    """A position or height was either superseded or given a better source. An azimuth is overwritten."""
    changed = [row for draft in drafts for row in draft.changed_rows if row.pk]
    for model in (Position, Height):
        superseded = []
        for row in changed:
            if not isinstance(row, model):
                continue
            if row.is_current:
                row.save(update_fields=["source", "provenance"])
            else:
                superseded.append(row.pk)
        for start in range(0, len(superseded), VALUES_A_QUERY):
            model.objects.filter(pk__in=superseded[start : start + VALUES_A_QUERY]).update(is_current=False)
    azimuths = [row for row in changed if isinstance(row, AzimuthMark)]
    AzimuthMark.objects.bulk_update(azimuths, ["grid_azimuth", "zone"], batch_size=200)


def _insert_new_rows(drafts: Sequence[MonumentDraft]) -> None:
    tables = (
        (Position, "positions"),
        (Height, "heights"),
        (AzimuthMark, "azimuths"),
        (Recovery, "recoveries"),
    )
    for model, attribute in tables:
        unsaved = [row for draft in drafts for row in getattr(draft, attribute) if row.pk is None]
        model._default_manager.bulk_create(unsaved, batch_size=_ROWS_AN_INSERT)


@transaction.atomic
def import_marks(
    *,
    actor: User | None,
    marks: Sequence[MonumentEntry],
    source: str,
    previewed: str | None = None,
    supersede: bool = False,
) -> Plan:
    """All or nothing. The command line has no `actor`. `previewed` is the digest of the plan that the user saw."""
    lock_register(actor)
    plan = plan_import(marks, supersede=supersede)
    if previewed not in (None, plan.digest):
        raise InputError(
            "Not saved yet: the input or the register changed since the preview. Look this one over, then save."
        )
    items = [*plan.new, *plan.changed]
    _save_monuments(plan)
    # Superseded values go first, as the database allows a monument only one current position and height.
    _update_stored_rows(items)
    _insert_new_rows(items)
    name = actor.name if actor else "The command line"
    Entry.objects.bulk_create(
        Entry(
            monument=item.monument,
            actor_name=name,
            action=f"{ADDED_ACTION} {source}" if item.is_new else f"Updated from {source}",
            changes=item.changes,
        )
        for item in items
    )
    return plan

"""Bringing marks into the register: what would change, and then changing it."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Model, QuerySet

from projects.accounts.models import User
from projects.register.merging import Held, merge
from projects.register.models import AzimuthMark, Entry, Height, Monument, Position, Recovery
from projects.register.rules import (
    DERIVED,
    SAME_MARK_M,
    hold_register,
    settle,
)
from surveycalc.errors import InputError
from surveycalc.geodesy.datums import datum_family
from surveycalc.register.placing import apart_m
from surveycalc.register.values import FACTS, MOST_MONUMENTS, MonumentEntry

Row = TypeVar("Row", bound=Model)
_SAME_SURVEYED_MARK_M = 3
"""Realizations of NAD 83 differ by a meter or two."""
_BATCH = 5000
_ROWS_AN_INSERT = 1000


@dataclass(frozen=True)
class Plan:
    items: list[Held]

    @property
    def changed(self) -> list[Held]:
        return [item for item in self.items if item.changes and not item.is_new]

    @property
    def new(self) -> list[Held]:
        return [item for item in self.items if item.is_new]

    @property
    def notes(self) -> list[str]:
        every = [f"{item.monument.number}: {note}" for item in self.items for note in item.notes]
        more = [f"{len(every) - 20:,} more are like those."] if len(every) > 20 else []
        return every[:20] + more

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


def _among(rows: QuerySet[Row], name: str, values: Sequence[Any]) -> Iterator[Row]:
    for start in range(0, len(values), _BATCH):
        yield from rows.filter(**{f"{name}__in": values[start : start + _BATCH]})


def _candidates(marks: Sequence[MonumentEntry]) -> list[Held]:
    """The monuments that any of the marks could be."""
    numbers, pids = ({mark.facts[key] for mark in marks if mark.facts.get(key)} for key in ("number", "pid"))
    names = numbers | {mark.facts["name"] for mark in marks if mark.facts.get("name")}
    wanted = {"key": {text.casefold() for text in names}, "pid": pids, "name": numbers}
    held = {
        monument.pk: Held(monument)
        for key, values in wanted.items()
        for monument in _among(Monument.objects.all(), key, list(values))
    }
    digests = [mark.positions[0].values.digest for mark in marks if mark.positions]
    twins = {
        row.monument_id for row in _among(Position.objects.only("monument").order_by(), "digest", digests)
    } - held.keys()
    held |= {monument.pk: Held(monument) for monument in _among(Monument.objects.all(), "pk", list(twins))}
    for model, name in (
        (Position, "positions"),
        (Height, "heights"),
        (AzimuthMark, "azimuths"),
        (Recovery, "recoveries"),
    ):
        for row in _among(model._default_manager.all(), "monument", list(held)):
            getattr(held[vars(row)["monument_id"]], name).append(row)
    return list(held.values())


class _Index:
    def __init__(self, held: Sequence[Held]) -> None:
        self.by_key = {item.monument.key: item for item in held}
        self.by_pid = {item.monument.pid: item for item in held if item.monument.pid}
        self.by_name = defaultdict(list)
        for item in held:
            self.by_name[item.monument.designation.casefold()].append(item)
        self.by_digest = {p.digest: item for item in held for p in item.positions if not p.unfit}

    def _renumbered(self, mark: MonumentEntry) -> Held | None:
        """The monument that has this very position, if it has been given another number since it came in."""
        item = self.by_digest.get(mark.positions[0].values.digest) if mark.positions else None
        was = item and any(
            ["Number", mark.facts["number"]] == change[:2]
            for entry in item.monument.entries.all()
            for change in entry.changes
        )
        return item if was else None

    def match(self, mark: MonumentEntry, supersede: bool) -> Held | None:
        """By PID; else by number; else, for an NGS mark and one that the office named after it, by name and place."""
        number = mark.facts["number"]
        pid = mark.facts.get("pid", "")
        item = self.by_pid.get(pid) or self.by_key.get(number.casefold())
        if item is None:
            named = self.by_name.get((mark.facts.get("name", "") if number == pid else number).casefold(), [])
            near = [
                each
                for each in named
                if not (pid and each.monument.pid) and (_gap_m(each, mark) or 0) <= SAME_MARK_M
            ]
            return near[0] if len(near) == 1 else self._renumbered(mark)
        if pid and item.monument.pid not in ("", pid):
            raise InputError(
                f"The register's {number} has the PID {item.monument.pid}, not {pid}. Give this mark another number."
            )
        if (gap := _gap_m(item, mark) or 0) > _allowed_m(item, mark) and not supersede:
            raise InputError(
                f"It is {gap:,.0f} m from the register's {item.monument}. If it is another mark, give it another number; "
                "if not, check the zone and unit, then have the file supersede regardless."
            )
        return item


def _allowed_m(item: Held, mark: MonumentEntry) -> float:
    values = [each.values for each in (item.position, *mark.positions[:1]) if each]
    is_exact = (
        not any(each.unfit for each in values) and len({datum_family(each.datum) for each in values}) == 1
    )
    return _SAME_SURVEYED_MARK_M if is_exact else SAME_MARK_M


def _gap_m(item: Held, mark: MonumentEntry) -> float | None:
    if not (item.position and mark.positions):
        return None
    if any(held.digest == mark.positions[0].values.digest for held in item.positions):
        return 0
    return apart_m(item.position.placed, mark.positions[0])


def plan_import(marks: Sequence[MonumentEntry], supersede: bool = False) -> Plan:
    """Nothing is written. `supersede` makes the marks' values current whatever their datum, date or distance."""
    index = _Index(_candidates(marks))
    items = []
    problems = []
    seen = dict[object, str]()
    for mark in marks:
        try:
            item = index.match(mark, supersede) or Held(Monument(), is_new=True)
        except InputError as error:
            problems.append(f"{mark.place}: {error}")
            continue
        keys = [
            mark.facts["number"].casefold(),
            *([("pid", mark.facts["pid"])] if "pid" in mark.facts else []),
            id(item),
        ]
        if twin := next((seen[key] for key in keys if key in seen), None):
            problems.append(
                f"{mark.place}: {mark.facts['number']} is the same mark as in {twin}. Keep one of them."
            )
            continue
        seen |= dict.fromkeys(keys, mark.place)
        merge(item, mark, supersede)
        items.append(item)
    if problems:
        raise InputError(*problems)
    plan = Plan(items)
    if Monument.objects.count() + len(plan.new) > MOST_MONUMENTS:
        raise InputError(f"That would take the register past its limit of {MOST_MONUMENTS:,} monuments.")
    return plan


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
    hold_register(actor)
    plan = plan_import(marks, supersede)
    if previewed not in (None, plan.digest):
        raise InputError(
            "Not saved yet: the input or the register changed since the preview. Look this one over, then save."
        )
    items = [*plan.new, *plan.changed]
    for item in items:
        settle(item.monument, item.positions, item.recoveries)
    Monument.objects.bulk_create([item.monument for item in plan.new], _ROWS_AN_INSERT)
    Monument.objects.bulk_create(
        [item.monument for item in plan.changed],
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=[*FACTS, *DERIVED],
    )
    touched = [row for item in items for row in item.touched if row.pk]
    for model in (Position, Height):
        old = [row.pk for row in touched if isinstance(row, model) and not row.is_current]
        for row in (row for row in touched if isinstance(row, model) and row.is_current):
            row.save(update_fields=["source"])
        for start in range(0, len(old), _BATCH):
            model.objects.filter(pk__in=old[start : start + _BATCH]).update(is_current=False)
    AzimuthMark.objects.bulk_update(
        [row for row in touched if isinstance(row, AzimuthMark)], ["grid_azimuth", "zone"], 200
    )
    for kind, name in (
        (Position, "positions"),
        (Height, "heights"),
        (AzimuthMark, "azimuths"),
        (Recovery, "recoveries"),
    ):
        kind._default_manager.bulk_create(
            [row for item in items for row in getattr(item, name) if row.pk is None], _ROWS_AN_INSERT
        )
    name = actor.name if actor else "The command line"
    Entry.objects.bulk_create(
        Entry(
            monument=item.monument,
            actor_name=name,
            action=f"{'Added' if item.is_new else 'Updated'} from {source}",
            changes=item.changes,
        )
        for item in items
    )
    return plan

"""Bringing marks into the register: what would change, and then changing it."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Model, QuerySet

from projects.accounts.models import User
from projects.log import Change, differences
from projects.register.models import AzimuthMark, Entry, Height, Monument, Position, Recovery
from projects.register.rules import (
    DERIVED,
    SAME_MARK_M,
    fact_labels,
    height_row,
    hold_register,
    position_row,
    settle,
)
from surveycalc.errors import InputError
from surveycalc.register.placing import apart_m
from surveycalc.register.values import FACTS, MOST_MONUMENTS, Mark, why_height_stays, why_position_stays

Row = TypeVar("Row", bound=Model)
_BATCH, _ROWS_AN_INSERT = 5000, 1000


@dataclass
class Held:
    """A monument with all that it has, the additions included."""

    monument: Monument
    positions: list[Position] = field(default_factory=list)
    heights: list[Height] = field(default_factory=list)
    azimuths: list[AzimuthMark] = field(default_factory=list)
    recoveries: list[Recovery] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    is_new: bool = False
    touched: list[Any] = field(default_factory=list)
    """Its stored rows that change."""

    @property
    def position(self) -> Position | None:
        return next((position for position in self.positions if position.is_current), None)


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
    def summary(self) -> str:
        new, changed = len(self.new), len(self.changed)
        return f"{new:,} new, {changed:,} changed, {len(self.items) - new - changed:,} unchanged"

    @property
    def digest(self) -> str:
        return hashlib.sha256(
            repr([(item.monument.number, item.changes) for item in self.items]).encode()
        ).hexdigest()


def _among(rows: QuerySet[Row], name: str, values: Sequence[Any]) -> Iterator[Row]:
    for start in range(0, len(values), _BATCH):
        yield from rows.filter(**{f"{name}__in": values[start : start + _BATCH]})


def _candidates(marks: Sequence[Mark]) -> list[Held]:
    """The monuments that any of the marks could be."""
    numbers, pids = ({mark.facts[key] for mark in marks if mark.facts.get(key)} for key in ("number", "pid"))
    names = numbers | {mark.facts["name"] for mark in marks if mark.facts.get("name")}
    wanted = {"key": {text.casefold() for text in names}, "pid": pids, "name": numbers}
    held = {
        monument.pk: Held(monument)
        for key, values in wanted.items()
        for monument in _among(Monument.objects.all(), key, list(values))
    }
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

    def match(self, mark: Mark) -> Held | None:
        """By PID; else by number; else, for an NGS mark and one that the office named after it, by name and place."""
        number, pid = mark.facts["number"], mark.facts.get("pid", "")
        item = self.by_pid.get(pid) or self.by_key.get(number.casefold())
        if item is None:
            named = self.by_name.get((mark.facts.get("name", "") if number == pid else number).casefold(), [])
            near = [
                each
                for each in named
                if not (pid and each.monument.pid) and (_gap_m(each, mark) or 0) <= SAME_MARK_M
            ]
            return near[0] if len(near) == 1 else None
        if pid and item.monument.pid not in ("", pid):
            raise InputError(
                f"The register's {number} has the PID {item.monument.pid}, not {pid}. Give this mark another number."
            )
        if (gap := _gap_m(item, mark) or 0) > SAME_MARK_M:
            raise InputError(
                f"It is {gap:,.0f} m from the register's {item.monument}. If it is another mark, give it another number; "
                "if not, check the zone and unit, or enter the position on that monument's page."
            )
        return item


def _gap_m(item: Held, mark: Mark) -> float | None:
    if not (item.position and mark.positions):
        return None
    if any(held.digest == mark.positions[0].values.digest for held in item.positions):
        return 0
    return apart_m(item.position.placed, mark.positions[0])


def _merge_values(item: Held, mark: Mark) -> None:
    """A value that the monument has ever had is passed over, so an old file cannot bring it back."""
    offered: Any
    for noun, held, offered, stays in (
        (
            "position",
            item.positions,
            [position_row(item.monument, each) for each in mark.positions],
            why_position_stays,
        ),
        (
            "height",
            item.heights,
            [height_row(item.monument, each) for each in mark.heights],
            why_height_stays,
        ),
    ):
        rows: list[Any] = held
        for index, new in enumerate(offered):
            if any(row.digest == new.digest for row in rows):
                continue
            current = next((row for row in rows if row.is_current), None)
            why = (
                "its source has superseded it"
                if index
                else stays(current.values, new.values)
                if current
                else ""
            )
            if why and current:
                item.changes.append([f"Earlier {noun}", "", f"{new}; not current, as {why}"])
            else:
                moved = (
                    f"; {apart_m(current.placed, new.placed):.3f} m apart"
                    if current and noun == "position"
                    else ""
                )
                item.changes.append([noun.capitalize(), str(current or ""), f"{new}{moved}"])
                new.is_current = True
                if current:
                    current.is_current = False
                    item.touched.append(current)
            rows.append(new)


def _merge(item: Held, mark: Mark) -> None:
    monument, before = item.monument, {} if item.is_new else fact_labels(item.monument)
    for key, text in mark.facts.items():
        if text and (item.is_new or (key != "number" and not (key == "name" and text == monument.number))):
            setattr(monument, key, text)
    if not monument.kind:
        levelled = bool(mark.heights) and "scaled" not in mark.heights[0].remark
        surveyed = bool(mark.positions) and not mark.positions[0].values.unfit
        monument.kind = "both" if levelled and surveyed else "vertical" if levelled else "horizontal"
    if not item.is_new:
        item.changes += differences(before, fact_labels(monument))
    _merge_values(item, mark)
    for name, azimuth, zone in mark.azimuths:
        old = next((each for each in item.azimuths if each.name == name), None)
        if old is None or (old.grid_azimuth, old.zone) != (azimuth, zone):
            item.changes.append([f"Grid azimuth to {name}", old.grid_azimuth if old else "", azimuth])
            if old:
                old.grid_azimuth, old.zone = azimuth, zone
                item.touched.append(old)
            else:
                item.azimuths.append(
                    AzimuthMark(monument=monument, name=name, grid_azimuth=azimuth, zone=zone)
                )
    for date, condition, who in mark.recoveries:
        if not any((each.date, each.condition) == (date, condition) for each in item.recoveries):
            item.recoveries.append(Recovery(monument=monument, date=date, condition=condition, who=who[:120]))
            item.changes.append(["Recovery", "", str(item.recoveries[-1])])


def plan_import(marks: Sequence[Mark]) -> Plan:
    """Nothing is written."""
    index, items, problems, seen = _Index(_candidates(marks)), [], [], dict[object, str]()
    for mark in marks:
        try:
            item = index.match(mark) or Held(Monument(), is_new=True)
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
        _merge(item, mark)
        items.append(item)
    if problems:
        raise InputError(*problems)
    plan = Plan(items)
    if Monument.objects.count() + len(plan.new) > MOST_MONUMENTS:
        raise InputError(f"That would take the register past its limit of {MOST_MONUMENTS:,} monuments.")
    return plan


@transaction.atomic
def import_marks(
    *, actor: User | None, marks: Sequence[Mark], source: str, previewed: str | None = None
) -> Plan:
    """All or nothing. The command line has no `actor`. `previewed` is the digest of the plan that the user saw."""
    hold_register(actor)
    plan = plan_import(marks)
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
        old = [row.pk for row in touched if isinstance(row, model)]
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

"""Changing one monument. Each change checks permission, writes and logs in one transaction."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, Literal

from django.db import transaction
from django.utils import timezone

from projects import log
from projects.accounts.models import User
from projects.register.models import (
    CREATED_ACTION,
    AzimuthMark,
    Entry,
    Height,
    Monument,
    Photograph,
    Position,
)
from projects.register.rules import (
    SAME_MARK_M,
    fact_labels,
    height_row,
    lock_register,
    position_row,
    update_derived_fields,
)
from surveycalc.errors import InputError
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.units import Unit
from surveycalc.register.placing import apart_m, checked_height, parse_azimuth, place_positions
from surveycalc.register.values import MOST_MONUMENTS, HeightValues, PositionValues, parse_date

_MOST_PHOTOGRAPHS = 100


@contextmanager
def editing_monument(
    actor: User, monument_id: int | None, action: str, version: int | None = None
) -> Iterator[tuple[Monument, list[log.Change]]]:
    """Yields the monument, or a new one, and an empty list of changes.

    If the block adds any change to the list, the monument is saved and the changes are logged.
    """
    with transaction.atomic():
        lock_register(actor)
        monument = Monument.objects.get(pk=monument_id) if monument_id else Monument()
        changes = list[log.Change]()
        if version is not None:
            log.require_current(monument.version, version, "this monument")
        yield monument, changes
        if changes:
            update_derived_fields(monument, monument.positions.all(), monument.recoveries.all())
            monument.save()
            Entry.objects.create(monument=monument, actor_name=actor.name, action=action, changes=changes)


def save_monument(
    *, actor: User, monument_id: int | None, version: int, values: Mapping[str, Any]
) -> Monument:
    action = "Changed the description" if monument_id else CREATED_ACTION
    with editing_monument(actor, monument_id, action, version) as (
        monument,
        changes,
    ):
        before = fact_labels(monument)
        others = Monument.objects.exclude(pk=monument_id or 0)
        for name, value in values.items():
            setattr(monument, name, value.upper() if name == "pid" else value)
        monument.derive_keys()
        duplicate = others.filter(key=monument.key).first()
        if duplicate is None and monument.pid:
            duplicate = others.filter(pid=monument.pid).first()
        if duplicate:
            raise InputError(f"{duplicate} already has that number or PID.")
        if not monument_id and others.count() >= MOST_MONUMENTS:
            raise InputError(f"The register is at its limit of {MOST_MONUMENTS:,} monuments.")
        monument.save()
        changes += log.differences(before, fact_labels(monument))
    return monument


def _save_value(new: Position | Height, current: Position | Height | None, *, as_current: bool) -> log.Change:
    """A monument's first position or height becomes current even without `as_current`."""
    if current and not as_current:
        new.save()
        return [f"Earlier {new.noun}", "", str(new)]
    type(new)._default_manager.filter(monument=new.monument).update(is_current=False)
    new.is_current = True
    new.save()
    return [new.noun.capitalize(), str(current or ""), str(new)]


def add_position(
    *,
    actor: User,
    monument_id: int,
    version: int,
    values: PositionValues,
    is_current: bool,
    far: bool = False,
) -> list[str]:
    """Returns warnings. `far` confirms a position that is a long way from the current one."""
    (placed,), warnings = place_positions([values], ["The position"])
    with editing_monument(actor, monument_id, "Entered a position", version) as (monument, changes):
        if monument.positions.filter(digest=values.digest).exists():
            raise InputError("The monument already has this position.")
        current = monument.position
        distance_m = apart_m(current.placed, placed) if current else 0
        if distance_m > SAME_MARK_M and not far:
            raise InputError(
                f"This is {length(distance_m, Unit(values.unit))} from the current position. "
                "Check it, and select the box if that is meant."
            )
        changes.append(_save_value(position_row(monument, placed), current, as_current=is_current))
    return warnings


def add_height(
    *, actor: User, monument_id: int, version: int, values: HeightValues, is_current: bool
) -> None:
    values = checked_height(values)
    with editing_monument(actor, monument_id, "Entered a height", version) as (monument, changes):
        if monument.heights.filter(digest=values.digest).exists():
            raise InputError("The monument already has this height.")
        changes.append(_save_value(height_row(monument, values), monument.height, as_current=is_current))


def make_current(
    *, actor: User, monument_id: int, version: int, kind: Literal["position", "height"], value_id: int
) -> None:
    with editing_monument(actor, monument_id, f"Made another {kind} current", version) as (monument, changes):
        rows = monument.positions if kind == "position" else monument.heights
        value = rows.filter(pk=value_id, is_current=False, grid="").first()
        if value is None:
            raise InputError("That value is current already, or was converted and is for mapping only.")
        current = monument.position if kind == "position" else monument.height
        changes.append(_save_value(value, current, as_current=True))


def save_azimuth(
    *, actor: User, monument_id: int, version: int, name: str, grid_azimuth: str, zone: str
) -> None:
    parse_azimuth(grid_azimuth)
    with editing_monument(actor, monument_id, "Entered an azimuth", version) as (monument, changes):
        old = monument.azimuth_marks.filter(name=name).first()
        AzimuthMark.objects.update_or_create(
            monument=monument, name=name, defaults={"grid_azimuth": grid_azimuth, "zone": zone}
        )
        changes.append([f"Grid azimuth to {name}", old.grid_azimuth if old else "", grid_azimuth])


def remove_azimuth(*, actor: User, monument_id: int, version: int, azimuth_id: int) -> None:
    with editing_monument(actor, monument_id, "Removed an azimuth", version) as (monument, changes):
        for old in monument.azimuth_marks.filter(pk=azimuth_id):
            changes.append([f"Grid azimuth to {old.name}", old.grid_azimuth, ""])
            old.delete()


def _create_photograph(monument: Monument, **values: Any) -> log.Change:
    if monument.photographs.filter(archived=False).count() >= _MOST_PHOTOGRAPHS:
        raise InputError(f"A monument is limited to {_MOST_PHOTOGRAPHS} photographs. Remove one first.")
    photograph = Photograph.objects.create(monument=monument, **values)
    return ["Photograph", "", photograph.caption or "Added"]


def add_photograph(*, actor: User, monument_id: int, jpeg: bytes, caption: str) -> None:
    with editing_monument(actor, monument_id, "Added a photograph") as (monument, changes):
        changes.append(_create_photograph(monument, jpeg=jpeg, caption=caption))


def remove_photograph(*, actor: User, monument_id: int, photograph_id: int) -> None:
    with editing_monument(actor, monument_id, "Removed a photograph") as (monument, changes):
        if monument.photographs.filter(pk=photograph_id, archived=False).update(archived=True):
            changes.append(["Photograph", f"Number {photograph_id}", ""])


def report_recovery(
    *,
    actor: User,
    monument_id: int,
    date: str,
    who: str,
    condition: str,
    note: str,
    jpeg: bytes | None = None,
) -> None:
    """A report overwrites nothing, so it needs no version."""
    parse_date(date)
    if date > (timezone.localdate() + timedelta(days=1)).isoformat():
        raise InputError("The date of the visit is in the future.")
    with editing_monument(actor, monument_id, "Reported a recovery") as (monument, changes):
        report = monument.recoveries.create(date=date, who=who, condition=condition, note=note)
        changes.append(["Recovery", "", str(report)])
        if jpeg:
            changes.append(
                _create_photograph(monument, jpeg=jpeg, recovery=report, caption=f"Recovery of {date}")
            )

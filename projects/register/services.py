"""Changing one monument. Each change checks permission, writes and logs in one transaction."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from projects import log
from projects.accounts.models import User
from projects.register.models import AzimuthMark, Entry, Height, Monument, Photograph, Position
from projects.register.rules import SAME_MARK_M, fact_labels, height_row, hold_register, position_row, settle
from surveycalc.errors import InputError
from surveycalc.register.placing import apart_m, checked_height, parse_azimuth, place_positions
from surveycalc.register.values import MOST_MONUMENTS, HeightValues, PositionValues, parse_date

_MOST_PHOTOGRAPHS = 100


@contextmanager
def changing(
    actor: User, monument_id: int | None, action: str, version: int | None = None
) -> Iterator[tuple[Monument, list[log.Change]]]:
    """The monument, or a new one, and the list to put its changes in."""
    with transaction.atomic():
        hold_register(actor)
        monument = Monument.objects.get(pk=monument_id) if monument_id else Monument()
        changes = list[log.Change]()
        if version is not None:
            log.require_current(monument.version, version, "this monument")
        yield monument, changes
        if changes:
            settle(monument, monument.positions.all(), monument.recoveries.all())
            monument.save()
            Entry.objects.create(monument=monument, actor_name=actor.name, action=action, changes=changes)


def save_monument(
    *, actor: User, monument_id: int | None, version: int, values: Mapping[str, Any]
) -> Monument:
    with changing(actor, monument_id, "Changed the description" if monument_id else "Created", version) as (
        monument,
        changes,
    ):
        before = fact_labels(monument)
        others = Monument.objects.exclude(pk=monument_id or 0)
        for name, value in values.items():
            setattr(monument, name, value.upper() if name == "pid" else value)
        monument.derive_keys()
        if (
            twin := others.filter(key=monument.key).first()
            or others.exclude(pid="").filter(pid=monument.pid).first()
        ):
            raise InputError(f"{twin} already has that number or PID.")
        if not monument_id and others.count() >= MOST_MONUMENTS:
            raise InputError(f"The register is at its limit of {MOST_MONUMENTS:,} monuments.")
        monument.save()
        changes += log.differences(before, fact_labels(monument))
    return monument


def _supersede(new: Position | Height, current: Position | Height | None, wanted: bool) -> log.Change:
    noun = type(new).__name__
    if current and not wanted:
        new.save()
        return [f"Earlier {noun.lower()}", "", str(new)]
    type(new)._default_manager.filter(monument=new.monument).update(is_current=False)
    new.is_current = True
    new.save()
    return [noun, str(current or ""), str(new)]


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
    with changing(actor, monument_id, "Entered a position", version) as (monument, changes):
        if monument.positions.filter(digest=values.digest).exists():
            raise InputError("The monument already has this position.")
        current = monument.position
        if current and (gap := apart_m(current.placed, placed)) > SAME_MARK_M and not far:
            raise InputError(
                f"This is {gap:,.0f} m from the current position. Check it, and select the box if that is meant."
            )
        changes.append(_supersede(position_row(monument, placed), current, is_current))
    return warnings


def add_height(
    *, actor: User, monument_id: int, version: int, values: HeightValues, is_current: bool
) -> None:
    values = checked_height(values)
    with changing(actor, monument_id, "Entered a height", version) as (monument, changes):
        if monument.heights.filter(digest=values.digest).exists():
            raise InputError("The monument already has this height.")
        changes.append(_supersede(height_row(monument, values), monument.height, is_current))


def make_current(*, actor: User, monument_id: int, version: int, noun: str, value_id: int) -> None:
    with changing(actor, monument_id, f"Made another {noun} current", version) as (monument, changes):
        rows = monument.positions if noun == "position" else monument.heights
        if not (value := rows.filter(pk=value_id, is_current=False, grid="").first()):
            raise InputError("That value is current already, or was converted and is for mapping only.")
        changes.append(_supersede(value, getattr(monument, noun), True))


def save_azimuth(
    *, actor: User, monument_id: int, version: int, name: str, grid_azimuth: str, zone: str
) -> None:
    parse_azimuth(grid_azimuth)
    with changing(actor, monument_id, "Entered an azimuth", version) as (monument, changes):
        old = monument.azimuth_marks.filter(name=name).first()
        AzimuthMark.objects.update_or_create(
            monument=monument, name=name, defaults={"grid_azimuth": grid_azimuth, "zone": zone}
        )
        changes.append([f"Grid azimuth to {name}", old.grid_azimuth if old else "", grid_azimuth])


def remove_azimuth(*, actor: User, monument_id: int, version: int, azimuth_id: int) -> None:
    with changing(actor, monument_id, "Removed an azimuth", version) as (monument, changes):
        for old in monument.azimuth_marks.filter(pk=azimuth_id):
            changes.append([f"Grid azimuth to {old.name}", old.grid_azimuth, ""])
            old.delete()


def _photograph(monument: Monument, **values: Any) -> log.Change:
    if monument.photographs.filter(archived=False).count() >= _MOST_PHOTOGRAPHS:
        raise InputError(f"A monument is limited to {_MOST_PHOTOGRAPHS} photographs. Remove one first.")
    return ["Photograph", "", Photograph.objects.create(monument=monument, **values).caption or "Added"]


def add_photograph(*, actor: User, monument_id: int, jpeg: bytes, caption: str) -> None:
    with changing(actor, monument_id, "Added a photograph") as (monument, changes):
        changes.append(_photograph(monument, jpeg=jpeg, caption=caption))


def remove_photograph(*, actor: User, monument_id: int, photograph_id: int) -> None:
    with changing(actor, monument_id, "Removed a photograph") as (monument, changes):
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
    with changing(actor, monument_id, "Reported a recovery") as (monument, changes):
        report = monument.recoveries.create(date=date, who=who, condition=condition, note=note)
        changes.append(["Recovery", "", str(report)])
        if jpeg:
            changes.append(_photograph(monument, jpeg=jpeg, recovery=report, caption=f"Recovery of {date}"))

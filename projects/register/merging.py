"""What one mark of a file would change in its monument. Nothing is written here."""

from dataclasses import dataclass, field
from typing import Any

from projects.log import Change, differences
from projects.register.models import AzimuthMark, Height, Monument, Position, Recovery
from projects.register.rules import fact_labels, height_row, position_row
from surveycalc.geodesy.units import Unit
from surveycalc.register.placing import apart_m
from surveycalc.register.values import (
    MonumentEntry,
    is_earlier,
    is_relabeled,
    why_height_stays,
    why_position_stays,
)

UNCHECKED = "not checked"


@dataclass
class Held:
    """A monument with all that it has, the additions included."""

    monument: Monument
    positions: list[Position] = field(default_factory=list)
    heights: list[Height] = field(default_factory=list)
    azimuths: list[AzimuthMark] = field(default_factory=list)
    recoveries: list[Recovery] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What the user should know, though nothing changes."""
    is_new: bool = False
    touched: list[Any] = field(default_factory=list)
    """Its stored rows that change."""

    @property
    def position(self) -> Position | None:
        return next((position for position in self.positions if position.is_current), None)


def _adds_nothing(current: Any, new: Any) -> bool:
    """The current value again, or that value worked into other terms."""
    if current.digest == new.digest:
        return True
    if isinstance(new, Height):
        gap_m = Unit(new.unit).to_meters(float(new.elevation)) - Unit(current.unit).to_meters(
            float(current.elevation)
        )
        return (
            abs(gap_m) < 0.0001
            and new.vertical_datum in ("", current.vertical_datum)
            and not new.geoid_height
        )
    is_bare = not (new.northing or new.ellipsoid_height) and bool(new.unfit) == bool(current.unfit)
    return is_bare and new.datum == current.datum and apart_m(current.placed, new.placed) < 0.001


def _merge_value(item: Held, rows: list[Any], new: Any, is_history: bool, supersede: bool) -> None:
    """`is_history` is for a value that its own source has superseded."""
    noun = type(new).__name__
    current = next((row for row in rows if row.is_current), None)
    if current and _adds_nothing(current, new):
        if UNCHECKED in current.source and UNCHECKED not in new.source and current.digest == new.digest:
            item.changes.append([f"Source of the {noun.lower()}", current.source, new.source])
            current.source = new.source
            item.touched.append(current)
        return
    is_known = any(row.digest == new.digest for row in rows)
    if is_history:
        why = "its source has superseded it" if current else ""
    elif supersede or not current or (is_relabeled(current.values, new.values) and not is_known):
        why = ""
    elif is_known and not is_earlier(current.date, new.date):  # an old file must not bring it back
        why = "the register has superseded it"
    else:
        why = (why_height_stays if isinstance(new, Height) else why_position_stays)(
            current.values, new.values
        )
    if why and not is_history:
        item.notes.append(
            f"The file's {noun.lower()} is not made current, as {why}. The current one is {current}."
        )
    if why and is_known:
        return
    if why:
        item.changes.append([f"Earlier {noun.lower()}", "", f"{new}; not current, as {why}"])
    else:
        moved = (
            f"; {apart_m(current.placed, new.placed):.3f} m apart" if current and noun == "Position" else ""
        )
        item.changes.append([noun, str(current or ""), f"{new}{moved}"])
        new.is_current = True
        if current:
            current.is_current = False
            item.touched.append(current)
    rows.append(new)


def merge(item: Held, mark: MonumentEntry, supersede: bool) -> None:
    monument = item.monument
    before = {} if item.is_new else fact_labels(item.monument)
    for key, text in mark.facts.items():
        if text and (item.is_new or (key != "number" and not (key == "name" and text == monument.number))):
            setattr(monument, key, text)
    if not monument.kind:
        leveled = bool(mark.heights) and "scaled" not in mark.heights[0].remark
        surveyed = bool(mark.positions) and not mark.positions[0].values.unfit
        monument.kind = "both" if leveled and surveyed else "vertical" if leveled else "horizontal"
    if not item.is_new:
        item.changes += differences(before, fact_labels(monument))
    was_unfit = bool(item.position and item.position.unfit)
    for index, placed in enumerate(mark.positions):
        _merge_value(item, item.positions, position_row(monument, placed), bool(index), supersede)
    for index, height in enumerate(mark.heights):
        _merge_value(item, item.heights, height_row(monument, height), bool(index), supersede)
    if was_unfit and monument.kind == "vertical" and item.position and not item.position.unfit:
        monument.kind = "both"
        item.changes.append(["Kind", "vertical", "both"])
    if monument.archived:
        item.notes.append("It is archived, and stays out of the lists until it is restored under Edit.")
    for name, azimuth, zone in mark.azimuths:
        old = next((each for each in item.azimuths if each.name == name), None)
        if old is None or (old.grid_azimuth, old.zone) != (azimuth, zone):
            item.changes.append([f"Grid azimuth to {name}", old.grid_azimuth if old else "", azimuth])
            if old:
                old.grid_azimuth = azimuth
                old.zone = zone
                item.touched.append(old)
            else:
                item.azimuths.append(
                    AzimuthMark(monument=monument, name=name, grid_azimuth=azimuth, zone=zone)
                )
    for date, condition, who in mark.recoveries:
        if not any((each.date, each.condition) == (date, condition) for each in item.recoveries):
            item.recoveries.append(Recovery(monument=monument, date=date, condition=condition, who=who[:120]))
            item.changes.append(["Recovery", "", str(item.recoveries[-1])])

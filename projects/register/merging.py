"""What one mark of a file would change in its monument. Nothing is written here."""

from dataclasses import dataclass, field
from typing import Any

from projects.log import Change, differences
from projects.register.models import AzimuthMark, Height, Monument, Position, Recovery
from projects.register.rules import fact_labels, height_row, position_row
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.units import Unit
from surveycalc.register.placing import apart_m
from surveycalc.register.values import (
    SCALED_REMARK,
    MonumentEntry,
    is_earlier,
    is_relabeled,
    on_one_line,
    why_height_stays,
    why_position_stays,
)


@dataclass
class MonumentDraft:
    """A monument in memory, with its stored rows and the unsaved ones that an import adds."""

    monument: Monument
    positions: list[Position] = field(default_factory=list)
    heights: list[Height] = field(default_factory=list)
    azimuths: list[AzimuthMark] = field(default_factory=list)
    recoveries: list[Recovery] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What the user should know, though nothing changes."""
    is_new: bool = False
    changed_rows: list[Any] = field(default_factory=list)
    """The positions, heights and azimuths that the import alters."""

    @property
    def position(self) -> Position | None:
        return next((position for position in self.positions if position.is_current), None)


def _adds_nothing(current: Position | Height, new: Position | Height) -> bool:
    """Whether `new` is the current value again, perhaps in another unit or as latitude and longitude."""
    if current.digest == new.digest:
        return True
    if isinstance(new, Height):
        assert isinstance(current, Height)
        new_m = Unit(new.unit).to_meters(float(new.elevation))
        current_m = Unit(current.unit).to_meters(float(current.elevation))
        same_datum = new.vertical_datum in ("", current.vertical_datum)
        return abs(new_m - current_m) < 0.0001 and same_datum and not new.geoid_height
    assert isinstance(current, Position)
    if new.northing or new.ellipsoid_height or bool(new.unfit) != bool(current.unfit):
        return False
    return new.datum == current.datum and apart_m(current.placed, new.placed) < 0.001


def _why_not_current(current: Any, new: Position | Height, *, is_known: bool) -> str:
    """Why `new` does not supersede `current`; empty when it does. `is_known` if the monument has had it before."""
    if is_relabeled(current.values, new.values) and not is_known:
        return ""
    if is_known and not is_earlier(current.date, new.date):  # an old file must not bring it back
        return "the register has superseded it"
    if isinstance(new, Height):
        return why_height_stays(current.values, new.values)
    return why_position_stays(current.values, new.values)


def _make_current(draft: MonumentDraft, current: Any, new: Position | Height) -> None:
    after = str(new)
    if current and isinstance(new, Position):
        after += f"; {length(apart_m(current.placed, new.placed), Unit(new.unit), 3)} apart"
    draft.changes.append([new.noun.capitalize(), str(current or ""), after])
    new.is_current = True
    if current:
        current.is_current = False
        draft.changed_rows.append(current)


def _merge_value(
    draft: MonumentDraft, rows: list[Any], new: Position | Height, *, is_history: bool, supersede: bool
) -> None:
    """Add a position or height to `rows`. `is_history` is for a value that its own source has superseded."""
    current = next((row for row in rows if row.is_current), None)
    if current and _adds_nothing(current, new):
        has_been_checked_since = current.is_from_unchecked_project and not new.is_from_unchecked_project
        if has_been_checked_since and current.digest == new.digest:
            draft.changes.append([f"Source of the {new.noun}", current.source, new.source])
            current.source = new.source
            draft.changed_rows.append(current)
        if current.digest == new.digest and "read_from" in new.provenance and not current.provenance:
            draft.changes.append([f"File and row of the {new.noun}", "", new.provenance["read_from"]])
            current.provenance = new.provenance
            draft.changed_rows.append(current)
        return

    is_known = any(row.digest == new.digest for row in rows)
    if current is None:
        reason = ""
    elif is_history:
        reason = "its source has superseded it"
    elif supersede:
        reason = ""
    else:
        reason = _why_not_current(current, new, is_known=is_known)

    if not reason:
        _make_current(draft, current, new)
        rows.append(new)
        return
    if not is_history:
        draft.notes.append(
            f"The file's {new.noun} is not made current, as {reason}. The current one is {current}."
        )
    if not is_known:
        draft.changes.append([f"Earlier {new.noun}", "", f"{new}; not current, as {reason}"])
        rows.append(new)


def _inferred_kind(mark: MonumentEntry) -> str:
    is_leveled = bool(mark.heights) and mark.heights[0].remark != SCALED_REMARK
    is_surveyed = bool(mark.positions) and not mark.positions[0].values.unfit
    if not is_leveled:
        return "horizontal"
    return "both" if is_surveyed else "vertical"


def _merge_facts(draft: MonumentDraft, mark: MonumentEntry) -> None:
    """A stored monument keeps its number, and does not take that number as its name."""
    monument = draft.monument
    before = {} if draft.is_new else fact_labels(monument)
    for key, text in mark.facts.items():
        is_its_number = key == "number" or (key == "name" and text == monument.number)
        is_as_downloaded = text == on_one_line(getattr(monument, key))
        if text and not is_as_downloaded and (draft.is_new or not is_its_number):
            setattr(monument, key, text)
    if not monument.kind:
        monument.kind = _inferred_kind(mark)
    if not draft.is_new:
        draft.changes += differences(before, fact_labels(monument))


def _merge_azimuths(draft: MonumentDraft, mark: MonumentEntry) -> None:
    for name, azimuth, zone in mark.azimuths:
        old = next((each for each in draft.azimuths if each.name == name), None)
        if old is None:
            draft.changes.append([f"Grid azimuth to {name}", "", azimuth])
            draft.azimuths.append(
                AzimuthMark(monument=draft.monument, name=name, grid_azimuth=azimuth, zone=zone)
            )
        elif old.grid_azimuth != azimuth or old.zone != zone:
            draft.changes.append([f"Grid azimuth to {name}", old.grid_azimuth, azimuth])
            old.grid_azimuth = azimuth
            old.zone = zone
            draft.changed_rows.append(old)


def _merge_recoveries(draft: MonumentDraft, mark: MonumentEntry) -> None:
    for date, condition, who in mark.recoveries:
        if not any(each.date == date and each.condition == condition for each in draft.recoveries):
            recovery = Recovery(monument=draft.monument, date=date, condition=condition, who=who[:120])
            draft.recoveries.append(recovery)
            draft.changes.append(["Recovery", "", str(recovery)])


def merge(draft: MonumentDraft, mark: MonumentEntry, *, supersede: bool) -> None:
    """Apply the mark to the draft, and list what that changes in `draft.changes`."""
    monument = draft.monument
    _merge_facts(draft, mark)

    was_unfit = bool(draft.position and draft.position.unfit)
    for index, placed in enumerate(mark.positions):
        position = position_row(monument, placed)
        _merge_value(draft, draft.positions, position, is_history=index > 0, supersede=supersede)
    for index, values in enumerate(mark.heights):
        height = height_row(monument, values)
        _merge_value(draft, draft.heights, height, is_history=index > 0, supersede=supersede)
    # A bench mark that gains a surveyed position becomes horizontal control too.
    if was_unfit and monument.kind == "vertical" and draft.position and not draft.position.unfit:
        monument.kind = "both"
        draft.changes.append(["Kind", "vertical", "both"])

    if monument.archived:
        draft.notes.append("It is archived, and stays out of the lists until it is restored under Edit.")
    _merge_azimuths(draft, mark)
    _merge_recoveries(draft, mark)

"""Which of the register's monuments each mark of a file is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from django.db.models import Model, QuerySet

from projects.changes import field_label
from projects.register.merging import MonumentDraft
from projects.register.models import AzimuthMark, Height, Monument, Position, Recovery
from projects.register.rules import SAME_MARK_M
from surveycalc.errors import InputError
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.lengths import length
from surveycalc.geodesy.units import Unit
from surveycalc.register.placing import apart_m
from surveycalc.register.values import MonumentEntry

Row = TypeVar("Row", bound=Model)
VALUES_A_QUERY = 5000
_SAME_SURVEYED_MARK_M = 3
"""Realizations of NAD 83 differ by a meter or two."""


def _filter_in_batches(rows: QuerySet[Row], field: str, values: Sequence[Any]) -> Iterator[Row]:
    """The rows whose `field` is one of the values. A database limits how many values one query takes."""
    for start in range(0, len(values), VALUES_A_QUERY):
        yield from rows.filter(**{f"{field}__in": values[start : start + VALUES_A_QUERY]})


def _facts_named(marks: Sequence[MonumentEntry], fact: str) -> set[str]:
    return {mark.facts[fact] for mark in marks if mark.facts.get(fact)}


def _candidate_monuments(marks: Sequence[MonumentEntry]) -> dict[int, Monument]:
    """The monuments that share a number, name, PID or exact position with any of the marks."""
    numbers = _facts_named(marks, "number")
    names = _facts_named(marks, "name")
    wanted = {
        "key": {text.casefold() for text in numbers | names},
        "pid": _facts_named(marks, "pid"),
        "name": numbers,
    }
    found = {}
    for field, values in wanted.items():
        for monument in _filter_in_batches(Monument.objects.all(), field, list(values)):
            found[monument.pk] = monument

    digests = [mark.positions[0].values.digest for mark in marks if mark.positions]
    same_positions = _filter_in_batches(Position.objects.only("monument").order_by(), "digest", digests)
    other_ids = {position.monument_id for position in same_positions} - found.keys()
    for monument in _filter_in_batches(Monument.objects.all(), "pk", list(other_ids)):
        found[monument.pk] = monument
    return found


def _load_drafts(monuments: dict[int, Monument]) -> list[MonumentDraft]:
    drafts = {key: MonumentDraft(monument) for key, monument in monuments.items()}
    keys = list(drafts)
    for position in _filter_in_batches(Position.objects.all(), "monument", keys):
        drafts[position.monument_id].positions.append(position)
    for height in _filter_in_batches(Height.objects.all(), "monument", keys):
        drafts[height.monument_id].heights.append(height)
    for azimuth in _filter_in_batches(AzimuthMark.objects.all(), "monument", keys):
        drafts[azimuth.monument_id].azimuths.append(azimuth)
    for recovery in _filter_in_batches(Recovery.objects.all(), "monument", keys):
        drafts[recovery.monument_id].recoveries.append(recovery)
    return list(drafts.values())


class Matcher:
    """Loads every monument that the marks could be, once, and then matches them without further searching."""

    def __init__(self, marks: Sequence[MonumentEntry]) -> None:
        self._by_key: dict[str, MonumentDraft] = {}
        self._by_pid: dict[str, MonumentDraft] = {}
        self._by_name: dict[str, list[MonumentDraft]] = defaultdict(list)
        self._by_digest: dict[str, MonumentDraft] = {}
        for draft in _load_drafts(_candidate_monuments(marks)):
            monument = draft.monument
            self._by_key[monument.key] = draft
            self._by_name[monument.designation.casefold()].append(draft)
            if monument.pid:
                self._by_pid[monument.pid] = draft
            for position in draft.positions:
                if not position.unfit:
                    self._by_digest[position.digest] = draft

    def match(self, mark: MonumentEntry, *, supersede: bool) -> MonumentDraft | None:
        """By PID, else by number, else by name and place, else by a former number. None for a new mark."""
        number = mark.facts["number"]
        pid = mark.facts.get("pid", "")
        draft = self._by_pid.get(pid) or self._by_key.get(number.casefold())
        if draft is None:
            return self._by_name_and_place(mark) or self._by_former_number(mark)
        if pid and draft.monument.pid not in ("", pid):
            raise InputError(
                f"The register's {number} has the PID {draft.monument.pid}, not {pid}. Give this mark another number."
            )
        distance_m = _distance_m(draft, mark)
        if distance_m > _allowed_distance_m(draft, mark) and not supersede:
            unit = Unit(mark.positions[0].values.unit)
            raise InputError(
                f"It is {length(distance_m, unit)} from the register's {draft.monument}. "
                "If it is another mark, give it another number; "
                "if not, check the zone and unit, then have the file supersede regardless."
            )
        return draft

    def _by_name_and_place(self, mark: MonumentEntry) -> MonumentDraft | None:
        """Pairs an NGS mark, whose number is its PID, with the one nearby that the office named after it."""
        number = mark.facts["number"]
        pid = mark.facts.get("pid", "")
        name = mark.facts.get("name", "") if number == pid else number
        nearby = []
        for draft in self._by_name.get(name.casefold(), []):
            has_another_pid = pid and draft.monument.pid
            if not has_another_pid and _distance_m(draft, mark) <= SAME_MARK_M:
                nearby.append(draft)
        return nearby[0] if len(nearby) == 1 else None

    def _by_former_number(self, mark: MonumentEntry) -> MonumentDraft | None:
        """The monument with this very position, if its log shows that it once had the mark's number."""
        if not mark.positions:
            return None
        draft = self._by_digest.get(mark.positions[0].values.digest)
        if draft and mark.facts["number"] in _former_numbers(draft.monument):
            return draft
        return None


def _former_numbers(monument: Monument) -> set[str]:
    """Only the log keeps them. It files each change under the field's label."""
    label = field_label(Monument, "number")
    return {before for entry in monument.entries.all() for what, before, _ in entry.changes if what == label}


def _allowed_distance_m(draft: MonumentDraft, mark: MonumentEntry) -> float:
    """Two surveyed positions on one datum must agree closely. Any other pair gets more room."""
    positions = []
    if draft.position:
        positions.append(draft.position.values)
    if mark.positions:
        positions.append(mark.positions[0].values)
    are_surveyed = not any(position.unfit for position in positions)
    share_a_datum = len({datum_family(position.datum) for position in positions}) == 1
    return _SAME_SURVEYED_MARK_M if are_surveyed and share_a_datum else SAME_MARK_M


def _distance_m(draft: MonumentDraft, mark: MonumentEntry) -> float:
    """From the monument's current position. Zero if either has none, or the monument has had the mark's."""
    if not (draft.position and mark.positions):
        return 0
    if any(position.digest == mark.positions[0].values.digest for position in draft.positions):
        return 0
    return apart_m(draft.position.placed, mark.positions[0])

"""What every change to the register shares: the lock, the rows of values, and what is derived from them."""

from collections.abc import Iterable

from projects.accounts.models import Office, User
from projects.changes import field_label
from projects.register.models import Height, Monument, Position, Recovery
from surveycalc.register.values import FACTS, HeightValues, Placed

SAME_MARK_M = 300
"""A scaled position can be 180 m out, and NAD 27 100 m more. Beyond this, a position is another mark's or a mistake."""
DERIVED_FIELDS = ("key", "sort_key", "words", "latitude", "longitude", "condition", "visited", "version")


def lock_register(actor: User | None) -> None:
    """Make other changes to the register wait until this transaction ends, by locking the office's row."""
    if actor:
        actor.require_surveyor()
    Office.hold()


def fact_labels(monument: Monument) -> dict[str, str]:
    """The monument's facts under their labels, as the log shows them."""
    labels = {field_label(Monument, name): str(getattr(monument, name)) for name in FACTS}
    labels["Archived"] = "Yes" if monument.archived else ""
    return labels


def position_row(monument: Monument, placed: Placed) -> Position:
    values = placed.values
    return Position(
        monument=monument,
        **vars(values),
        digest=values.digest,
        north_degrees=placed.latitude,
        east_degrees=placed.longitude,
    )


def height_row(monument: Monument, values: HeightValues) -> Height:
    return Height(monument=monument, **vars(values), digest=values.digest)


def _map_position(positions: list[Position]) -> Position | None:
    """The current position if it is on NAD 83, else its conversion, if it has one."""
    current = next((position for position in positions if position.is_current), None)
    if current is None or current.is_nad83:
        return current
    if current.pk is None:
        return None
    return next((position for position in positions if position.converted_from_id == current.pk), None)


def _report_order(report: Recovery) -> tuple[str, bool, int]:
    """By date. Of two reports on one day, the one entered later comes later; an unsaved one is the latest."""
    return report.date, report.pk is None, report.pk or 0


def update_derived_fields(
    monument: Monument, positions: Iterable[Position], recoveries: Iterable[Recovery]
) -> None:
    """Set the monument's DERIVED_FIELDS. The caller saves it."""
    monument.derive_keys()

    position = _map_position(list(positions))
    monument.latitude = position.north_degrees if position else None
    monument.longitude = position.east_degrees if position else None

    reports = sorted(recoveries, key=_report_order)
    monument.condition = reports[-1].condition if reports else ""
    monument.visited = reports[-1].date if reports else ""

    if monument.pk is not None:
        monument.version += 1

"""What every change to the register shares: the lock, the rows of values, and what is derived from them."""

from collections.abc import Iterable

from projects.accounts.models import Office, User
from projects.changes import field_label
from projects.register.models import Height, Monument, Position, Recovery
from surveycalc.register.values import FACTS, HeightValues, Placed

SAME_MARK_M = 300
"""A scaled position can be 180 m out, and NAD 27 100 m more. Beyond this, a position is another mark's or a mistake."""
DERIVED = ("key", "sort_key", "words", "latitude", "longitude", "condition", "visited", "version")


def hold_register(actor: User | None) -> None:
    """One change at a time, until the transaction ends. The office's row is the lock."""
    if actor:
        actor.require_surveyor()
    Office.hold()


def fact_labels(monument: Monument) -> dict[str, str]:
    labels = {field_label(Monument, name): str(getattr(monument, name)) for name in FACTS}
    return labels | {"Archived": "Yes" if monument.archived else ""}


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


def settle(monument: Monument, positions: Iterable[Position], recoveries: Iterable[Recovery]) -> None:
    """Work out the derived columns, without saving. Of two reports on one day, the one entered last counts."""
    monument.derive_keys()
    held = list(positions)
    current = next((position for position in held if position.is_current), None)
    if current and not current.is_nad83:
        current = next(
            (position for position in held if current.pk and position.converted_from_id == current.pk), None
        )
    monument.latitude, monument.longitude = (
        (current.north_degrees, current.east_degrees) if current else (None, None)
    )
    ordered = sorted(recoveries, key=lambda report: (report.date, report.pk is None, report.pk or 0))
    monument.condition, monument.visited = (ordered[-1].condition, ordered[-1].date) if ordered else ("", "")
    monument.version += monument.pk is not None

"""Old datums: the office's local ones, and conversion for mapping."""

from collections.abc import Sequence

import numpy as np
from django.db import transaction
from django.db.models import QuerySet

from projects import log
from projects.accounts.models import User
from projects.register.models import Entry, LocalDatum, Monument, Position
from projects.register.rules import (
    DERIVED_FIELDS,
    height_row,
    lock_register,
    position_row,
    update_derived_fields,
)
from projects.register.services import editing_monument
from surveycalc.errors import InputError, at, quoted
from surveycalc.geodesy.datums import VERTICAL_DATUMS
from surveycalc.geodesy.factors import require_height
from surveycalc.geodesy.numbers import fixed, is_number
from surveycalc.geodesy.old_datums import datum_grids, navd88_less_ngvd29, to_nad83
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.register.placing import with_offset
from surveycalc.register.values import HeightValues, Placed, PositionValues, height_datum


@transaction.atomic
def define_local_datum(*, actor: User, name: str, offset: str, datum: str) -> None:
    """A name that is already defined takes the new offset. Projects keep the elevations they copied."""
    actor.require_administrator()
    lock_register(actor)
    if height_datum(name) in VERTICAL_DATUMS:
        raise InputError(f"{quoted(name)} is a national datum.")
    if is_number(offset):
        raise InputError("Write the offset's unit after it: m, usft or ift.")
    length = at("The offset", parse_length, offset, Unit.METER)
    at("The offset", require_height, length.meters, length.unit)
    local = LocalDatum.objects.filter(name__iexact=name).first()
    before = str(local or "")
    local = local or LocalDatum(name=height_datum(name))
    local.offset = f"{length.digits:f} {length.unit}"
    local.datum = datum
    local.save()
    log.record(actor, f"Defined the vertical datum {local.name}", [["Offset", before, str(local)]])


def local_datums() -> dict[str, LocalDatum]:
    return {local.name.casefold(): local for local in LocalDatum.objects.all()}


def on_national_datum(values: HeightValues, local_by_name: dict[str, LocalDatum]) -> HeightValues:
    """A height on one of the office's local datums, with that datum's offset added. Others are unchanged."""
    local = local_by_name.get(values.vertical_datum.casefold())
    return with_offset(values, local.offset, local.datum) if local else values


def unconverted() -> QuerySet[Position]:
    return Position.objects.filter(
        is_current=True, datum="NAD 27", conversions=None, monument__archived=False
    )


def _converted_row(original: Position, latitude: float, longitude: float, grid: str) -> Position:
    values = PositionValues(
        zone=original.zone,
        unit=original.unit,
        datum="NAD 83(1986)",
        latitude=fixed(latitude, 7),
        longitude=fixed(longitude, 7),
        unfit="approximate position converted from NAD 27",
        source=f"Converted with {grid}",
    )
    row = position_row(original.monument, Placed(values, latitude, longitude))
    row.grid = grid
    row.converted_from = original
    return row


def _save_conversions(rows: list[Position], actor: User) -> None:
    Position.objects.bulk_create(rows)
    Monument.objects.bulk_create(
        [row.monument for row in rows],
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=DERIVED_FIELDS,
    )
    Entry.objects.bulk_create(
        Entry(
            monument=row.monument,
            actor_name=actor.name,
            action=f"Converted for mapping with {row.grid}",
            changes=[["Map position", "", str(row)]],
        )
        for row in rows
    )


@transaction.atomic
def convert_positions(*, actor: User, monument_ids: Sequence[int] | None = None) -> tuple[int, int]:
    """Convert NAD 27 marks for mapping. Returns how many were converted, and how many no grid covers."""
    lock_register(actor)
    if not datum_grids("NADCON"):
        raise InputError(
            "No NADCON grid is installed, so nothing was converted. An administrator can add one under Grids."
        )
    waiting = unconverted()
    if monument_ids is not None:
        waiting = waiting.filter(monument__in=monument_ids)
    originals = list(waiting.select_related("monument").prefetch_related("monument__recoveries"))
    latitudes, longitudes, grids = to_nad83(
        np.array([position.north_degrees for position in originals]),
        np.array([position.east_degrees for position in originals]),
    )
    rows = []
    for original, latitude, longitude, grid in zip(originals, latitudes, longitudes, grids, strict=True):
        if grid:
            row = _converted_row(original, latitude, longitude, grid)
            update_derived_fields(original.monument, [original, row], original.monument.recoveries.all())
            rows.append(row)
    if originals and not rows:
        raise InputError("No installed NADCON grid covers the position, so nothing was converted.")
    _save_conversions(rows, actor)
    return len(rows), len(originals) - len(rows)


def convert_height(*, actor: User, monument_id: int) -> None:
    """Add an approximate NAVD 88 height, for mapping only, to a monument whose height is on NGVD 29."""
    with editing_monument(actor, monument_id, "Converted the height for mapping") as (monument, changes):
        values = on_national_datum(monument.height.values, local_datums()) if monument.height else None
        if values is None or values.vertical_datum != "NGVD 29":
            raise InputError(
                "Only a current height on NGVD 29, or on a local datum tied to it, is converted."
            )
        if monument.latitude is None or monument.longitude is None:
            raise InputError(
                "The conversion needs a NAD 83 position. Enter one, or convert the position first."
            )
        found = navd88_less_ngvd29(monument.latitude, monument.longitude)
        if not found:
            raise InputError(
                "No installed VERTCON grid covers this mark, so nothing was converted. Add one under Grids."
            )
        shift_m, grid = found
        converted = HeightValues(
            unit=values.unit,
            elevation=fixed(float(values.elevation) + Unit(values.unit).from_meters(shift_m), 2),
            vertical_datum="NAVD 88",
            remark=f"approximate, from {values.words}",
            source=f"Converted with {grid}",
        )
        row = height_row(monument, converted)
        row.grid = grid
        # Mark the digest, so that a leveled height with the same digits can still be entered.
        row.digest = f"~{row.digest[1:]}"
        if not monument.heights.filter(digest=row.digest).exists():
            row.save()
            changes.append(["Height for mapping", "", str(row)])

"""Old datums: the office's local ones, and conversion for mapping."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from django.db import transaction
from django.db.models import QuerySet

from projects import log
from projects.accounts.models import User
from projects.register.models import Entry, LocalDatum, Monument, Position
from projects.register.rules import DERIVED, height_row, hold_register, position_row, settle
from projects.register.services import changing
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
    hold_register(actor)
    if height_datum(name) in VERTICAL_DATUMS:
        raise InputError(f"{quoted(name)} is a national datum.")
    if is_number(offset):
        raise InputError("Write the offset's unit after it: m, usft or ift.")
    length = at("The offset", parse_length, offset, Unit.METER)
    at("The offset", require_height, length.meters)
    local = LocalDatum.objects.filter(name__iexact=name).first()
    before = str(local or "")
    local = local or LocalDatum(name=height_datum(name))
    local.offset = f"{length.digits:f} {length.unit}"
    local.datum = datum
    local.save()
    log.record(actor, f"Defined the vertical datum {local.name}", [["Offset", before, str(local)]])


def local_datums() -> dict[str, LocalDatum]:
    return {local.name.casefold(): local for local in LocalDatum.objects.all()}


def on_national_datum(values: HeightValues, known: dict[str, LocalDatum]) -> HeightValues:
    local = known.get(values.vertical_datum.casefold())
    return with_offset(values, local.offset, local.datum) if local else values


def unconverted() -> QuerySet[Position]:
    return Position.objects.filter(
        is_current=True, datum="NAD 27", conversions=None, monument__archived=False
    )


@transaction.atomic
def convert_positions(*, actor: User, monument_ids: Sequence[int] | None = None) -> tuple[int, int]:
    """How many NAD 27 marks were converted for mapping, and how many no grid covers."""
    hold_register(actor)
    if not datum_grids("NADCON"):
        raise InputError(
            "No NADCON grid is installed, so nothing was converted. An administrator can add one under Grids."
        )
    waiting = unconverted() if monument_ids is None else unconverted().filter(monument__in=monument_ids)
    old = list(waiting.select_related("monument").prefetch_related("monument__recoveries"))
    moved = to_nad83(np.array([p.north_degrees for p in old]), np.array([p.east_degrees for p in old]))
    rows = []
    for position, latitude, longitude, grid in zip(old, *moved, strict=True):
        if grid:
            values = PositionValues(
                position.zone,
                position.unit,
                "NAD 83(1986)",
                latitude=fixed(latitude, 7),
                longitude=fixed(longitude, 7),
                unfit="approximate position converted from NAD 27",
                source=f"Converted with {grid}",
            )
            rows.append(position_row(position.monument, Placed(values, latitude, longitude)))
            rows[-1].grid = grid
            rows[-1].converted_from = position
            settle(position.monument, [position, rows[-1]], position.monument.recoveries.all())
    if old and not rows:
        raise InputError("No installed NADCON grid covers the position, so nothing was converted.")
    Position.objects.bulk_create(rows)
    Monument.objects.bulk_create(
        [row.monument for row in rows], update_conflicts=True, unique_fields=["pk"], update_fields=DERIVED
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
    return len(rows), len(old) - len(rows)


def convert_height(*, actor: User, monument_id: int) -> None:
    with changing(actor, monument_id, "Converted the height for mapping") as (monument, changes):
        values = monument.height and on_national_datum(monument.height.values, local_datums())
        if not (values and values.vertical_datum == "NGVD 29"):
            raise InputError(
                "Only a current height on NGVD 29, or on a local datum tied to it, is converted."
            )
        if monument.latitude is None or monument.longitude is None:
            raise InputError(
                "The conversion needs a NAD 83 position. Enter one, or convert the position first."
            )
        if not (found := navd88_less_ngvd29(monument.latitude, monument.longitude)):
            raise InputError(
                "No installed VERTCON grid covers this mark, so nothing was converted. Add one under Grids."
            )
        elevation = fixed(float(values.elevation) + Unit(values.unit).from_meters(found[0]), 2)
        converted = HeightValues(
            values.unit, elevation, "NAVD 88", remark=f"approximate, from {values.words}"
        )
        row = height_row(monument, replace(converted, source=f"Converted with {found[1]}"))
        # Its own digest, so that a leveled height with the same digits can still be entered.
        row.grid = found[1]
        row.digest = f"~{row.digest[1:]}"
        if not monument.heights.filter(digest=row.digest).exists():
            row.save()
            changes.append(["Height for mapping", "", str(row)])

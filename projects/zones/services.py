"""Adding and finding the office's own zones."""

import re

from django.db import transaction

from projects import log
from projects.accounts.models import User
from projects.zones.models import OfficeZone
from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone, search_zones
from surveycalc.geodesy.zones import Zone, is_wkt

_LONGEST_DEFINITION = 20_000


def zone_named(text: str) -> Zone:
    """As `find_zone`, which knows nothing of the office's zones."""
    if numbered := re.fullmatch(r"(?:[^[]*\()?office zone (\d{1,9})\)?", text.strip(), re.IGNORECASE):
        if own := OfficeZone.objects.filter(pk=numbered[1]).first():
            return find_zone(own.definition)
        raise InputError(f"The office has no zone {numbered[1]}.")
    try:
        return find_zone(text)
    except InputError:
        named = OfficeZone.objects.filter(name__iexact=text.strip(), retired=False)[:2]
        if len(named) == 1:
            return find_zone(named[0].definition)
        raise


def zone_label(code: str) -> str:
    """What a form shows for a zone's code, and `zone_named` takes back."""
    if is_wkt(code):
        return str(OfficeZone.objects.filter(definition=code).first() or code)
    return next((zone.label for zone in search_zones("") if zone.code == code), code)


def zone_labels() -> list[str]:
    return [*map(str, OfficeZone.objects.filter(retired=False)), *(zone.label for zone in search_zones(""))]


@transaction.atomic
def add_zone(*, actor: User, definition: str) -> OfficeZone:
    actor.require_surveyor()
    if not is_wkt(definition) or len(definition) > _LONGEST_DEFINITION:
        raise InputError("This is not a .prj or WKT definition, which starts with PROJCS[ or PROJCRS[.")
    zone = find_zone(re.sub(r"\s*\n\s*", "", definition).strip())
    own = OfficeZone.objects.filter(definition=zone.code).first()
    if own is None or own.retired:
        own = own or OfficeZone(name=zone.name.replace("[", "(")[:200], definition=zone.code, added_by=actor)
        own.retired = False
        own.save()
        log.record(actor, f"Added {own}", [["Definition", "", zone.code]])
    return own


@transaction.atomic
def retire_zone(*, actor: User, zone: OfficeZone) -> None:
    actor.require_surveyor()
    zone.retired = True
    zone.save()
    log.record(actor, f"Retired {zone}")

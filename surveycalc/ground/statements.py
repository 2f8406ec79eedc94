"""Checks on what a note says of its control: that each fact is known, and that the control's source agrees."""

import re
from collections.abc import Sequence

from surveycalc.errors import listed
from surveycalc.geodesy.datums import datum_name, vertical_datum_name
from surveycalc.ground.control import Control, named
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings, Station
from surveycalc.ground.methods.registry import METHODS
from surveycalc.working import Check, Place, cured_at, verdict

_AGENCY = "Who established the monument"
_NETWORK = "Reference network"
_HARN_REALIZATIONS = ("NAD 83", "NAD 83(1991)", "NAD 83(HARN)", "NAD 83(1998)", "NAD 83(FBN)")


def missing_statements(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[Check]:
    """What the method's note or checks need, and neither a person nor a source has given."""
    asked = METHODS[settings.method].settings
    checks = []
    if "established_by" in asked and not settings.established_by:
        station = _reference(derivation, control)
        if not station.provenance.get("established_by"):
            setter = station.provenance.get("monumented_by")
            finding = f"The Datum Description does not say who established {station.name}."
            remedy = "Enter the agency." + (f" The mark was set by {setter}." if setter else "")
            checks.append(Check(_AGENCY, "warning", finding, remedy, "established_by"))
    if "tie_alignment" in asked and settings.tie_station and not settings.tie_alignment:
        finding = f"The tie does not say which alignment station {settings.tie_station} is on."
        checks.append(Check("The tie's alignment", "warning", finding, "Name it.", "tie_alignment"))
    if "reference_network" in asked and not settings.reference_network:
        finding = "The note does not name the reference network, which section 6-04.1 requires."
        checks.append(Check(_NETWORK, "warning", finding, "Enter it, such as WA-HARN.", "reference_network"))
    if "survey_method" in asked and not settings.survey_method:
        checks.append(
            Check(
                "Control suits the survey method",
                "unchecked",
                "The survey method is not stated, so only the rule for a conventional survey was tried.",
                "Choose it. An RTK survey needs four stations around the project.",
                "survey_method",
            )
        )
    return checks


def statements_against_sources(
    settings: Settings, derivation: Derivation, control: Sequence[Control]
) -> list[Check]:
    asked = METHODS[settings.method].settings
    checks = cured_at(Place.CONTROL, _relabeled(control))
    if "established_by" in asked and settings.established_by:
        checks += cured_at(
            "established_by", _agency(settings.established_by, _reference(derivation, control))
        )
    if "reference_network" in asked and "HARN" in settings.reference_network.upper():
        checks += cured_at("reference_network", _harn(settings.reference_network, derivation, control))
    return checks


def _reference(derivation: Derivation, control: Sequence[Control]) -> Station:
    return named(control, derivation.system.origin.name, "Network Reference Station").typed


def _spellings(agency: str) -> set[str]:
    """ "N.C. Geodetic Survey, 1999" is also NCGS."""
    words = [word for word in re.findall("[A-Z]+", agency.upper()) if word not in ("OF", "THE", "AND")]
    initials = "".join(word if len(word) == 2 else word[0] for word in words)
    return {"".join(words), initials} if len(words) > 1 else set(words)


def _agency(entered: str, station: Station) -> Check | None:
    facts = station.provenance
    remedy = "Correct it, or clear it to print what the source says."
    if not (stated := facts.get("established_by")):
        # A station stored without its source shows that it is NGS's only by its PID.
        if station.pid and not facts and entered == "NCDOT":
            finding = f"The note credits NCDOT, but {station.name} is NGS's mark {station.pid}."
            return Check(_AGENCY, "warning", finding, "Import its datasheet again, or correct it.")
        return None
    # Plans credit either the agency that adjusted the coordinates or the one that set the mark.
    setter = facts.get("monumented_by", "")
    agrees = bool(_spellings(entered) & (_spellings(stated) | _spellings(setter)))
    finding = f"The note credits {entered}. The source of {station.name} gives its coordinates to {stated}"
    finding += f", and the mark to {setter}." if setter else "."
    return verdict(_AGENCY, agrees, finding, remedy, "warning")


def _harn(network: str, derivation: Derivation, control: Sequence[Control]) -> Check | None:
    basis = set(derivation.basis)
    others = {
        station.name: datum
        for station in control
        if station.name in basis
        and (datum := datum_name(station.typed.provenance.get("datum") or station.typed.datum))
        and datum not in _HARN_REALIZATIONS
    }
    if not others:
        return None
    return Check(
        _NETWORK,
        "warning",
        f"The note names {network}, but the coordinates of {listed(list(others))} are on "
        f"{listed(sorted(set(others.values())))}.",
        "Name the network that the control is tied to.",
    )


def _relabeled(control: Sequence[Control]) -> Check | None:
    """A label that was changed by hand hides a difference from the check that the datums are one."""
    found = [
        f"{station.name} is labeled {label}, and its source says {stated}"
        for station in control
        for field, spell in (("datum", datum_name), ("vertical_datum", vertical_datum_name))
        if (stated := station.typed.provenance.get(field))
        and (label := getattr(station.typed, field))
        and spell(stated) != spell(label)
    ]
    if not found:
        return None
    more = f"; and {len(found) - 3:,} more" if len(found) > 3 else ""
    return Check(
        "Datums as in the source",
        "warning",
        f"{'; '.join(found[:3])}{more}.",
        "A label changes no coordinate. Get values on the project's datum, or import a corrected file.",
    )

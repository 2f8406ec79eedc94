"""How numbers, angles and plots are printed. Nothing is computed here."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import template
from django.urls import reverse

from projects.documents import distortion, plots, sketches
from surveycalc.geodesy import angles, numbers
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import zone_title
from surveycalc.ground.lines import format_ratio
from surveycalc.ground.methods.ncdot.factor import ROLES

register = template.Library()
register.filter("ratio", lambda ratio: format_ratio(ratio) if ratio else "–")
register.filter("latitude", lambda degrees, places=5: angles.format_coordinate(degrees, "latitude", places))
register.filter("longitude", lambda degrees, places=5: angles.format_coordinate(degrees, "longitude", places))
register.filter("dms", lambda degrees: angles.format_dms(degrees, 2))
register.simple_tag(sketches.traverse_sketch)
register.simple_tag(sketches.network_plan)
register.simple_tag(distortion.map_uri, name="distortion_map")
register.filter(zone_title)
register.filter("unit_name", lambda unit: Unit(unit).label)


@register.filter
def fixed(value: float | None, places: int) -> str:
    return (
        "–"
        if value is None or not isinstance(value, float | int)
        else numbers.fixed(value, places).replace("-", "−")
    )


@register.filter
def signed(value: float | None, places: int) -> str:
    text = fixed(value, places)
    return f"+{text}" if text[0].isdigit() and float(text) else text


@register.filter
def words(heading: str) -> str:
    """A column's name for a page: ground_northing_usft is "Ground northing (usft)"."""
    text = re.sub(r"_(m|usft|ift)$", r" (\1)", heading).replace("_", " ")
    return {"pid": "PID", "spcs zone": "Zone"}.get(text, text[:1].upper() + text[1:])


@register.filter
def as_lines(lines: Sequence[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


@register.filter
def datums_and_notes(station: Any) -> str:
    """`station` is a model on a page, and its stored values on a sheet."""
    values = station if isinstance(station, Mapping) else vars(station)
    datums = [values[name] for name in ("vertical_datum", "geoid_model") if values.get(name)]
    sentences = [", ".join([values["datum"], *datums])]
    if values.get("pid"):
        sentences.append(f"PID {values['pid']}")
    sentences += [values[name] for name in ("description", "source") if values.get(name)]
    return ". ".join(sentences)


@register.filter
def with_unit(length: str, unit: str) -> str:
    """A typed length may name its own unit already."""
    return f"{length} {unit}" if numbers.is_number(length) else length or "–"


@register.filter
def exact(value: float) -> str:
    """Every digit, and at least three decimals."""
    return numbers.padded(Decimal(repr(value)), 3).replace("-", "−")


@register.filter
def worst_lines(lines: Sequence[Mapping[str, Any]], most: int) -> list[Mapping[str, Any]]:
    """The picked lines, then the worst of the others."""
    others = sorted(
        (line for line in lines if not line["picked"]), key=lambda line: line["ratio"] or float("inf")
    )
    return [line for line in lines if line["picked"]] + others[:most]


@register.filter
def by_role(candidates: Mapping[str, Any]) -> list[tuple[str, Any]]:
    """PostgreSQL does not keep the order of a JSON object's keys."""
    return [(role, candidates[role]) for role in ROLES]


@register.filter
def has_long_names(results: Mapping[str, Any]) -> bool:
    return any(len(row["name"]) > 14 for row in results["stations"])


@register.filter
def with_status(checks: Sequence[Mapping[str, Any]], statuses: str) -> list[Mapping[str, Any]]:
    return [check for check in checks if check["status"] in statuses.split()]


@register.simple_tag
def control_plan(results: Mapping[str, Any], unit: str) -> str:
    return plots.control_plan(results, Unit(unit))


@register.simple_tag
def alignment_plan(results: Mapping[str, Any]) -> str:
    return plots.alignment_plan(results)


@register.simple_tag
def distortion_profile(results: Mapping[str, Any], unit: str, tolerance_ratio: int) -> str:
    return plots.distortion_profile(results, Unit(unit), tolerance_ratio)


@register.simple_tag
def document_url(project: Any, revision: Any, slug: str, suffix: str) -> str:
    if revision:
        return reverse("revision-document", args=[project.pk, revision.number, f"{slug}.{suffix}"])
    return reverse("document", args=[project.pk, f"{slug}.{suffix}"])

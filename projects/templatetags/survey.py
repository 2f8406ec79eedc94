"""The filters and tags that every template has: figures, tables and plots. Nothing is computed here."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from django import template
from django.urls import reverse

from projects.changes import in_full
from projects.documents import distortion, figures, locator, plots, sketches
from projects.documents.plan_sheet.as_svg import sheet_pictures
from projects.documents.tables import control, programs, retracement, sources, traverses
from projects.documents.tables.render import render_table
from projects.documents.tables.table import Table
from surveycalc.geodesy import lengths, numbers
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import zone_title
from surveycalc.ground.methods.ncdot.factor import ROLES
from surveycalc.tasks.project.stored import stored_checks

register = template.Library()

register.filter(figures.fixed)
register.filter(figures.signed)
register.filter(figures.exact)
register.filter(figures.origin)
register.filter(figures.ratio)
register.filter(figures.latitude)
register.filter(figures.longitude)
register.filter(figures.dms)
register.filter(in_full)
register.filter(zone_title)
register.filter(stored_checks)

register.simple_tag(sheet_pictures, name="plan_sheet_pictures")
register.simple_tag(sketches.traverse_sketch)
register.simple_tag(sketches.network_plan)
register.simple_tag(plots.alignment_plan)
register.simple_tag(programs.program_tables)
register.simple_tag(locator.locator_map)
register.simple_tag(distortion.map_uri, name="distortion_map")
register.simple_tag(distortion.area_sizes)

# Each of these makes a table's data: {% moves_table moves unit as table %}{% render_table table %}
register.simple_tag(control.typed_table)
register.simple_tag(control.coordinates_table)
register.simple_tag(control.factors_table)
register.simple_tag(control.lines_table)
register.simple_tag(control.moves_table)
register.simple_tag(sources.sources_table)
register.simple_tag(retracement.station_offset_table)
register.simple_tag(retracement.alignment_table)
register.simple_tag(retracement.field_checks_table)
register.simple_tag(traverses.reduction_table)
register.simple_tag(traverses.adjusted_points_table)
register.simple_tag(traverses.residuals_table)
register.simple_tag(traverses.precision_table)


@register.simple_tag(takes_context=True, name="render_table")
def render_table_in_context(context: template.Context, table: Table) -> str:
    return render_table(table, for_pdf=bool(context.get("for_pdf")))


@register.filter
def unit_name(unit: str) -> str:
    return Unit(unit).label


@register.filter
def in_unit(meters: float, unit: str) -> float:
    return Unit(unit).from_meters(meters)


@register.filter
def earth_radius(meters: float, unit: str) -> str:
    return lengths.agency_length(meters, Unit(unit), "the agency", 0)


@register.filter
def geoid_height(typed_m: str, unit: str) -> str:
    """As it was typed, with feet beside it for a project in feet."""
    feet = lengths.length(float(numbers.parse_number(typed_m)), Unit(unit), 2)
    return f"{typed_m} m" if unit == Unit.METER else f"{typed_m} m ({feet})"


@register.filter
def words(heading: str) -> str:
    """A column's name for a page: ground_northing_usft is "Ground northing (usft)"."""
    text = re.sub(r"_(m|usft|ift)$", r" (\1)", heading).replace("_", " ")
    return {"pid": "PID", "spcs zone": "Zone"}.get(text, text[:1].upper() + text[1:])


@register.filter
def as_lines(lines: Sequence[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


@register.filter
def with_unit(length: str, unit: str) -> str:
    """A typed length may name its own unit already."""
    if not length:
        return figures.DASH
    return f"{length} {unit}" if numbers.is_number(length) else length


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
def distortion_profile(results: Mapping[str, Any], unit: str, tolerance_ratio: int) -> str:
    return plots.distortion_profile(results, Unit(unit), tolerance_ratio)


@register.simple_tag
def document_url(project: Any, revision: Any, slug: str, suffix: str) -> str:
    if revision:
        is_stamped = suffix == "pdf" and revision.is_final and revision.superseded_by
        route = "superseded-document" if is_stamped else "revision-document"
        return reverse(route, args=[project.pk, revision.number, f"{slug}.{suffix}"])
    return reverse("document", args=[project.pk, f"{slug}.{suffix}"])


@register.filter
def is_zero(number: object) -> bool:
    return float(str(number)) == 0


@register.filter
def ratio_in_ppm(ratio: int) -> str:
    return f"{1e6 / ratio:.3g}" if ratio > 1000 else f"{1e6 / ratio:.0f}"


@register.filter
def tally(checks: Sequence[Mapping[str, Any]]) -> str:
    """Such as "1 fails · 2 not checked · 10 pass"."""
    counts = Counter(check["status"] for check in checks)
    words = {
        "fail": "fails" if counts["fail"] == 1 else "fail",
        "warning": "warning" if counts["warning"] == 1 else "warnings",
        "unchecked": "not checked",
        "pass": "passes" if counts["pass"] == 1 else "pass",
    }
    return " · ".join(f"{counts[status]} {word}" for status, word in words.items() if counts[status])

"""The filters of the review pages."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import template

from projects.review.editors import revision_named
from projects.review.verdict import Verdict, comments_on
from surveycalc.tasks.project.stored import stored_checks
from surveycalc.working import CheckRecord

register = template.Library()

register.filter(comments_on)
register.filter(revision_named)


@register.filter
def as_verdict(checks: list[CheckRecord]) -> Verdict:
    return Verdict(stored_checks({"checks": checks}))


@register.filter
def agreeing(rows: Sequence[Mapping[str, Any]]) -> list[Mapping[str, Any]]:
    """Of the second computation's."""
    return [row for row in rows if row["agrees"]]

"""The revisions that await a check, as they concern one person."""

from django.db.models import Case, F, Q, QuerySet, Value, When

from projects.accounts.licenses import is_license, same_license
from projects.accounts.models import User
from projects.review.models import Revision, awaiting_check
from projects.review.two_people import other_surveyors


def _same_person(user: User) -> list[int]:
    """This account, and the others that have its license."""
    if not is_license(user.licence):
        return [user.pk]
    licensed = User.objects.exclude(licence_number="").only("licence_state", "licence_number")
    return [user.pk, *(other.pk for other in licensed if same_license(other.licence, user.licence))]


def _is_for(user: User) -> Q:
    """One that was asked of a colleague is left to them, for as long as they can check."""
    if not user.is_surveyor:
        return Q(pk__isnull=True)
    not_asked_of_another = Q(asked__isnull=True) | ~Q(asked__in=other_surveyors(user))
    return not_asked_of_another & ~Q(calculated_by__in=_same_person(user))


def for_checker(user: User) -> QuerySet[Revision]:
    return awaiting_check().filter(_is_for(user))


def with_checks(awaiting: QuerySet[Revision]) -> QuerySet[Revision]:
    """Give each its `checks`. They are its project's, since any change to that would have withdrawn it."""
    return awaiting.annotate(checks=F("project__results__checks"))


def queue_of(user: User) -> QuerySet[Revision]:
    """All of them, each with its `group`: 0 for this person to check, 1 signed by this person, 2 for others."""
    group = Case(
        When(_is_for(user), then=Value(0)), When(calculated_by=user, then=Value(1)), default=Value(2)
    )
    return with_checks(awaiting_check()).annotate(group=group).order_by("group", "calculated_at")

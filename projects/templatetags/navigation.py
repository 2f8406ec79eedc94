"""The tags behind the top bar and a project's side menu."""

from dataclasses import dataclass

from django import template
from django.http import HttpRequest
from django.urls import reverse

from projects import guidance
from projects.accounts.models import User
from projects.models import Project
from projects.review.queue import for_checker
from projects.review.standing import standing_of
from surveycalc.ground.methods.registry import METHODS

register = template.Library()

register.simple_tag(guidance.cure_link)
register.simple_tag(guidance.next_step)
register.simple_tag(standing_of)
register.filter(guidance.worst_first)

_PLACES = {
    "projects": ("projects", "search"),
    "queue": ("queue", "review"),
    "register": ("register",),
    "tools": ("convert", "point", "compare", "ecef", "zones", "identify"),
    "help": ("help",),
    "office": ("people", "grids", "office"),
    "account": ("password", "email", "tokens", "account"),
}
"""Each place of the top bar, with the first parts of its addresses."""
_STATE_WORDS = {
    "pass": "done",
    "warning": "has a warning",
    "fail": "needs mending",
    "calculated": "awaits its check",
}


@register.simple_tag
def active_place(request: HttpRequest) -> str:
    first = request.path.split("/")[1] or "projects"
    return next((place for place, starts in _PLACES.items() if first in starts), "")


@register.filter
def needs_its_login(request: object) -> bool:
    """Whether the page's forms can be sent only by the account that opened it. An error page has no request."""
    match = getattr(request, "resolver_match", None)
    user = getattr(request, "user", None)
    if not (match and isinstance(user, User)) or user.must_change_password:
        return False
    return bool(getattr(match.func, "login_required", True))


@register.simple_tag
def queue_count(user: User) -> int:
    return for_checker(user).count()


@dataclass(frozen=True)
class MenuItem:
    label: str
    address: str
    is_current: bool
    count: int
    state: str

    @property
    def state_words(self) -> str:
        return _STATE_WORDS[self.state]


@register.simple_tag
def project_menu(project: Project, user: User, request: HttpRequest) -> dict[str, list[MenuItem]]:
    """The items under each heading, in the order of the work."""
    match = request.resolver_match
    here = (match and match.url_name) or ""
    states = guidance.step_states(project)
    results = project.results

    def item(label: str, route: str, *also: str, count: int = 0) -> MenuItem:
        """`also` are parts of the names of other routes that belong to it."""
        is_current = (
            here == route or (route, here) == ("control", "station") or any(part in here for part in also)
        )
        return MenuItem(label, reverse(route, args=[project.pk]), is_current, count, states.get(route, ""))

    settings = [item("Settings", "settings")] if user.is_surveyor else []
    return {
        "": [item("Overview", "project")],
        "Project datum": [
            item("1 Control", "control", "control", "new-station", count=len(results["stations"])),
            item("2 Factor", "factor"),
            item("3 Note and tie" if METHODS[project.method].has_tie else "3 Note", "note"),
            item("4 Review", "review", "revision"),
            item("5 Documents", "documents"),
        ],
        "Field and design": [
            item(
                "Traverses and networks",
                "traverses",
                "traverse",
                "network",
                count=len(results.get("traverses", ())),
            ),
            item(
                "Alignments",
                "alignments",
                "alignment",
                "stationing",
                count=len(results.get("alignments", ())),
            ),
            item("Field checks", "field-checks", count=len(results.get("field_checks", ()))),
            item("Distortion", "distortion", "distortion"),
        ],
        "Tools": [
            item("Convert", "project-convert"),
            item("Inverse and area", "inverse"),
            item("Site calibration", "calibration"),
        ],
        "Project": [*settings, item("Log", "log")],
    }

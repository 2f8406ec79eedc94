from collections import Counter
from collections.abc import Iterable

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from projects.examples.load import load_examples
from projects.models import Project, Status, projects_matching
from projects.review.queue import for_checker, with_checks
from projects.review.standing import standings
from projects.views.request import Request, page_of
from surveycalc.tasks.project.stored import stored_checks

_LISTED_FIELDS = (
    "name",
    "number",
    "method",
    "counties",
    "locked_revision",
    "combined_factor",
    "status",
    "example",
    "archived",
    "imported_from",
    "saved_at",
    "saved_by__initials",
)


def for_list(projects: QuerySet[Project]) -> QuerySet[Project]:
    return projects.only(*_LISTED_FIELDS).select_related("saved_by")


def with_findings(listed: Iterable[Project]) -> list[Project]:
    """Give each project its `standing`, and its `findings`: how many checks have each status.

    The rest of its results stays unread.
    """
    projects = list(listed)
    shown = Project.objects.filter(pk__in=[project.pk for project in projects])
    checks = dict(shown.values_list("pk", "results__checks"))
    standing = standings(projects)
    for project in projects:
        vars(project)["standing"] = standing[project.pk]
        own = stored_checks({"checks": checks.get(project.pk) or []})
        vars(project)["findings"] = dict(Counter(check["status"] for check in own))
    return projects


def home(request: Request) -> HttpResponse:
    search = request.GET.get("q", "").replace("\0", "").strip()
    user = request.user
    projects = for_list(Project.objects.all())
    is_archive = "archived" in request.GET
    listed = projects & projects_matching(search) if search else projects.filter(archived=is_archive)
    mine = projects.filter(
        Q(created_by=user) | Q(saved_by=user), archived=False, status__in=[Status.DRAFT, Status.RETURNED]
    )
    page = page_of(request, listed, 25)
    context = {
        "search": search,
        "awaiting": with_checks(for_checker(user))[:10],
        "drafts": with_findings(mine[:10]),
        "page": page,
        "projects": with_findings(page),
        "has_examples": Project.objects.exclude(example__in=["", "imported"]).exists(),
    }
    return render(request, "projects/home.html", context)


@require_POST
def examples(request: Request) -> HttpResponse:
    request.user.require_surveyor()
    messages.success(request, f"Loaded {len(load_examples())} worked examples.")
    return redirect("home")


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    Project.objects.exists()
    return HttpResponse("ok\n", content_type="text/plain")

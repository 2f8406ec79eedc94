"""One search over the projects, their stations and the register."""

from django.http import HttpResponse
from django.shortcuts import render

from projects.models import Station, projects_matching
from projects.register import finding
from projects.views.home import for_list, with_findings
from projects.views.request import Request

_MOST_SHOWN = 15


def search(request: Request) -> HttpResponse:
    text = request.GET.get("q", "").replace("\0", "").strip()[:200]
    context: dict[str, object] = {"search": text}
    if text:
        projects = for_list(projects_matching(text))
        stations = Station.objects.filter(name__iexact=text) | Station.objects.filter(pid__iexact=text)
        monuments = finding.monuments(text)
        context |= {
            "projects": with_findings(projects[:_MOST_SHOWN]),
            "has_more_projects": projects[_MOST_SHOWN:].exists(),
            "stations": stations.select_related("project").defer("project__results")[:_MOST_SHOWN],
            "marks": [(monument, None) for monument in finding.search(monuments, text, 0, _MOST_SHOWN)],
            "unit": finding.usual_unit(),
            "has_more_marks": monuments[_MOST_SHOWN:].exists(),
        }
    return render(request, "search.html", context)

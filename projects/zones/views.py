from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from projects import uploads
from projects.forms.base import Form
from projects.forms.points import paste_field
from projects.views.request import Request, download, posted
from projects.zones import services
from projects.zones.models import OfficeZone
from surveycalc.errors import InputError
from surveycalc.formats.text import decode
from surveycalc.geodesy.crs_text import zone_text
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.nearby import all_zones_called, zones_near
from surveycalc.geodesy.proj import definition_doubt
from surveycalc.geodesy.spcs83 import usual_foot
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zone_check import check_points
from surveycalc.ground.crs import zone_parameters
from surveycalc.tasks.maps.zone import zone_scene

_SUFFIXES = {"esri": "prj", "wkt2": "wkt", "gdal": "wkt", "proj": "txt"}


class SearchForm(Form):
    q = forms.CharField(label="Code, name, state or North Dakota county", required=False, max_length=200)
    latitude = forms.CharField(label="Or near latitude", required=False, max_length=60)
    longitude = forms.CharField(
        label="and longitude", required=False, max_length=60, help_text="West is negative."
    )


class AddZoneForm(Form):
    text = paste_field("Paste a definition", 3)
    file = forms.FileField(label="Or choose a .prj or WKT file", required=False)


def zones(request: Request) -> HttpResponse:
    search = SearchForm(request.GET or None)
    form = AddZoneForm(posted(request), request.FILES or None)
    if form.is_valid():
        with form.reporting():
            text = form.cleaned_data["text"].strip()
            file = form.cleaned_data["file"]
            if text and file:
                raise InputError("There is both a paste and a file. Clear the paste to use the file.")
            own = services.add_zone(
                actor=request.user, definition=decode(uploads.content_of(file)) if file else text
            )
            messages.success(
                request, "The zone is added. Compare its parameters with their source before you use it."
            )
            return redirect(f"{reverse('zone')}?{urlencode({'code': f'office zone {own.pk}'})}")
    found = [entry.zone for entry in defined_zones().values()] if not search.is_bound else []
    if search.is_valid():
        with search.reporting():
            data = search.cleaned_data
            if data["latitude"] or data["longitude"]:
                found = zones_near(data["latitude"], data["longitude"])
            else:
                found = all_zones_called(data["q"])
    context = {
        "search": search,
        "form": form,
        "found": found,
        "own": OfficeZone.objects.filter(retired=False),
    }
    return render(request, "zones/list.html", context)


def zone(request: Request) -> HttpResponse:
    code = request.GET.get("code", "").replace("\0", "")
    dialect = request.GET.get("format")
    try:
        found = services.zone_named(code)
        units = [found.unit] if found.unit else [Unit.METER, *filter(None, [usual_foot(found)])]
        unit = next((each for each in Unit if each == request.GET.get("unit")), units[0])
        if dialect in _SUFFIXES:
            text = zone_text(found, dialect, unit)
            return download(text, "text/plain; charset=utf-8", f"{found.name} {unit}", _SUFFIXES[dialect])
    except InputError as error:
        return render(request, "404.html", {"why": error}, status=404)
    context: dict[str, Any] = {
        "zone": found,
        "label": services.zone_label(found.code),
        "units": units,
        "scene": zone_scene(found, units[-1]),
        "parameters": zone_parameters(found, unit),
        "defined": defined_zones().get(found.code),
        "doubt": definition_doubt(found),
        "own": OfficeZone.objects.filter(definition=found.code, retired=False).first(),
    }
    return render(request, "zones/zone.html", context)


@require_POST
def retire(request: Request, zone_id: int) -> HttpResponse:
    request.user.require_surveyor()
    services.retire_zone(actor=request.user, zone=get_object_or_404(OfficeZone, pk=zone_id))
    messages.success(request, "The zone is no longer offered. Projects that use it keep its definition.")
    return redirect("zones")


def check(request: Request) -> HttpResponse:
    checks = check_points()
    differing = sum(not check.agrees for check in checks)
    return render(request, "zones/check.html", {"checks": checks, "differing": differing})

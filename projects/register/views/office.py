"""The register's datums, and its printed manuals."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects.register import building, datums
from projects.register.forms import LocalDatumForm, ManualForm
from projects.register.models import LocalDatum, Manual
from projects.views.request import Request, download, posted
from surveycalc.errors import InputError
from surveycalc.geodesy.old_datums import datum_grids


def old_datums(request: Request) -> HttpResponse:
    form = LocalDatumForm(posted(request, "define"))
    if form.is_bound:
        request.user.require_administrator()
    if form.is_valid():
        with form.reporting():
            datums.define_local_datum(actor=request.user, **form.cleaned_data)
            return redirect("register-datums")
    if posted(request, "convert"):
        try:
            converted, uncovered = datums.convert_positions(actor=request.user)
            messages.success(
                request, f"Converted for mapping: {converted:,}. Outside every installed grid: {uncovered:,}."
            )
        except InputError as error:
            messages.error(request, str(error))
        return redirect("register-datums")
    context = {
        "form": form,
        "datums": LocalDatum.objects.all(),
        "grids": datum_grids(),
        "waiting": datums.unconverted().count(),
    }
    return render(request, "register/datums.html", context)


def manuals(request: Request) -> HttpResponse:
    form = ManualForm(
        posted(request), {side: request.GET.get(side) for side in ("south", "north", "west", "east")}
    )
    if form.is_valid():
        with form.reporting():
            return redirect(building.ask_for_manual(actor=request.user, choices=form.cleaned_data))
    building.resume_manuals()
    return render(
        request,
        "register/manuals.html",
        {"form": form, "manuals": Manual.objects.defer("pdf").select_related("asked_by")},
    )


def manual(request: Request, manual_id: int) -> HttpResponse:
    building.resume_manuals()
    found = get_object_or_404(Manual.objects.defer("pdf"), pk=manual_id)
    response = render(request, "register/manual.html", {"manual": found})
    if found.state == "building":
        response["Refresh"] = "2"
    return response


def manual_pdf(request: Request, manual_id: int) -> HttpResponse:
    found = get_object_or_404(Manual, pk=manual_id, state="done")
    return download(
        bytes(found.pdf), "application/pdf", f"{found} {found.asked_at:%Y-%m-%d}", "pdf", inline=True
    )

"""One monument: its page, its forms and its data sheet."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects.forms.base import Form
from projects.pictures import photograph_jpeg
from projects.register import datums, forms, services
from projects.register.finding import usual_unit
from projects.register.models import Monument, Photograph
from projects.register.sheets import data_sheet_pdf, sheet_of, with_sheets
from projects.register.uses import live_uses
from projects.register.views.mapping import monument_map
from projects.views.request import Request, download, page_of, posted
from surveycalc.register.values import HeightValues, PositionValues


def _run_action(request: Request, monument: Monument, form: forms.ActionForm) -> None:
    """A button's value is an action, then for some a colon and the id of the row to act on."""
    action, _, subject = form.cleaned_data["act"].partition(":")
    actor = request.user
    pk = monument.pk
    version = form.opened_at
    row_id = int(subject or 0)
    if action in ("position", "height"):
        services.make_current(actor=actor, monument_id=pk, version=version, kind=action, value_id=row_id)
    elif action == "remove-azimuth":
        services.remove_azimuth(actor=actor, monument_id=pk, version=version, azimuth_id=row_id)
    elif action == "remove-photograph":
        services.remove_photograph(actor=actor, monument_id=pk, photograph_id=row_id)
    elif action == "convert-position":
        datums.convert_positions(actor=actor, monument_ids=[pk])
    elif action == "convert-height":
        datums.convert_height(actor=actor, monument_id=pk)


def monument_page(request: Request, monument_id: int) -> HttpResponse:
    monument = get_object_or_404(with_sheets(Monument.objects.all()), pk=monument_id)
    form = forms.ActionForm(posted(request), version=monument.version)
    if form.is_bound:
        request.user.require_surveyor()
    if form.is_valid():
        with form.reporting():
            _run_action(request, monument, form)
            return redirect(monument)
    uses = live_uses().filter(position__monument=monument)
    unit = usual_unit()
    context = {
        "monument": monument,
        "unit": unit,
        "map": monument_map(monument, unit),
        "sheet": sheet_of(monument, datums.local_datums()),
        "form": form,
        "editable": request.user.is_surveyor,
        "uses": uses.select_related("station__project", "position").defer("station__project__results")[:100],
        "events": page_of(request, monument.entries.all(), 10),
    }
    return render(request, "register/monument.html", context)


def _form_page(
    request: Request, monument: Monument | None, form: Form, title: str, save: Callable[[], Any]
) -> HttpResponse:
    """Show the form, or call `save` when it is valid. That may return a new monument, or a list of warnings."""
    request.user.require_surveyor()
    if form.is_valid():
        with form.reporting():
            outcome = save()
            messages.success(request, "Saved.")
            if isinstance(outcome, list):
                for warning in outcome:
                    messages.warning(request, warning)
            return redirect(monument or outcome)
    return render(request, "register/form.html", {"monument": monument, "form": form, "title": title})


def edit(request: Request, monument_id: int | None = None) -> HttpResponse:
    monument = get_object_or_404(Monument, pk=monument_id) if monument_id is not None else None
    form = forms.MonumentForm(posted(request), monument)

    def save() -> Monument:
        return services.save_monument(
            actor=request.user, monument_id=monument_id, version=form.opened_at, values=form.model_values
        )

    return _form_page(request, monument, form, title="Description" if monument else "New monument", save=save)


def position(request: Request, monument_id: int) -> HttpResponse:
    monument = get_object_or_404(Monument, pk=monument_id)
    form = forms.PositionForm(posted(request), monument)

    def save() -> list[str]:
        values = PositionValues(**form.model_values)
        data = form.cleaned_data
        return services.add_position(
            actor=request.user,
            monument_id=monument_id,
            version=form.opened_at,
            values=values,
            is_current=data["is_current"],
            far=data["far"],
        )

    return _form_page(request, monument, form, title="New position", save=save)


def height(request: Request, monument_id: int) -> HttpResponse:
    monument = get_object_or_404(Monument, pk=monument_id)
    form = forms.HeightForm(posted(request), monument)

    def save() -> None:
        values = HeightValues(**form.model_values)
        is_current = form.cleaned_data["is_current"]
        services.add_height(
            actor=request.user,
            monument_id=monument_id,
            version=form.opened_at,
            values=values,
            is_current=is_current,
        )

    return _form_page(request, monument, form, title="New height", save=save)


def azimuth(request: Request, monument_id: int) -> HttpResponse:
    monument = get_object_or_404(Monument, pk=monument_id)
    form = forms.AzimuthForm(posted(request), monument)

    def save() -> None:
        services.save_azimuth(
            actor=request.user, monument_id=monument_id, version=form.opened_at, **form.model_values
        )

    return _form_page(request, monument, form, title="Azimuth mark", save=save)


def new_photograph(request: Request, monument_id: int) -> HttpResponse:
    monument = get_object_or_404(Monument, pk=monument_id)
    form = forms.PhotographForm(posted(request), request.FILES or None)

    def save() -> None:
        jpeg = photograph_jpeg(form.cleaned_data["photograph"])
        caption = form.cleaned_data["caption"]
        services.add_photograph(actor=request.user, monument_id=monument_id, jpeg=jpeg, caption=caption)

    return _form_page(request, monument, form, title="New photograph", save=save)


def recovery(request: Request, monument_id: int) -> HttpResponse:
    monument = get_object_or_404(Monument, pk=monument_id)
    form = forms.RecoveryForm(posted(request), request.FILES or None, request.user)

    def save() -> None:
        data = form.cleaned_data
        services.report_recovery(
            actor=request.user,
            monument_id=monument_id,
            date=data["date"].isoformat(),
            condition=data["condition"],
            jpeg=photograph_jpeg(data["photograph"]) if data["photograph"] else None,
            **form.model_values,
        )

    return _form_page(request, monument, form, title="Recovery report", save=save)


def photograph(request: Request, photograph_id: int) -> HttpResponse:
    found = get_object_or_404(Photograph, pk=photograph_id, archived=False)
    response = HttpResponse(bytes(found.jpeg), content_type="image/jpeg")
    response["Cache-Control"] = "private, max-age=3600"
    return response


def data_sheet(request: Request, monument_id: int) -> HttpResponse:
    monument = get_object_or_404(with_sheets(Monument.objects.all()), pk=monument_id)
    return download(data_sheet_pdf(monument), "application/pdf", f"data sheet {monument}", "pdf", inline=True)

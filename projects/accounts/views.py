from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache

from projects.accounts import forms, reset, services
from projects.accounts.models import RECENT, Office, User
from projects.forms.base import Form
from projects.models import Event
from projects.pictures import logo_png
from projects.views.request import Request, page_of, posted


def _form_page(request: HttpRequest, form: Form, title: str, button: str, **more: object) -> HttpResponse:
    return render(request, "accounts/form.html", {"form": form, "title": title, "button": button, **more})


@login_not_required
def log_in(request: HttpRequest) -> HttpResponseBase:
    if services.setup_path():
        return render(request, "accounts/not_set_up.html")
    context = {"sends_mail": settings.SENDS_MAIL}
    return LoginView.as_view(template_name="accounts/login.html", extra_context=context)(request)


def _require_mail() -> None:
    if not settings.SENDS_MAIL:
        raise Http404("This office sends no mail.")


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponse:
    _require_mail()
    form = forms.ForgottenForm(posted(request))
    if form.is_valid():
        reset.send_links(address=form.cleaned_data["email"])
        messages.success(
            request,
            f"If an account has that address, a link is on its way. It works for {reset.minutes_valid()} minutes. "
            f"An account gets one link in {reset.MINUTES_BETWEEN_LINKS} minutes. If none comes, ask an administrator.",
        )
        return redirect("login")
    return _form_page(request, form, "Forgotten password", "Mail me a link")


@login_not_required
@never_cache
def new_password(request: HttpRequest, person_id: int, token: str) -> HttpResponse:
    _require_mail()
    person = reset.holder_of(person_id, token)
    if person is None:
        return render(request, "404.html", {"why": reset.DEAD_LINK}, status=404)
    form = forms.PasswordForm(posted(request))
    if form.is_valid():
        with form.reporting():
            reset.use_link(person_id=person_id, token=token, password=form.cleaned_data["password"])
            messages.success(request, f"The password is set. Log in with it as {person.username}.")
            return redirect("login")
    return _form_page(request, form, f"New password for {person.username}", "Set the password")


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not constant_time_compare(request.path, services.setup_path()):
        raise Http404("This link has been used, or is not the one that the terminal printed.")
    form = forms.SetupForm(posted(request))
    if form.is_valid():
        with form.reporting():
            data = form.cleaned_data
            person = services.set_up(
                person=form.model_values,
                password=data["password"],
                office_name=data["office_name"],
                time_zone=data["time_zone"],
            )
            login(request, person, "django.contrib.auth.backends.ModelBackend")
            return redirect("home")
    return _form_page(request, form, "Set up the office", "Create the administrator")


def people(request: Request) -> HttpResponse:
    request.user.require_administrator()
    events = page_of(request, Event.objects.filter(project=None), 20)
    return render(
        request, "accounts/people.html", {"people": User.objects.filter(is_example=False), "events": events}
    )


def new_person(request: Request) -> HttpResponse:
    request.user.require_administrator()
    form = forms.NewPersonForm(posted(request))
    if form.is_valid():
        with form.reporting():
            person = services.add_person(
                actor=request.user, values=form.model_values, password=form.cleaned_data["password"]
            )
            messages.success(request, f"{person.name} can now log in as {person.username}.")
            return redirect("people")
    return _form_page(request, form, "Add a person", "Add")


def edit_person(request: Request, person_id: int) -> HttpResponse:
    request.user.require_administrator()
    person = get_object_or_404(User, pk=person_id, is_example=False)
    form = forms.PersonForm(posted(request), person)
    if form.is_valid():
        with form.reporting():
            services.change_person(
                actor=request.user, person_id=person_id, version=form.opened_at, values=form.model_values
            )
            messages.success(
                request, "Saved. Revisions already signed keep the name and license they were signed with."
            )
            return redirect("people")
    return _form_page(request, form, person.name, "Save")


def reset_password(request: Request, person_id: int) -> HttpResponse:
    request.user.require_administrator()
    person = get_object_or_404(User, pk=person_id, is_example=False)
    if person == request.user:
        return redirect("password")
    form = forms.PasswordForm(posted(request))
    if form.is_valid():
        services.set_password(actor=request.user, person=person, password=form.cleaned_data["password"])
        messages.success(
            request,
            f"The password is set. {person.name} must replace it at the next login.",
        )
        return redirect("people")
    lead = (
        f"A revision that this account checks within {RECENT.days} days will say that you reset its password."
    )
    return _form_page(request, form, f"New password for {person.name}", "Set the password", lead=lead)


def own_password(request: Request) -> HttpResponse:
    form = forms.OwnPasswordForm(posted(request), request.user)
    if form.is_valid():
        services.set_password(actor=request.user, person=request.user, password=form.cleaned_data["password"])
        update_session_auth_hash(request, request.user)
        messages.success(request, "Your password is changed.")
        return redirect("home")
    context = {"form": form, "title": "Change your password", "button": "Change the password"}
    if request.user.must_change_password:
        context["lead"] = "An administrator reset your password. Choose one that only you know, to go on."
    return render(request, "accounts/own.html", context)


def own_email(request: Request) -> HttpResponse:
    form = forms.OwnEmailForm(posted(request), request.user)
    if form.is_valid():
        services.change_own_email(actor=request.user, **form.model_values)
        messages.success(request, "Saved.")
        return redirect("email")
    lead = "Leave it empty for no mail." if settings.SENDS_MAIL else "This office is not set up to send mail."
    context = {"form": form, "title": "Your e-mail address", "button": "Save", "lead": lead}
    return render(request, "accounts/own.html", context)


def office(request: Request) -> HttpResponse:
    request.user.require_administrator()
    present = Office.get()
    form = forms.OfficeForm(posted(request), request.FILES or None, present)
    if form.is_valid():
        with form.reporting():
            upload = form.cleaned_data["logo"]
            logo = None  # keeps the present one
            if upload:
                logo = logo_png(upload)
            elif form.cleaned_data["remove_logo"]:
                logo = b""
            services.change_office(
                actor=request.user, version=form.opened_at, values=form.model_values, logo_png=logo
            )
            messages.success(request, "Saved. Revisions already signed keep their title blocks.")
            return redirect("office")
    return _form_page(request, form, "Office", "Save", logo=present.logo_uri)

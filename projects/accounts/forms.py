from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib.auth.password_validation import validate_password

from projects.accounts.models import Office, User
from projects.accounts.services import OFFICE_FIELDS, OWN_FIELDS, PERSON_FIELDS
from projects.forms.base import Form, VersionedForm


def _time_zone_field() -> forms.ChoiceField:
    zones = sorted(zone for zone in available_timezones() if "/" in zone)
    return forms.ChoiceField(
        choices=[(z, z) for z in ("UTC", *zones)], help_text="Signatures are dated in it."
    )


class PasswordForm(Form):
    password = forms.CharField(
        strip=False,
        validators=[validate_password],
        help_text="At least 8 characters.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    again = forms.CharField(
        label="Password again", strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean_again(self) -> str:
        again: str = self.cleaned_data["again"]
        if again != self.data.get("password"):
            raise forms.ValidationError("The two passwords differ.")
        return again


class _ConfirmedForm(Form):
    """Asks for the password, so that a browser left open is not enough to take the account."""

    present = forms.CharField(
        label="Present password",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, data: Any, person: User) -> None:
        super().__init__(data)
        self.person = person

    def clean_present(self) -> str:
        if not self.person.check_password(self.cleaned_data["present"]):
            raise forms.ValidationError("That is not your present password.")
        return ""


class OwnPasswordForm(_ConfirmedForm, PasswordForm):
    groups = {"": ["present", "password", "again"]}

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        if self.person.must_change_password and password == self.data.get("present"):
            raise forms.ValidationError("The administrator knows that one. Choose another.")
        return password


class OwnEmailForm(_ConfirmedForm):
    groups = {"": ["email", "present"]}

    def __init__(self, data: Any, person: User) -> None:
        super().__init__(data, person)
        self.add_fields(User, ["email"])
        self.initial["email"] = person.email


class ForgottenForm(Form):
    email = forms.EmailField(
        label="E-mail address", max_length=254, widget=forms.EmailInput({"autocomplete": "email"})
    )


class SetupForm(PasswordForm):
    office_name = forms.CharField(max_length=80)
    groups = {
        "The office": ["office_name", "time_zone"],
        "The administrator": [*OWN_FIELDS, "password", "again"],
    }

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.fields["time_zone"] = _time_zone_field()
        self.fields["time_zone"].widget.attrs["data-suggest-time-zone"] = data is None
        self.add_fields(User, OWN_FIELDS)


class NewPersonForm(PasswordForm):
    groups = {"": [*OWN_FIELDS, "role", "password", "again"]}

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.add_fields(User, [*OWN_FIELDS, "role"])


class PersonForm(VersionedForm):
    def __init__(self, data: Any, person: User) -> None:
        super().__init__(data, version=person.version)
        self.add_fields(person, PERSON_FIELDS)


class OfficeForm(VersionedForm):
    logo = forms.FileField(required=False, help_text="PNG or JPEG. It prints about an inch wide.")
    remove_logo = forms.BooleanField(required=False)
    groups = {"": [*OFFICE_FIELDS, "logo", "remove_logo"]}

    def __init__(self, data: Any, files: Any, office: Office) -> None:
        super().__init__(data, files, version=office.version)
        self.add_fields(office, OFFICE_FIELDS)
        self.fields["time_zone"] = _time_zone_field()

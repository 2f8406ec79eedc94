from typing import Any

from django import forms

from projects.accounts.models import User
from projects.forms.base import Form, ParsedField, VersionedForm
from projects.forms.fields import station_field
from projects.models import Project
from projects.review.models import Revision
from projects.review.services import doubted_checks, failed_checks
from projects.review.two_people import other_surveyors
from surveycalc.geodesy.numbers import parse_number


def _text_area(label: str, help_text: str = "", *, required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=help_text,
        required=required,
        max_length=2000,
        widget=forms.Textarea({"rows": 2}),
    )


def _checker_field(calculator: User) -> "forms.ModelChoiceField[User]":
    return forms.ModelChoiceField(
        other_surveyors(calculator),
        label="Who should check it",
        empty_label="Any other surveyor",
        help_text="Others may still check it.",
        required=False,
    )


def _add_acknowledgment(form: Form, revision: Revision) -> None:
    if doubted_checks(revision.data["results"]):
        form.fields["acknowledged"] = forms.BooleanField(
            label="I have read the warnings and failures above",
            help_text="Needed to sign. The sheets record it.",
            required=False,
        )


class SignForm(VersionedForm):
    def __init__(self, data: Any, project: Project, calculator: User) -> None:
        super().__init__(data, version=project.version)
        failing = bool(failed_checks(project.results))
        label = "Why you sign although a check fails" if failing else "Remark"
        self.fields["reason"] = _text_area(label, "It prints on the sheets.", required=failing)
        if other_surveyors(calculator).exists():
            self.fields["checker"] = _checker_field(calculator)


class UnlockForm(VersionedForm):
    why = _text_area("Why the factor must change", "It prints on the next revision.")


class DecisionForm(Form):
    own_factor = ParsedField(
        parse_number,
        label="The factor, if you worked it out yourself",
        required=False,
        max_length=30,
        help_text="Optional. The sheet records that you entered it, and that it agreed.",
    )
    remark = _text_area("Remark, or your reason for returning it", "It prints on the sheets.", required=False)

    def __init__(self, data: Any, revision: Revision, *, has_edited: bool, **options: Any) -> None:
        super().__init__(data, **options)
        if has_edited:
            self.fields["remark"].label = "Why you check a project that you edited, or why you return it"
        _add_acknowledgment(self, revision)
        self.order_fields(["acknowledged"])


class IssueForm(Form):
    def __init__(self, data: Any, revision: Revision) -> None:
        super().__init__(data, auto_id="issue_%s")
        _add_acknowledgment(self, revision)


class CheckerForm(Form):
    def __init__(self, data: Any, revision: Revision) -> None:
        super().__init__(data, initial={"checker": revision.asked_id})
        self.fields["checker"] = _checker_field(revision.calculated_by)


class WithdrawForm(Form):
    why = _text_area("Why you withdraw it", "Optional. It goes in the log.", required=False)


class CommentForm(Form):
    text = _text_area("Comment")

    def __init__(self, data: Any, revision: Revision) -> None:
        super().__init__(data)
        names = [station["name"] for station in revision.data["stations"]]
        self.fields["station"] = station_field(names, "About", "The whole revision")

from typing import Any

from django import forms
from django.utils.html import escape

from projects.accounts.models import User
from projects.forms.base import Form, ParsedField, VersionedForm
from projects.forms.fields import station_field
from projects.models import Project
from projects.review.models import Revision
from projects.review.services import doubted_checks, failed_checks
from projects.review.two_people import other_surveyors
from projects.review.verdict import Verdict, on_check
from surveycalc.geodesy.numbers import parse_number
from surveycalc.working import CheckRecord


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
    if doubted := doubted_checks(revision.data["results"]):
        failed = failed_checks(revision.data["results"])
        counts = {"failure": len(failed), "warning": len(doubted) - len(failed)}
        named = [kind if count == 1 else f"{count} {kind}s" for kind, count in counts.items() if count]
        form.fields["acknowledged"] = forms.BooleanField(
            label=f"I have read the {' and the '.join(named)}",
            help_text=escape(f"{'; '.join(doubted)}. Needed to sign, and the sheets record it."),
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
        # It stands beside the comments' form, and is sent with it, so that neither loses what was typed.
        for field in self.fields.values():
            field.widget.attrs["form"] = "checking"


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


class FindingsForm(Form):
    """A box for a comment on each check that did not pass."""

    def __init__(self, data: Any, revision: Revision) -> None:
        super().__init__(data)
        self.checks = {f"on_check_{index}": check for index, check in enumerate(Verdict.of(revision).open)}
        for name, check in self.checks.items():
            self.fields[name] = _text_area(f"Comment on “{check['title']}”", required=False)

    @property
    def comments(self) -> list[str]:
        return [
            on_check(check, text) for name, check in self.checks.items() if (text := self.cleaned_data[name])
        ]

    @property
    def rows(self) -> list[tuple[CheckRecord, forms.BoundField]]:
        return [(check, self[name]) for name, check in self.checks.items()]

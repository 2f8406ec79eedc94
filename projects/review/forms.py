from typing import Any

from django import forms

from projects.forms.base import Form, ParsedField, VersionedForm
from projects.forms.fields import station_field
from projects.models import Project
from projects.review.models import Revision
from projects.review.services import doubted_checks, failed_checks
from surveycalc.geodesy.numbers import parse_number


def _text_area(label: str, help_text: str = "", *, required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=help_text,
        required=required,
        max_length=2000,
        widget=forms.Textarea({"rows": 2}),
    )


class SignForm(VersionedForm):
    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, version=project.version)
        failing = bool(failed_checks(project.results))
        label = "Why you sign although a check fails" if failing else "Remark"
        self.fields["reason"] = _text_area(label, "It prints on the sheets.", required=failing)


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

    def __init__(self, data: Any, revision: Revision, **options: Any) -> None:
        super().__init__(data, **options)
        if doubted_checks(revision.data["results"]):
            self.fields["acknowledged"] = forms.BooleanField(
                label="I have read the warnings and failures above",
                help_text="Needed to sign. The sheets record it.",
                required=False,
            )


class CommentForm(Form):
    text = _text_area("Comment")

    def __init__(self, data: Any, revision: Revision) -> None:
        super().__init__(data)
        names = [station["name"] for station in revision.data["stations"]]
        self.fields["station"] = station_field(names, "About", "The whole revision")

"""A paste or a file of points, with a preview in which its columns can be corrected."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms

from projects import uploads
from projects.accounts.models import User
from projects.forms.base import Form
from projects.models import Upload
from surveycalc.errors import InputError
from surveycalc.formats.reading import read_table
from surveycalc.formats.table.columns import CARRIED, ROLES
from surveycalc.formats.table.layout import UnknownColumns
from surveycalc.formats.table.model import Hints, Table
from surveycalc.formats.table.points import Points, interpret
from surveycalc.geodesy.zones import Zone

_SHOWN_ROWS = 8


def paste_field(label: str, rows: int = 8) -> forms.CharField:
    widget = forms.Textarea({"rows": rows, "class": "paste", "wrap": "off", "spellcheck": "false"})
    return forms.CharField(label=label, required=False, strip=False, widget=widget)


def _digest(*parts: object) -> str:
    return hashlib.sha256(
        b"".join(part if isinstance(part, bytes) else repr(part).encode() for part in parts)
    ).hexdigest()


class FileForm(Form):
    """A paste, a file that is kept between requests, or one typed point."""

    text = paste_field("Paste the points")
    file = forms.FileField(label="Or choose a file", required=False)
    upload = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=1, max_value=2**62)

    def __init__(self, *arguments: Any, user: User, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.user = user
        self.file_name = ""

    def typed_point(self) -> str:
        """The point in a form's own boxes, as a file with a header."""
        return ""

    def clean(self) -> None:
        """Keep a chosen file even when another field is bad, since a browser cannot show it again."""
        if file := self.cleaned_data.get("file"):
            with self.reporting():
                self.cleaned_data["upload"] = uploads.keep(self.user, file.name, uploads.content_of(file)).pk
                self.overwrite(upload=self.cleaned_data["upload"])
        kept = Upload.objects.filter(owner=self.user, pk=self.cleaned_data.get("upload") or 0)
        self.file_name = kept.values_list("name", flat=True).first() or ""
        if self.file_name:
            self.fields["file"].help_text = "A file is kept from before. A paste or another file replaces it."
        if file and self.cleaned_data.get("text", "").strip():
            raise forms.ValidationError("There is both a paste and a file. Clear the paste to use the file.")

    def content(self) -> bytes:
        typed = self.typed_point()
        pasted = self.cleaned_data["text"] if self.cleaned_data["text"].strip() else ""
        if typed and (pasted or self.cleaned_data["file"]):
            raise InputError("There is both one typed point and a list. Clear one of them.")
        if typed or pasted:
            self.file_name = ""
            return (typed or pasted).encode()
        if upload := Upload.objects.filter(owner=self.user, pk=self.cleaned_data["upload"] or 0).first():
            return bytes(upload.content)
        raise InputError("Paste the points, or choose a file.")


class PointsForm(FileForm):
    decimal = forms.ChoiceField(
        label="Decimal mark",
        required=False,
        choices={"": "As the file shows", "point": "Point", "comma": "Comma"},
    )
    columns_for = forms.CharField(widget=forms.HiddenInput, required=False)
    previewed = forms.CharField(widget=forms.HiddenInput, required=False)

    previewed_with: Sequence[str] = ()
    """The other fields that a preview depends on."""
    role_choices = [
        (CARRIED, "Other"),
        *((role, role.replace("_", " ").capitalize().replace("Pid", "PID")) for role in ROLES),
    ]
    was_previewed = False
    table: Table | None = None
    roles: list[str] = []

    def read(self, frame: str, zone: Zone | None) -> Points:
        content = self.content()
        hints = Hints(
            decimal=self.cleaned_data["decimal"], frame=frame, zone=zone.state_plane if zone else ""
        )
        key = _digest(content, frame)
        # Roles that were chosen for other content mean nothing here.
        chosen = self.data.getlist("column") if self.cleaned_data["columns_for"] == key else []  # type: ignore[attr-defined]
        self.overwrite(columns_for=key)
        self._read_table(content, hints, chosen)
        preview_digest = _digest(
            key, self.roles, hints, [self.cleaned_data[name] for name in self.previewed_with]
        )
        self.was_previewed = self.cleaned_data["previewed"] == preview_digest
        self.overwrite(previewed=preview_digest)
        assert self.table is not None
        return interpret(self.table, hints)

    def _read_table(self, content: bytes, hints: Hints, chosen: list[str]) -> None:
        """Set `table` and `roles`. The roles that the user has `chosen` replace the detected ones."""
        try:
            self._set_table(read_table(content, hints))
            if not chosen or chosen == self.roles:
                return
        except UnknownColumns as unknown:
            # Show the table anyway, so that the user can name its columns.
            self._set_table(read_table(content, replace(hints, order=unknown.likely or "northing,easting")))
            if not unknown.likely:
                self.roles = [CARRIED] * len(self.roles)
            if not chosen:
                raise
        # Set the roles first, so that the user's choices still show if they are refused.
        width = len(self.roles)
        self.roles = (chosen + [CARRIED] * width)[:width]
        self._set_table(read_table(content, replace(hints, order=",".join(chosen))))

    def _set_table(self, table: Table) -> None:
        self.table = table
        self.roles = [column.role or CARRIED for column in table.columns]

    @property
    def preview(self) -> dict[str, Any] | None:
        if self.table is None:
            return None
        cells = [series.head(_SHOWN_ROWS).to_list() for series in self.table.cells]
        return {
            "table": self.table,
            "count": len(self.table.rows),
            "columns": list(zip(self.table.columns, self.roles, strict=True)),
            "rows": list(zip(self.table.rows.tolist()[:_SHOWN_ROWS], zip(*cells, strict=True), strict=True)),
        }

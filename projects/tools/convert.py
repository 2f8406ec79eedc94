"""Converting a file or a typed point."""

import io
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from projects.accounts.models import User
from projects.documents.archive import archive_package
from projects.documents.edition import Edition
from projects.documents.plots import points_plan
from projects.forms.fields import ZoneField
from projects.forms.points import PointsForm
from projects.models import UNITS, Project
from projects.tools.systems import edition_of, system_choices, system_field
from projects.views.request import Request, download, posted
from surveycalc.errors import InputError
from surveycalc.formats.table.points import Points
from surveycalc.formats.write.listing import Listing
from surveycalc.formats.write.tab_separated import tab_separated
from surveycalc.formats.write.writers import WRITERS
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.units import Unit
from surveycalc.ground.frame import Frame
from surveycalc.ground.methods.registry import METHODS
from surveycalc.tasks.convert.conversion import convert, working
from surveycalc.tasks.convert.outside import outside_project
from surveycalc.tasks.point.spelling import grid_pair, says_feet
from surveycalc.tasks.project.landing import landing
from surveycalc.tasks.project.stations import control_text

_PLAIN = [("grid", "The zone's grid"), ("geographic", "Latitude and longitude")]
_BY_THE_SWITCH = [("", "As the switch says")]
_DIRECTIONS = {"to-ground": "Grid → ground", "to-grid": "Ground → grid"}
_KIND_WORDS = {"grid": "grid", "ground": "ground", "geographic": "latitude and longitude"}
_SHOWN_ROWS = 50
_MOST_COPIED = 5000


class ConvertForm(PointsForm):
    """The switch and its project give both sides. A `source` or a `target` that is chosen overrules its side."""

    direction = forms.ChoiceField(required=False, choices=_DIRECTIONS, initial="to-ground")
    source_zone = ZoneField(label="Zone", required=False, help_text="Empty for a project's own.")
    source_unit = forms.ChoiceField(
        label="Unit", required=False, choices={"": "The file's or the project's", **UNITS}
    )
    target_zone = ZoneField(label="Zone", required=False, help_text="Empty for the same zone.")
    target_unit = forms.ChoiceField(
        label="Unit", required=False, choices={"": "The project's, or unchanged", **UNITS}
    )
    first = forms.CharField(label="Northing or latitude", required=False, max_length=60)
    second = forms.CharField(label="Easting or longitude", required=False, max_length=60)
    elevation = forms.CharField(required=False, max_length=60)
    groups = {
        "From": ["source", "source_zone", "source_unit"],
        "To": ["target", "target_zone", "target_unit"],
        "One point, in separate boxes": ["first", "second", "elevation"],
        "The paste or file": ["decimal"],
    }
    """What is folded away."""
    previewed_with = ("system", *groups["From"], *groups["To"])

    def __init__(self, data: Any, files: Any, user: User, project: Project | None) -> None:
        super().__init__(data, files, user=user)
        systems = system_choices(project)
        own = [choice for choice in systems if project and choice[0].startswith(f"{project.pk}:")]
        self.own_system = own[0][0] if own else ""
        """The page's own project, if it has a ground system."""
        self.fields["system"] = system_field(
            "Project",
            [] if own else [("", "Choose a project")],
            own or systems,
            required=False,
            initial=self.own_system,
        )
        for side in ("source", "target"):
            self.fields[side] = system_field("Coordinates", _BY_THE_SWITCH + _PLAIN, systems, required=False)
        self.fields["text"].label = "One point or many"
        self.fields[
            "text"
        ].help_text = "A northing and an easting; or a point a line, as name, northing, easting, elevation, description."
        self.fields["text"].widget.attrs["rows"] = 5

    @property
    def folded_fields(self) -> dict[str, list[forms.BoundField]]:
        return {legend: [self[name] for name in names] for legend, names in self.groups.items()}

    @property
    def is_unfolded(self) -> bool:
        """Nothing that bears on the result is hidden."""
        return any(
            field.value() or field.errors for fields in self.folded_fields.values() for field in fields
        )

    def clean(self) -> None:
        super().clean()
        if not self.errors:
            with self.reporting():
                self._settle_sides()

    def _settle_sides(self) -> None:
        data = self.cleaned_data
        ground = data["system"] = data["system"] or self.own_system
        by_switch = {"to-ground": ("grid", ground), "to-grid": (ground, "grid")}.get(
            data["direction"], ("", "")
        )
        source = data["source"] or by_switch[0]
        target = data["target"] or by_switch[1]
        if data["source"] and not data["target"] and data["direction"] and target in ("", source):
            target = "geographic" if source == "grid" else "grid"
        if not (source and target):
            if data["direction"]:
                raise InputError(
                    "Choose the project whose ground coordinates you mean. Without one, "
                    "say what to convert from and to under Other systems."
                )
            raise InputError("Choose which way to convert.")
        data.update(source=source, target=target)
        if (source, target) != by_switch:  # the switch must not show a way that was not taken
            self.overwrite(direction="", source=source, target=target)

    def typed_point(self) -> str:
        typed = [self.cleaned_data[name].replace("\t", " ") for name in ("first", "second", "elevation")]
        return self._as_file(typed) if any(typed) else ""

    def _as_file(self, cells: list[str], unit: Unit | None = None) -> str:
        axes = ["northing", "easting"]
        if self.cleaned_data["source"] == "geographic":
            axes = ["latitude", "longitude"]
        headings = [f"{axis}_{unit}" if unit else axis for axis in axes] + ["elevation"] * (len(cells) > 2)
        return "\t".join(["name", *headings]) + "\n" + "\t".join(["Point", *cells])

    def content(self) -> bytes:
        """A lone northing and easting in the box need no name."""
        content = super().content()
        text = self.cleaned_data["text"].strip()
        if len(text.splitlines()) != 1 or self.cleaned_data["decimal"] == "comma" or says_feet(text):
            return content
        pair = grid_pair(text)
        return (
            self._as_file([f"{pair.northing:f}", f"{pair.easting:f}"], pair.unit).encode()
            if pair
            else content
        )

    def frame(
        self, side: str, *, own: Edition | None, opposite: Edition | None, home: Edition | None
    ) -> Frame:
        """The system of one side, "source" or "target".

        `own` is the project chosen on this side, `opposite` that on the other, and `home` the page's. A side that
        names no zone takes it from the other side, else from the page's project.
        """
        data = self.cleaned_data
        unit = Unit(data[f"{side}_unit"]) if data[f"{side}_unit"] else None
        code = data[f"{side}_zone"]
        if own:
            if code not in ("", own.system.zone.code):
                raise InputError(f"{own.label} is in {own.system.zone.label}. Clear the zone beside it.")
            return Frame.of(own.system, "ground", unit, own.label)
        zone_giver = opposite or home
        if not code and not opposite:
            code = data["source_zone"] or data["target_zone"]
        if zone_giver and code in ("", zone_giver.system.zone.code):
            return Frame.of(zone_giver.system, data[side], unit)
        if not code:
            raise InputError("Give the zone.")
        zone = find_zone(code)
        if unit is None and data[f"{side}_zone"]:
            unit = zone.unit
        return Frame(data[side], zone, unit)


@dataclass(frozen=True)
class _Conversion:
    points: Points
    source: Frame
    listing: Listing
    source_edition: Edition | None
    target_edition: Edition | None

    @property
    def archivable_edition(self) -> Edition | None:
        """The source's project, if its method has an archive package."""
        edition = self.source_edition
        return edition if edition and METHODS[edition.data["settings"]["method"]].has_archive else None


def _convert(form: ConvertForm) -> _Conversion:
    source_edition = edition_of(form.cleaned_data["source"])
    target_edition = edition_of(form.cleaned_data["target"])
    home = edition_of(form.cleaned_data["system"])
    source = form.frame("source", own=source_edition, opposite=target_edition, home=home)
    target = form.frame("target", own=target_edition, opposite=source_edition, home=home)
    points = form.read(source.kind, source.zone)
    points.require_unit(form.cleaned_data["source_unit"])
    listing = convert(points, source, target)
    for edition in filter(None, (source_edition, target_edition)):
        warning = outside_project(listing, edition.data["settings"], edition.data["results"])
        if warning and warning not in listing.warnings:
            listing.warnings.append(warning)
    if points.stated_unit:
        source = replace(source, unit=points.unit_of("northing", source.unit))
    return _Conversion(
        points=points,
        source=source,
        listing=listing,
        source_edition=source_edition,
        target_edition=target_edition,
    )


def _result_context(request: Request, conversion: _Conversion) -> dict[str, Any]:
    listing = conversion.listing
    editions = (conversion.source_edition, conversion.target_edition)
    counties = [name for each in editions if each for name in each.data["settings"].get("counties", ())]
    source_unit = conversion.source.unit or Unit.US_FOOT
    assert listing.placed is not None
    formats = [(name, writer.label) for name, writer in WRITERS.items()]
    if conversion.archivable_edition:
        formats.append(("archive", "WSDOT archive package"))
    assert listing.frame is not None
    return {
        "source": conversion.source,
        "way": f"{_KIND_WORDS[conversion.source.kind]} → {_KIND_WORDS[listing.frame.kind]}",
        "editions": list({each.label: each for each in editions if each}.values()),
        "copied": tab_separated(listing) if len(listing) <= _MOST_COPIED else "",
        "listing": listing,
        "rows": list(islice(listing.rows(), _SHOWN_ROWS)),
        "cautions": {
            f"{edition.label}: {edition.caution}." for edition in editions if edition and edition.caution
        },
        "steps": working(conversion.points, conversion.source, listing),
        "landing": landing(listing.placed.latitude, listing.placed.longitude, counties, source_unit),
        "plan": points_plan(listing) if len(listing) > 1 else "",
        "formats": formats,
        "chosen_format": request.POST.get("format", "archive" if "archive" in request.GET else ""),
    }


def convert_points(request: Request, project_id: int | None = None) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id) if project_id else None
    form = ConvertForm(posted(request), request.FILES or None, request.user, project)
    if project and "control" in request.GET:
        form.initial["text"] = control_text(
            project.typed()["stations"], project.results["stations"], Unit(project.unit)
        )
    if "archive" in request.GET:
        form.initial.update(direction="to-grid", target_unit="m")
    context: dict[str, Any] = {
        "project": project,
        "form": form,
        "directions": _DIRECTIONS,
        "base": "projects/base.html" if project else "base.html",
    }
    if form.is_valid():
        with form.reporting():
            conversion = _convert(form)
            context.update(_result_context(request, conversion))
            if "download" in request.POST:
                if not form.was_previewed:
                    raise InputError(
                        "The input changed since the last result. Look this one over, then download it."
                    )
                return _download(conversion, request.POST.get("format", ""), form.file_name)
    return render(request, "tools/convert.html", context)


def _download(conversion: _Conversion, format_name: str, file_name: str) -> HttpResponse:
    listing = conversion.listing
    archived = conversion.archivable_edition
    assert listing.frame is not None
    if format_name == "archive" and archived:
        name = f"{archived.label} archive {listing.frame.short_name}"
        return download(archive_package(archived, listing), "application/zip", name, "zip")
    writer = WRITERS.get(format_name, WRITERS["csv"])
    content = io.BytesIO()
    writer.write(listing, content)
    # The old name may itself say grid or ground, so "to" marks which is true now.
    name = f"{file_name.rpartition('.')[0][:40] or 'points'} to {listing.frame.short_name}"
    source = conversion.source_edition
    # A project's label, or the uploaded file's name, may have put the word there already.
    if source and source.qualifier not in name.replace("-", " "):
        name += f" {source.qualifier}"
    return download(content.getvalue(), writer.media_type, name, writer.suffix)

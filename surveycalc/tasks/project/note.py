"""A project's settings and ground system from a plan's datum note."""

import cmath
import math
from dataclasses import dataclass, field, replace

from surveycalc.errors import InputError
from surveycalc.formats.datum_note import (
    NORTH_CAROLINA,
    CustomTerms,
    NcdotTerms,
    Pair,
    ProjectionTerms,
    Terms,
    Tie,
    WsdotTerms,
    read_datum_note,
)
from surveycalc.formats.dxf_text import text_of_drawing
from surveycalc.formats.note_text import Found, NoteText
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import Unit
from surveycalc.ground.datum import derive, project_control
from surveycalc.ground.inputs import Settings, Station
from surveycalc.ground.plausibility import factor_doubt
from surveycalc.ground.provenance import kept
from surveycalc.ground.system import Direction, GroundSystem


@dataclass
class Reading:
    """What a note says. `settings` and `system` are there only when nothing needed is missing."""

    text: str
    found: list[Found] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    settings: Settings | None = None
    stations: list[Station] = field(default_factory=list)
    system: GroundSystem | None = None


def read_note(text: str) -> Reading:
    text = text_of_drawing(text) or text
    note_text = NoteText(text)
    note = read_datum_note(note_text)
    reading = Reading(note_text.line, note_text.found, note_text.missing, note_text.warnings)
    if note is None:
        return reading
    settings, reading.stations = _project(note.terms)
    if note.direction is Direction.GRID_TO_GROUND:  # a Datum Description cannot print that
        settings = replace(settings, method="custom", tie_station="", tie_northing="", tie_easting="")
    settings = replace(
        settings,
        datum=note.datum,
        vertical_datum=note.vertical_datum or "not stated",
        factor=f"{note.factor:f}",
        factor_direction=note.direction.value,
        factor_source="the recorded note",
        recorded_note=text.strip().replace("\r\n", "\n"),
    )
    try:
        control = project_control(settings, reading.stations)
        system = derive(settings, control).system
    except InputError as error:
        reading.missing = list(error.problems)
        return reading
    reading.settings = settings
    reading.system = system
    elevation_m = control[0].elevation_m if control else None
    if doubt := factor_doubt(system, elevation_m):
        reading.warnings.append(doubt)
    return reading


def _project(terms: Terms) -> tuple[Settings, list[Station]]:
    if isinstance(terms, NcdotTerms):
        return _ncdot_project(terms)
    if isinstance(terms, WsdotTerms):
        return _wsdot_settings(terms), []
    if isinstance(terms, ProjectionTerms):
        return Settings("ldp", terms.zone_code, terms.unit.value), []
    return _custom_project(terms)


def _station(
    name: str, zone_code: str, position: Pair, elevation: str = "", quality: str | None = None
) -> Station:
    return Station(
        name=name,
        zone=zone_code,
        unit=position.unit.value,
        northing=f"{position.northing:f}",
        easting=f"{position.easting:f}",
        elevation=elevation,
        provenance=kept({"read_from": "The recorded note", "elevation_quality": quality or ""}),
    )


def _ncdot_project(terms: NcdotTerms) -> tuple[Settings, list[Station]]:
    unit = terms.position.unit
    elevation = ""
    if terms.elevation:
        elevation = f"{terms.elevation.digits:f}"
        if terms.elevation.unit is not unit:
            elevation += f" {terms.elevation.unit}"
    settings = Settings(
        method="recorded",
        zone=NORTH_CAROLINA,
        unit=unit.value,
        origin="station",
        origin_station=terms.monument,
        established_by=terms.established_by or "",
        note_form="later" if terms.elevation else "figure2",
    )
    if terms.tie:
        settings = _with_tie(settings, terms.tie, terms.position)
    return settings, [
        _station(terms.monument, NORTH_CAROLINA, terms.position, elevation, terms.elevation_quality)
    ]


def _with_tie(settings: Settings, tie: Tie, monument: Pair) -> Settings:
    distance = tie.distance.unit.to(monument.unit, float(tie.distance.digits))
    point = complex(monument.northing, monument.easting) + cmath.rect(
        distance, math.radians(tie.azimuth_degrees)
    )
    return replace(
        settings,
        tie_alignment=tie.alignment,
        tie_station=tie.station,
        tie_northing=fixed(point.real, 5),
        tie_easting=fixed(point.imag, 5),
    )


def _wsdot_settings(terms: WsdotTerms) -> Settings:
    return Settings(
        method="custom",
        zone=terms.zone.code,
        unit=(terms.grid_unit or Unit.METER).value,
        ground_unit=terms.ground_unit.value,
        origin="zero",
        offset_northing=f"{terms.offset_m:f}",
        offset_easting=f"{terms.offset_m:f}",
        offset_unit="m",
    )


def _custom_project(terms: CustomTerms) -> tuple[Settings, list[Station]]:
    settings = Settings(
        method="custom",
        zone=terms.zone_code,
        unit=terms.grid_unit.value,
        ground_unit=terms.ground_unit.value,
        origin="zero",
    )
    if terms.offset:
        settings = replace(
            settings,
            offset_northing=f"{terms.offset.northing:f}",
            offset_easting=f"{terms.offset.easting:f}",
            offset_unit=terms.offset.unit.value,
        )
    origin = terms.origin
    if terms.origin_station:
        settings = replace(settings, origin="station", origin_station=terms.origin_station)
        return settings, [_station(terms.origin_station, terms.zone_code, origin)]
    if origin.northing or origin.easting:
        settings = replace(
            settings,
            origin="point",
            origin_northing=f"{origin.northing:f} {origin.unit}",
            origin_easting=f"{origin.easting:f} {origin.unit}",
        )
    return settings, []

"""NCDOT's Datum Description: what it asks for, and its lines."""

from collections.abc import Sequence

from surveycalc.geodesy.angles import quadrant, sexagesimal
from surveycalc.ground.control import Control, named
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.digits import origin_digits, stated_elevation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.method import Setting, Sheet
from surveycalc.ground.tie import tie_length, tie_to_alignment

SHEET = Sheet("datum-description", "Datum Description", "documents/note.html")
SETTINGS = {
    "Datum Description": [
        Setting(
            "established_by",
            "monument established by",
            help="Such as NCDOT or NCGS. If empty, the note gives what the station's source states.",
            flag="--established-by",
            flag_help="the agency that established the NRS, to check against its source",
        ),
        Setting(
            "note_form",
            "wording of the note",
            choices={"figure2": "Figure 2", "later": "Later form, with the elevation"},
            default="figure2",
        ),
    ],
    "Tie to the alignment": [
        Setting("tie_alignment", "the tie's alignment", help="Such as -L-.", longest=30),
        Setting(
            "tie_station",
            "the tie's station",
            help="Such as 10+00. On one of the project's alignments it needs no coordinates.",
            longest=30,
        ),
        Setting("tie_northing", "northing of the tie's station", given_with="tie_coordinates"),
        Setting("tie_easting", "easting of the tie's station", given_with="tie_coordinates"),
        Setting(
            "tie_coordinates",
            "the tie's coordinates are",
            choices={"ground": "Localized", "grid": "State Plane grid"},
            default="ground",
        ),
    ],
}


def datum_description(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[str]:
    """NCDOT's Figure 2, word for word. The later form adds the elevation and names the foot.

    An agency or a tie that is not known is left out.
    """
    system = derivation.system
    later = settings.note_form == "later"
    origin = system.origin
    unit = system.grid_unit
    tie = tie_to_alignment(settings, system)
    mark = {"m": "m", "usft": "US ft." if later else "ft.", "ift": "INTERNATIONAL ft."}[unit]
    datum = {"NAD 83(2011)": "NAD 83/NA 2011", "": "NAD 83"}.get(settings.datum, settings.datum)
    reference = named(control, origin.name, "Network Reference Station")
    agency = settings.established_by or reference.typed.provenance.get("established_by", "")[:60]
    northing, easting = origin_digits(system, control)
    lines = [
        "DATUM DESCRIPTION",
        "THE LOCALIZED COORDINATE SYSTEM DEVELOPED FOR THIS PROJECT",
        "IS BASED ON THE STATE PLANE COORDINATES" + (" ESTABLISHED BY" if agency else ""),
        f'{agency.upper()} FOR MONUMENT "{origin.name}"'.lstrip(),
        f"WITH {datum} STATE PLANE GRID COORDINATES OF",
        f"NORTHING: {northing} {mark} EASTING: {easting} {mark}",
    ]
    if later and reference.typed.elevation and (stated := stated_elevation(reference, unit)):
        elevation, quality = stated
        lines.append(f"ELEVATION: {elevation:f} {mark}" + (f" ({quality.upper()})" if quality else ""))
    lines += [
        "THE AVERAGE COMBINED GRID FACTOR USED ON THIS PROJECT",
        f"GROUND TO GRID IS: {system.factor.value:f}",
    ]
    if tie:
        start, angle, toward = quadrant(tie.delta_north, tie.delta_east)
        degrees, minutes, seconds = sexagesimal(angle, 1)
        distance = tie_length(abs(complex(tie.delta_north, tie.delta_east)), unit)
        lines += [
            "THE N. C. LAMBERT GRID BEARING AND",
            "LOCALIZED HORIZONTAL DISTANCE FROM",
            f"{origin.name} TO {tie.name} IS",
            f"{start} {degrees} DEG {minutes} MIN {seconds} SEC {toward} {distance} {mark}",
        ]
    vertical = {"NGVD 29": "NGVD 1929"}.get(settings.vertical_datum, settings.vertical_datum.upper())
    return [
        *lines,
        "ALL LINEAR DIMENSIONS ARE LOCALIZED HORIZONTAL DISTANCES",
        f"VERTICAL DATUM USED IS {vertical}",
    ]

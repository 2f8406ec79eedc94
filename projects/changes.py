"""What differs between two states of a project, in the surveyor's words."""

import hashlib
import json
import math
from collections import Counter
from collections.abc import Mapping
from typing import Any

from django.db.models import Field, Model
from django.utils.text import capfirst

from projects.log import Change, differences
from projects.models import FIELD_CHECK_FIELDS, TITLE_FIELDS, Project, setting_field
from surveycalc.alignment.model import Alignment
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import is_wkt, zone_title
from surveycalc.ground.inputs import COMMON_SETTINGS
from surveycalc.ground.methods.method import Setting
from surveycalc.ground.methods.registry import all_settings
from surveycalc.ground.provenance import LABELS
from surveycalc.ground.study import buffer_words


def field_label(model: type[Model], name: str) -> str:
    field = model._meta.get_field(name)
    return str(capfirst(field.verbose_name)) if isinstance(field, Field) else name


def _field(name: str) -> "Field[Any, Any]":
    """Of the title or a setting."""
    if name not in TITLE_FIELDS and name not in COMMON_SETTINGS:
        return setting_field(all_settings().get(name) or Setting(name))
    field = Project._meta.get_field(name)
    assert isinstance(field, Field)
    return field


def setting_label(name: str) -> str:
    return str(capfirst(_field(name).verbose_name))


_SHORT_LABELS = {
    "Wording": "note_form",
    "Alignment": "tie_alignment",
    "Alignment station": "tie_station",
    "Northing of that station": "tie_northing",
    "Easting of that station": "tie_easting",
    "Those coordinates are": "tie_coordinates",
}
"""Labels in stored revisions and logs that make sense only beside their neighbors on a form."""


def in_full(label: str) -> str:
    """A stored change's label, for a reader who sees it alone."""
    return setting_label(_SHORT_LABELS[label]) if label in _SHORT_LABELS else label


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:12]


def _zone(code: str) -> str:
    """Two definitions may have one name."""
    return f"{zone_title(code)} (definition {_digest(code)})" if is_wkt(code) else code


def _study(study: Mapping[str, Any], unit: Unit) -> dict[str, str]:
    described = {"Study, buffer": buffer_words(study, unit) if study.get("buffer") else ""}
    if "rings" in study:
        described["Study, area"] = (
            f"{study.get('area', 'Round the control')} (outline {_digest(study['rings'])})"
        )
    if terrain := study.get("terrain"):
        described["Study, terrain"] = (
            f"{terrain['name']}, SHA-256 {terrain['sha256']}, in {terrain['dem_unit']} {terrain['dem_unit_source']}; "
            f"geoid {terrain['geoid']}"
        )
    return described


def _described(typed: Mapping[str, Any]) -> dict[str, str]:
    described = {}
    for name, value in {**typed["title"], **typed["settings"]}.items():
        if name == "lines":
            text = "; ".join(" to ".join(pair) for pair in value)
        elif name == "counties":
            text = "; ".join(value)
        else:
            text = dict(_field(name).flatchoices).get(value, value)
        label = setting_label(name)
        # A method may give its own setting a label that is taken, and a change to either must still show.
        described[f"{label} ({name.replace('_', ' ')})" if label in described else label] = str(text)
    for alignment in typed.get("alignments", ()):
        built = Alignment.from_record(alignment["name"], alignment["geometry"])
        shape = "; ".join(
            f"{element.kind} {element.length:.4f} to N {element.end.real:.4f} E {element.end.imag:.4f}"
            for element in built.elements
        )
        stations = " ".join(built.written(region.first_station) for region in built.regions)
        described[f"Alignment {built.name}"] = f"{alignment['source']} | from {stations}: {shape}"
    for traverse in typed.get("traverses", ()):
        described |= {
            f"Traverse {traverse['name']}, {key}": text
            for key, text in traverse.items()
            if key not in ("name", "notes")
        }
        described |= {
            f"Traverse {traverse['name']}, row {row}": line
            for row, line in enumerate(traverse["notes"].split("\n"), 1)
        }
    for file in typed.get("observation_files", ()):
        described[f"File {file['name']}"] = (
            f"{file['unit']}, SHA-256 {hashlib.sha256(file['text'].encode()).hexdigest()}"
        )
    described["Zone"] = _zone(typed["settings"]["zone"])
    described |= _study(typed.get("study", {}), Unit(typed["settings"]["unit"] or Unit.METER))
    network = dict(typed.get("network", {}))
    described |= {f"Switched off, {key}": reason for key, reason in network.pop("off", {}).items()}
    for key, text in network.items():
        described[f"Network, {key.replace('_', ' ').replace('centring', 'centering')}"] = text
    counts = Counter(
        ", ".join(check[field] for field in FIELD_CHECK_FIELDS if check[field])
        for check in typed.get("field_checks", ())
    )
    return described | {f"Field check {text}": f"{count} recorded" for text, count in counts.items()}


def _station(station: Mapping[str, Any]) -> dict[str, str]:
    values = {**station, "zone": _zone(station["zone"])}
    provenance = values.pop("provenance", {})
    return values | {label: provenance[key] for key, label in LABELS.items() if key in provenance}


def input_changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Change]:
    changes = differences(_described(before), _described(after))
    old = {station["name"]: _station(station) for station in before["stations"]}
    new = {station["name"]: _station(station) for station in after["stations"]}
    for name in {**old, **new}:
        if name in old and name in new:
            changes += [
                [f"{name}, {field.replace('_', ' ')}", was, now]
                for field, was, now in differences(old[name], new[name])
            ]
        else:
            values = old.get(name) or new[name]
            text = ", ".join(
                f"{key.replace('_', ' ')} {value}" for key, value in values.items() if value and key != "name"
            )
            changes.append([f"Station {name}", text, ""] if name in old else [f"Station {name}", "", text])
    return changes


def system_changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Change]:
    """Changes in the factor and the origin, which may follow from any input."""

    def described(results: Mapping[str, Any]) -> dict[str, str]:
        if "system" not in results:
            return {}
        origin = results["system"]["origin"]
        return {
            "Combined factor": results["factor"]["ground_to_grid"],
            "Scale origin": f"{origin['name']} N {origin['northing']} E {origin['easting']}".strip(),
        }

    return differences(described(before), described(after))


def station_moves(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[dict[str, Any]]:
    """How far each station's ground coordinates moved, in the later ground unit; nothing when none did."""
    unit = Unit(after["system"]["ground_unit"])
    old = {row["name"]: row for row in before["stations"]}
    moves = []
    for row in after["stations"]:
        if was := old.get(row["name"]):
            north = unit.from_meters(row["ground_northing_m"] - was["ground_northing_m"])
            east = unit.from_meters(row["ground_easting_m"] - was["ground_easting_m"])
            moves.append(
                {"name": row["name"], "northing": north, "easting": east, "distance": math.hypot(north, east)}
            )
    return moves if any(move["distance"] >= 0.00005 for move in moves) else []

"""Where a station's values came from, and how good the source says that each one is."""

import re
from collections.abc import Mapping
from dataclasses import replace

from surveycalc.ground.inputs import Station

Provenance = Mapping[str, str]

LABELS = {
    "read_from": "read from",
    "position_quality": "position quality",
    "elevation_quality": "elevation quality",
    "ellipsoid_height_quality": "ellipsoid height quality",
    "geoid_height_quality": "geoid height quality",
    "factor_quality": "factor quality",
    "datum": "datum in the source",
    "vertical_datum": "vertical datum in the source",
    "established_by": "coordinates established by",
    "monumented_by": "mark set by",
    "northing_in_feet": "published northing",
    "easting_in_feet": "published easting",
    "elevation_in_feet": "published elevation",
}
"""Every key that a station's provenance may have. What the source does not say is absent."""
GRID_IN_FEET = ("northing_in_feet", "easting_in_feet")
ENTERED = ("read_from", "position_quality", "elevation_quality")
"""The keys that a person may fill in."""
LONGEST = 200
TYPED = "typed"
EDITED = "; edited since"

VALUES_OF = {
    "position_quality": ("northing", "easting", "latitude", "longitude"),
    "elevation_quality": ("elevation",),
    "ellipsoid_height_quality": ("ellipsoid_height",),
    "geoid_height_quality": ("geoid_height",),
    "factor_quality": ("scale_factor", "combined_factor"),
}
"""The fields of a station that each quality is about."""
_GOES_WITH = {
    "position_quality": ("datum", "established_by", *GRID_IN_FEET),
    "elevation_quality": ("vertical_datum", "elevation_in_feet"),
}
_OF_HEIGHT = ("elevation_quality", "geoid_height_quality", *_GOES_WITH["elevation_quality"])

# NGS's codes, and the usual words for them.
_QUALITIES = {
    "scaled": r"scaled( from .*)?",
    "hand-held": r"(hd|hand).?held ?\d?",
    "VERTCON": r"(converted by )?vertcon ?\d?",
    "GPS-derived": r"(gps|gnss)(.obs|.derived)?",
    "by vertical angles": r"(by )?vert(ical)? ang(les?)?",
    "from field notes": r"(not leveled, )?from field notes",
    "no check": "no check",
    "reset": "reset",
    "computed": "computed",
    "adjusted": "adjusted",
    "readjusted": "readjust(ed)?",
    "posted": "posted",
    "leveled": "level(l?ed|l?ing)",
    TYPED: TYPED,
}
QUALITIES = tuple(_QUALITIES)
LESSER_QUALITIES = QUALITIES[: QUALITIES.index("adjusted")]
"""An elevation of one of these says so wherever it is printed."""


def quality_name(text: str) -> str:
    """ "GPS OBS" is "GPS-derived". An unknown quality stays as it is."""
    words = " ".join(text.split())
    return next((name for name, form in _QUALITIES.items() if re.fullmatch(form, words.lower())), words)


def kept(facts: Provenance) -> dict[str, str]:
    """The facts that are known keys and not empty, each as one line that can be stored and printed."""
    return {key: _line(facts[key]) for key in LABELS if facts.get(key, "").strip()}


def _line(text: str) -> str:
    line = text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
    return line.strip()[:LONGEST]


def _has(station: Station, quality: str) -> bool:
    return any(getattr(station, name) for name in VALUES_OF[quality])


def divided(facts: Provenance) -> tuple[dict[str, str], dict[str, str]]:
    """For the register, which keeps a position and a height apart."""
    of_position = {key: text for key, text in facts.items() if key not in _OF_HEIGHT}
    return of_position, {key: facts[key] for key in ("read_from", *_OF_HEIGHT) if key in facts}


def as_typed(station: Station) -> Station:
    """A station that a person entered. Each value is "typed", unless they gave its quality."""
    given = station.provenance
    qualities = {key: given.get(key) or TYPED if _has(station, key) else "" for key in VALUES_OF}
    return replace(station, provenance=kept({"read_from": "Typed", **given, **qualities}))


def after_edit(before: Station, after: Station) -> Station:
    """`after`, with what is still true of `before`'s provenance and what was newly entered in its own.

    A form sends back the quality that it showed, so only a different one counts as entered.
    """
    facts = dict(before.provenance)
    entered = {key: text for key, text in after.provenance.items() if text != facts.get(key)}
    edited = [key for key in VALUES_OF if _meaning(before, key) != _meaning(after, key)]
    for key in edited:
        facts |= dict.fromkeys(_GOES_WITH.get(key, ()), "")
        facts[key] = TYPED
    if edited and facts.get("read_from", "Typed") != "Typed":
        facts["read_from"] = facts["read_from"].removesuffix(EDITED)[: LONGEST - len(EDITED)] + EDITED
    without_value = {key: "" for key in VALUES_OF if not _has(after, key)}
    return replace(after, provenance=kept(facts | entered | without_value))


def _meaning(station: Station, quality: str) -> tuple[str, ...]:
    """The same digits in another unit or zone are another value."""
    if not _has(station, quality):
        return ()
    unit = "" if quality == "factor_quality" else station.unit
    zone = station.zone if quality in ("position_quality", "factor_quality") else ""
    return unit, zone, *(getattr(station, name) for name in VALUES_OF[quality])

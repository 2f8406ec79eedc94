"""What our own workbooks and LandXML files say of the system that their points are in.

They say it twice: as a sentence for people, and as labeled values, which are what is read back.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Unit
from surveycalc.ground.frame import Frame, Scaling
from surveycalc.ground.system import Direction

LABELS = (
    "coordinates",
    "factor",
    "factor_direction",
    "origin_northing",
    "origin_easting",
    "origin_unit",
    "offset_northing",
    "offset_easting",
    "offset_unit",
)
_LONGEST_DESCRIPTION = 500


@dataclass(frozen=True)
class StatedSystem:
    description: str = ""
    """The file's own sentence, to show in a message."""
    kind: str = ""
    """ "grid" or "ground", where the file says."""
    scaling: Scaling | None = None
    is_damaged: bool = False
    """Whether the file gives a scaling that cannot be read, so that it cannot be shown to match any."""

    def is_other_ground(self, frame: Frame) -> bool:
        """Whether the frame is a ground system, and the file has another factor, direction, origin or offset."""
        if frame.scaling is None:
            return False
        if self.is_damaged:
            return True
        return self.scaling is not None and self.scaling != frame.scaling


def system_values(frame: Frame) -> dict[str, str]:
    """The labeled values to write into a file."""
    system = frame.system
    if system is None:
        return {"coordinates": frame.kind}
    return {
        "coordinates": frame.kind,
        "factor": f"{system.factor.value:f}",
        "factor_direction": system.factor.direction.value,
        "origin_northing": f"{system.origin.northing:f}",
        "origin_easting": f"{system.origin.easting:f}",
        "origin_unit": system.grid_unit.value,
        "offset_northing": f"{system.offset.northing:f}",
        "offset_easting": f"{system.offset.easting:f}",
        "offset_unit": system.offset.unit.value,
    }


def read_stated_system(description: str, values: Mapping[str, str]) -> StatedSystem:
    values = values or _values_from_frozen_sentence(description)
    shown = description[:_LONGEST_DESCRIPTION]
    kind = values.get("coordinates", "")
    if kind not in ("grid", "ground"):
        kind = ""
    if values.keys() <= {"coordinates"}:
        return StatedSystem(shown, kind)
    try:
        return StatedSystem(shown, kind, _scaling(values))
    except (KeyError, ValueError):
        return StatedSystem(shown, kind, is_damaged=True)


def _scaling(values: Mapping[str, str]) -> Scaling:
    def number(label: str) -> float:
        return float(parse_number(values[label]))

    return Scaling.of(
        factor=number("factor"),
        direction=Direction(values["factor_direction"]),
        origin=complex(number("origin_northing"), number("origin_easting")),
        origin_unit=Unit(values["origin_unit"]),
        offset=complex(number("offset_northing"), number("offset_easting")),
        offset_unit=Unit(values["offset_unit"]),
    )


# Some files have the sentence alone, in this wording. It must not follow changes to `Frame.description`.
_FROZEN_KINDS = {"Grid coordinates": "grid", "Ground coordinates": "ground"}
_FROZEN_SCALING = re.compile(
    r"(?P<factor_direction>ground to grid|grid to ground), (?P<factor>\S+), "
    r"about grid N (?P<origin_northing>\S+) E (?P<origin_easting>\S+) (?P<origin_unit>\w+); "
    r"offset (?:none|N (?P<offset_northing>\S+) E (?P<offset_easting>\S+) (?P<offset_unit>\w+))"
)


def _values_from_frozen_sentence(sentence: str) -> dict[str, str]:
    """The labeled values of a file that has only the sentence."""
    values = {"coordinates": _FROZEN_KINDS.get(sentence.partition(":")[0], "")}
    _, has_factor, terms = sentence.rpartition("Factor, ")
    if not has_factor:
        return values
    match = _FROZEN_SCALING.match(" ".join(terms.split()))
    if not match:
        return values | {"factor": terms}  # without the other values, this reads as damaged
    values |= {"offset_northing": "0", "offset_easting": "0", "offset_unit": "m"}
    values |= {label: text for label, text in match.groupdict().items() if text}
    values["factor_direction"] = values["factor_direction"].replace(" ", "_")
    return values

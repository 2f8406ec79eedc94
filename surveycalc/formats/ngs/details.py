"""What NGS says of a mark besides its current values: order, history, azimuth mark, description, superseded values."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from surveycalc.errors import InputError
from surveycalc.formats.ngs.marks import zone_code
from surveycalc.geodesy.datums import datum_name
from surveycalc.register.values import SCALED_REMARK, HeightValues, PositionValues, height_datum, parse_date

_ANGLE = r"(\d{1,3} \d\d \d\d(?:\.\d*)?) ?\(([NSEW])\)"
_OLD_POSITION = re.compile(rf"(NAD ?(?:83|27)(?: ?\(\w+\))?) ?- ?{_ANGLE} ?{_ANGLE}")
_OLD_HEIGHT = re.compile(r"(NGVD 29|NAVD 88)(?: \(.*?\))? (-?\d+\.?\d*) \(m\)")
_HISTORY = re.compile(
    r"HISTORY ?- ?(\d{4,8}) (MONUMENTED|GOOD|POOR|MARK NOT FOUND|DESTROYED|FIRST OBSERVED) ?(.*)"
)
_AZIMUTH = re.compile(r":SPC (.{2,6}?) ?- ?(.+) (\d{1,3} \d\d \d\d(?:\.\d+)?)")
_CONDITIONS = {
    "MONUMENTED": "good",
    "GOOD": "good",
    "POOR": "disturbed",
    "MARK NOT FOUND": "not found",
    "DESTROYED": "destroyed",
}
_ORDERS = {"1": "first", "2": "second", "3": "third"}


@dataclass
class Details:
    facts: dict[str, str] = field(default_factory=dict)
    height_remark: str = ""
    old_positions: list[PositionValues] = field(default_factory=list)
    old_heights: list[HeightValues] = field(default_factory=list)
    azimuths: list[tuple[str, str, str]] = field(default_factory=list)
    recoveries: list[tuple[str, str, str]] = field(default_factory=list)

    def add_order(self, axis: str, order: str) -> None:
        if order:
            self.facts["order"] = "; ".join(
                filter(None, [self.facts.get("order"), f"{axis} {order.lower()}"])
            )

    def add_report(self, date: str, condition: str, who: str) -> None:
        with suppress(InputError):  # an unknown date
            if condition in _CONDITIONS:
                self.recoveries.append((parse_date(date), _CONDITIONS[condition], who or "NGS's record"))
            if condition == "MONUMENTED" and who:
                self.facts["established_by"] = f"{who}, {parse_date(date)}"


def _height_remark(source: str) -> str:
    if "SCALED" in source:
        return SCALED_REMARK
    if "VERTCON" in source:
        return "converted by VERTCON"
    return ""


def ngs_details(record: Mapping[str, str], zone: str) -> Details:
    """`record` is one of a table's own: a datasheet's lines, or the Data Explorer's values."""
    details = Details(height_remark=_height_remark(record.get("vertSource", "")))
    for axis, key in (("Horizontal", "posOrder"), ("Vertical", "vertOrder")):
        details.add_order(axis, _ORDERS.get(record.get(key, ""), record.get(key, "")))
    details.add_report(*(record.get(key, "") for key in ("lastRecovered", "condition", "lastRecoveredBy")))
    about = [record.get(key, "").split(" = ")[-1] for key in ("monumentType", "setting")]
    if record.get("stamping"):
        about.append(f"STAMPED {record['stamping']}")
    section = ""
    story = list[str]()
    for line in record.get("lines", "").split("\n"):
        if heading := re.fullmatch(r"SUPERSEDED SURVEY CONTROL|STATION (DESCRIPTION|RECOVERY).*", line):
            section = heading[1] or "SUPERSEDED"
            if story:
                story.append("\n")
        elif line.startswith("'"):
            story.append(line[1:].strip() or "\n")
        elif order := re.match(r"(HORZ|VERT) ORDER ?- ?([A-Z][A-Z0 ]*)", line):
            details.add_order("Horizontal" if order[1] == "HORZ" else "Vertical", order[2].strip())
        elif history := _HISTORY.match(line):
            details.add_report(*history.groups())
        elif (azimuth := _AZIMUTH.fullmatch(line)) and zone_code(azimuth[1]) == zone:
            details.azimuths.append((azimuth[2], azimuth[3], zone))
        elif part := re.match(r"_(MARKER|SETTING|STAMPING): (.*)", line):
            words = part[2].split(" = ")[-1]
            about.append(f"STAMPED {words}" if part[1] == "STAMPING" else words)
        elif line.startswith("*") and "POSITION" not in line and not section:
            details.height_remark = details.height_remark or _height_remark(line.partition("(feet)")[2])
        elif section == "SUPERSEDED" and (old := _OLD_POSITION.match(line)):
            latitude = f"{old[2]} {old[3]}"
            longitude = f"{old[4]} {old[5]}"
            details.old_positions.append(
                PositionValues(zone, "m", datum_name(old[1]), latitude=latitude, longitude=longitude)
            )
        elif section == "SUPERSEDED" and (old := _OLD_HEIGHT.match(line)):
            details.old_heights.append(HeightValues("m", old[2].rstrip("."), height_datum(old[1])))
    details.facts["description"] = ". ".join(filter(None, about))
    details.facts["to_reach"] = re.sub(r"\s*\n\s*", "\n", " ".join(story)).strip()
    return details

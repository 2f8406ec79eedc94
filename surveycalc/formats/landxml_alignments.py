"""Alignments from LandXML. They are built from their coordinates, as exporters disagree about direction attributes."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element as Xml

from surveycalc.alignment.elements import Element
from surveycalc.alignment.model import Alignment, equations_from_stations
from surveycalc.errors import InputError, at, listed, quoted
from surveycalc.formats.landxml import linear_unit
from surveycalc.formats.xml_text import elements
from surveycalc.geodesy.numbers import parse_number

_MOST_MISFIT = 0.01


@dataclass(frozen=True)
class AlignmentFile:
    """Each alignment is built only when it is asked for, so one that is refused does not stop the others."""

    unit: str
    alignments: list[Xml]
    points: Mapping[str, str]

    @property
    def names(self) -> list[str]:
        return [alignment.get("name", "") for alignment in self.alignments]

    def build(self, name: str = "") -> Alignment:
        found = [xml for xml, own in zip(self.alignments, self.names, strict=True) if name in ("", own)]
        if len(found) != 1:
            cause = (
                "Name one of the file's alignments"
                if not name
                else f"Not exactly one alignment is called {quoted(name)}"
            )
            raise InputError(f"{cause}: {listed(self.names, 20)}.")
        return at(f"Alignment {quoted(found[0].get('name', ''))}", self._alignment, found[0])

    def _alignment(self, xml: Xml) -> Alignment:
        built = []
        parts = [part for geometry in xml.findall("CoordGeom") for part in geometry if part.tag != "Feature"]
        for number, part in enumerate(parts, 1):
            if element := at(f"Element {number}", self._element, part):
                built.append(element)
        start = _number(xml, "staStart")
        return Alignment(
            name=xml.get("name", ""),
            unit=self.unit,
            start_station=start,
            elements=tuple(built),
            equations=_equations(xml, start),
        )

    def _point(self, part: Xml, name: str) -> complex:
        child = part.find(name)
        values = []
        if child is not None:
            text = (child.text or "").strip() or self.points.get(child.get("pntRef", ""), "")
            values = text.split()
        if len(values) < 2:
            raise InputError(f"The {part.tag} has no {name} point.")
        return complex(parse_number(values[0]), parse_number(values[1]))

    def _element(self, part: Xml) -> Element | None:
        kind = part.get("spiType", "clothoid")
        if part.tag not in ("Line", "Curve", "Spiral") or kind.lower() != "clothoid":
            name = f"A {kind} spiral" if part.tag == "Spiral" else part.tag
            raise InputError(f"{name} is not supported. Only Line, Curve and clothoid Spiral are.")
        start = self._point(part, "Start")
        end = self._point(part, "End")
        if abs(end - start) < 1e-6 and (
            part.tag == "Line" or not part.get("length") or not _number(part, "length")
        ):
            return None  # exporters leave these between curves
        if part.tag == "Line":
            element = Element(start, cmath.phase(end - start), abs(end - start))
        else:
            if part.get("rot") not in ("cw", "ccw"):
                raise InputError(f'The {part.tag} needs rot="cw" or "ccw".')
            side = 1 if part.get("rot") == "cw" else -1
            element = (
                self._arc(part, start, end, side) if part.tag == "Curve" else _spiral(part, start, end, side)
            )
        stated = _number(part, "length") if part.get("length") else element.length
        misfit = max(abs(element.end - end), abs(stated - element.length))
        if misfit > _MOST_MISFIT:
            raise InputError(f"The {part.tag}'s length, radius and points disagree by {misfit:.3f}.")
        return element

    def _arc(self, part: Xml, start: complex, end: complex, side: int) -> Element:
        center = self._point(part, "Center")
        if (radius := abs(start - center)) < 0.001:
            raise InputError("The Curve's center is its start.")
        sweep = side * cmath.phase((end - center) / (start - center)) % math.tau or math.tau
        return Element(
            start=start,
            azimuth=cmath.phase(center - start) - side * math.pi / 2,
            length=radius * sweep,
            start_curvature=side / radius,
            end_curvature=side / radius,
        )


def _number(xml: Xml, attribute: str) -> float:
    return float(at(f"{xml.tag}'s {attribute}", parse_number, xml.get(attribute, "")))


def _spiral(part: Xml, start: complex, end: complex, side: int) -> Element:
    def curvature(attribute: str) -> float:
        if part.get(attribute, "").strip().upper().startswith("INF"):
            return 0
        radius = abs(_number(part, attribute))
        return side / radius if radius else 0  # some exporters write 0 for infinity

    northward = Element(start, 0, _number(part, "length"), curvature("radiusStart"), curvature("radiusEnd"))
    # The chord sets its direction: a spiral's PI is often rounded, and sometimes absent.
    return replace(northward, azimuth=cmath.phase(end - start) - cmath.phase(northward.end - start))


def _equations(xml: Xml, start: float) -> tuple[tuple[float, float], ...]:
    equations = xml.findall("StaEquation")
    if any(equation.get("stationIncrement", "increasing") != "increasing" for equation in equations):
        raise InputError("A StaEquation with decreasing stations is not supported.")
    if all(equation.get("staBack") for equation in equations):
        # Exporters also disagree on whether staInternal counts from 0 or from staStart; staBack has one meaning.
        if all(equation.get("staInternal") for equation in equations):
            equations.sort(key=lambda equation: _number(equation, "staInternal"))
        return equations_from_stations(
            start, [(_number(e, "staBack"), _number(e, "staAhead")) for e in equations]
        )
    return tuple(sorted((_number(e, "staInternal") - start, _number(e, "staAhead")) for e in equations))


def read_alignments(text: str) -> AlignmentFile:
    unit = ""
    alignments = []
    points = {}
    for element in elements(text, ["Units", "Alignment", "CgPoint"]):
        if element.tag == "Units":
            unit = linear_unit(element)
        elif element.tag == "Alignment":
            alignments.append(element)
        elif element.text and element.text.strip():
            points[element.get("name", "")] = element.text
    if not alignments:
        raise InputError("The LandXML has no alignment.")
    return AlignmentFile(unit, alignments, points)

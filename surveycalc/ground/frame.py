"""The system that a list of points is in."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from surveycalc.errors import InputError
from surveycalc.geodesy.numbers import padded
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.system import GroundSystem

Kind = Literal["ground", "grid", "geographic"]


@dataclass(frozen=True)
class Frame:
    """A geographic list's unit is that of its heights, and its zone only bounds the points."""

    kind: Kind
    zone: Zone
    unit: Unit | None
    system: GroundSystem | None = None
    project: str = ""
    """The project and revision that a ground system is from."""
    realization: str = ""

    @classmethod
    def of(cls, system: GroundSystem, kind: Kind, unit: Unit | None = None, project: str = "") -> "Frame":
        # Beside latitudes and longitudes, heights could be in either of two units, so neither is assumed.
        if unit is None and (kind != "geographic" or system.grid_unit is system.ground_unit):
            unit = system.grid_unit if kind == "grid" else system.ground_unit
        return cls(kind, system.zone, unit, system if kind == "ground" else None, project, system.datum)

    @property
    def datum(self) -> str:
        return self.realization or self.zone.datum

    @property
    def short_name(self) -> str:
        """For a file name."""
        if self.kind == "geographic":
            return f"geographic {self.datum}"
        return (
            f"ground {self.project} {self.unit}"
            if self.system
            else f"grid {self.zone.label} {self.datum} {self.unit}"
        )

    @property
    def description(self) -> str:
        unit = self.unit.label if self.unit else "the file's unit"
        if self.kind == "geographic":
            return f"Latitude and longitude: {self.datum}, in degrees; heights in {unit}."
        if not (system := self.system):
            return f"Grid coordinates: {self.zone.label}, {self.datum}, in {unit}."
        origin = system.origin
        offset = system.offset
        added = (
            f"N {padded(offset.northing, 0)} E {padded(offset.easting, 0)} {offset.unit}"
            if offset
            else "none"
        )
        return (
            f"Ground coordinates: {self.project + ', ' if self.project else ''}in {unit}, "
            f"from {self.zone.label}, {self.datum}. "
            f"Factor, {system.factor.direction.label}, {system.factor.value:f}, about grid "
            f"N {padded(origin.northing, 3)} E {padded(origin.easting, 3)} {system.grid_unit}; offset {added}."
        )

    def is_other_ground(self, description: str) -> bool:
        """Whether the description in a file that we wrote has another factor, direction, origin or offset."""
        stated = _ground_terms(description)
        own = _ground_terms(self.description)
        return bool(stated and own) and stated != own

    def wkt(self) -> str:
        """The plane as GDAL's WKT, or nothing where that dialect cannot hold it."""
        from surveycalc.geodesy.crs_text import ScaledZone
        from surveycalc.ground.crs import as_projection

        plane = (
            as_projection(self.system, self.project)
            if self.system
            else ScaledZone(self.zone.name, self.zone, self.datum, Unit.METER)
        )
        try:
            return replace(plane, unit=self.unit or plane.unit).text("gdal")
        except InputError:
            return ""


def _ground_terms(description: str) -> list[float | str]:
    """A description's words and numbers from its factor on. An origin of zero is the same in any unit."""
    _, marker, terms = description.rpartition("Factor, ")
    found = re.findall(r"(-?\d+\.?\d*)|([a-z]+)", re.sub(r"N 0\.0+ E 0\.0+ \w+;", "", terms))
    return [float(number) if number else word for number, word in found] if marker else []

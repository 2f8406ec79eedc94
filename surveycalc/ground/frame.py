"""The system that a list of points is in."""

from dataclasses import dataclass, replace
from typing import Literal

from surveycalc.errors import InputError
from surveycalc.geodesy.numbers import padded
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.system import Direction, GroundSystem

Kind = Literal["ground", "grid", "geographic"]


@dataclass(frozen=True)
class Scaling:
    """The values that tell one ground system from another in the same zone. A point is northing + i·easting."""

    factor: float
    direction: Direction
    origin: complex
    origin_unit: Unit | None
    offset: complex
    offset_unit: Unit | None

    @classmethod
    def of(
        cls,
        *,
        factor: float,
        direction: Direction,
        origin: complex,
        origin_unit: Unit,
        offset: complex,
        offset_unit: Unit,
    ) -> "Scaling":
        """Zero is the same in any unit, so an origin or an offset of zero keeps none."""
        return cls(
            factor=factor,
            direction=direction,
            origin=origin,
            origin_unit=origin_unit if origin else None,
            offset=offset,
            offset_unit=offset_unit if offset else None,
        )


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
        return cls(
            kind=kind,
            zone=system.zone,
            unit=unit,
            system=system if kind == "ground" else None,
            project=project,
            realization=system.datum,
        )

    @property
    def datum(self) -> str:
        return self.realization or self.zone.datum

    @property
    def short_name(self) -> str:
        """For a file name."""
        if self.kind == "geographic":
            return f"geographic {self.datum}"
        if self.system:
            return f"ground {self.project} {self.unit}"
        return f"grid {self.zone.label} {self.datum} {self.unit}"

    @property
    def description(self) -> str:
        unit = self.unit.label if self.unit else "the file's unit"
        if self.kind == "geographic":
            return f"Latitude and longitude: {self.datum}, in degrees; heights in {unit}."
        system = self.system
        if not system:
            return f"Grid coordinates: {self.zone.label}, {self.datum}, in {unit}."
        origin = system.origin
        offset = system.offset
        added = "none"
        if offset:
            added = f"N {padded(offset.northing, 0)} E {padded(offset.easting, 0)} {offset.unit}"
        project = f"{self.project}, " if self.project else ""
        return (
            f"Ground coordinates: {project}in {unit}, "
            f"from {self.zone.label}, {self.datum}. "
            f"Factor, {system.factor.direction.label}, {system.factor.value:f}, about grid "
            f"N {padded(origin.northing, 3)} E {padded(origin.easting, 3)} {system.grid_unit}; offset {added}."
        )

    @property
    def scaling(self) -> Scaling | None:
        system = self.system
        if not system:
            return None
        return Scaling.of(
            factor=float(system.factor.value),
            direction=system.factor.direction,
            origin=complex(system.origin.northing, system.origin.easting),
            origin_unit=system.grid_unit,
            offset=complex(system.offset.northing, system.offset.easting),
            offset_unit=system.offset.unit,
        )

    def wkt(self) -> str:
        """The plane as GDAL's WKT, or nothing where that dialect cannot hold it."""
        from surveycalc.geodesy.crs_text import ScaledZone
        from surveycalc.ground.crs import as_projection

        if self.system:
            plane = as_projection(self.system, self.project)
        else:
            plane = ScaledZone(self.zone.name, self.zone, self.datum, Unit.METER)
        try:
            return replace(plane, unit=self.unit or plane.unit).text("gdal")
        except InputError:
            return ""

"""Which system should a project use? Each one's distortion over the same ground, and the settings that adopt it."""

import math
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from surveycalc.distortion.design import design
from surveycalc.distortion.statistics import Statistics, best_scale, feet_a_mile, one_in, statistics
from surveycalc.distortion.surface import Surface
from surveycalc.errors import InputError
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.crs_text import zone_text
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.defined_zones import defined_zones
from surveycalc.geodesy.factors import FACTOR_RANGE
from surveycalc.geodesy.nearby import REACH_M, low_distortion_zones
from surveycalc.geodesy.numbers import rounded
from surveycalc.geodesy.proj import definition_doubt
from surveycalc.geodesy.spcs83 import usual_foot, zones_at
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.crs import zone_parameters
from surveycalc.ground.datum import derive, project_control
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.registry import METHODS
from surveycalc.ground.system import Factor, GroundSystem
from surveycalc.tasks.distortion.study import GOAL_PERCENT, distortion_ppm

KINDS = ("present", "plain", "agency", "published", "office", "best", "neighboring", "designed")
"""From the easiest to adopt and to share with others, to the hardest."""
_NO_FACTOR = dict.fromkeys(METHODS["custom"].settings, "")
_FARTHEST_OFFICE_ZONE_PPM = 100
"""A .prj seldom states its area, so an office zone counts as near when its distortion is no worse than this."""


@dataclass(frozen=True)
class Choice:
    key: str
    title: str
    detail: str
    statistics: Statistics
    values: Mapping[str, str]
    """The settings that adopt it; none for the system in use."""
    is_neighboring: bool = False
    """Whether it is a published zone that was made for another place nearby."""

    @property
    def kind(self) -> str:
        """One of KINDS. A key begins with its kind, but a published zone's is its code."""
        start = self.key.partition("-")[0]
        if start in KINDS:
            return start
        return "neighboring" if self.is_neighboring else "published"

    @property
    def percent_within(self) -> float:
        """Of the area, within the tolerance. Rounded down to a tenth, so that 94.97 does not read as the goal."""
        return math.floor(self.statistics.percent_within_tolerance * 10 + 1e-6) / 10

    @property
    def meets_goal(self) -> bool:
        return self.statistics.percent_within_tolerance >= GOAL_PERCENT

    @property
    def figures(self) -> list[tuple[float, float, int]]:
        """The worst and the RMS distortion, each in ppm, feet a mile and 1:X."""
        return [
            (size, feet_a_mile(size), one_in(size))
            for size in (self.statistics.worst_ppm, self.statistics.rms_ppm)
        ]


@dataclass(frozen=True)
class Comparison:
    settings: Settings
    control: Sequence[Control]
    surface: Surface

    def choices(
        self, present: GroundSystem | None, name: str, office_zones: Sequence[Zone], least: str
    ) -> list[Choice]:
        found = []
        if present:
            detail = f"{METHODS[self.settings.method].label}: {present.zone.label}, factor {present.factor.value:f}"
            found.append(self._choice("present", "In use", detail, present, {}))
        for zone in self._state_plane_zones():
            found += self._on_state_plane(zone)
        family = datum_family(self.settings.datum)
        unit = Unit(self.settings.unit)
        box = self.surface.extent
        for zone in low_distortion_zones(box, unit):
            if datum_family(zone.datum) == family:
                is_neighboring = not zone.extent.holds(*(float(axis[0]) for axis in box.center))
                detail = "Published low-distortion zone" + (
                    " of a neighboring area" if is_neighboring else ""
                )
                found.append(
                    replace(self._projection(zone.code, zone, detail), is_neighboring=is_neighboring)
                )
        for zone in office_zones:
            if (
                datum_family(zone.datum) == family
                and not zone.state_plane
                and zone.extent.gap_m(box) <= REACH_M
            ):
                choice = self._projection(
                    f"office-{zlib.crc32(zone.code.encode())}",
                    zone,
                    f"Office zone: {self._described(zone)}. {definition_doubt(zone)}".strip(" ."),
                )
                if choice.statistics.worst_ppm <= _FARTHEST_OFFICE_ZONE_PPM:
                    found.append(choice)
        if family == "NAD 83":
            zone = design(self.surface, name, unit, self.settings.datum, least).zone
            # Two designs for one project must not print the same name.
            zone = find_zone(
                zone_text(replace(zone, name=f"{name} {zlib.crc32(zone.code.encode()):08X}"[:-4]), "wkt2")
            )
            choice = self._projection("designed", zone, self._described(zone))
            found.append(
                replace(choice, title="Designed projection", values={**choice.values, "unit": unit.value})
            )
        return found

    def _choice(
        self, key: str, title: str, detail: str, system: GroundSystem, values: Mapping[str, str]
    ) -> Choice:
        figures = statistics(
            self.surface, distortion_ppm(self.surface, system), 1e6 / self.settings.tolerance_ratio
        )
        return Choice(key, title, detail, figures, values)

    def _values(self, method: str, zone: Zone) -> dict[str, str]:
        """A project in feet takes the zone's own foot, and one on its agency's geoid height keeps that."""
        unit = "m" if self.settings.unit == "m" else usual_foot(zone) or self.settings.unit
        values = _NO_FACTOR | {"method": method, "zone": zone.code, "unit": str(unit)}
        usual = METHODS[self.settings.method].geoid
        if (
            usual
            and METHODS[method].geoid != usual
            and any(station.geoid == usual for station in self.control)
        ):
            values["geoid_height_m"] = str(usual.height_m)
        return values

    def _described(self, zone: Zone) -> str:
        return "; ".join(value for _, value in zone_parameters(zone, Unit(self.settings.unit))[:4])

    def _scaled(self, zone: Zone, factor: Decimal = Decimal(1)) -> GroundSystem:
        return GroundSystem(zone, Factor(factor), Unit.METER, Unit.METER)

    def _projection(self, key: str, zone: Zone, detail: str) -> Choice:
        return self._choice(key, zone.label, detail, self._scaled(zone), self._values("ldp", zone))

    def _state_plane_zones(self) -> list[Zone]:
        """The project's own, or its stations'; failing those, any whose box holds the area's center."""
        codes = dict.fromkeys([self.settings.zone, *(station.typed.zone for station in self.control)])
        if known := [zone for zone in map(find_zone, codes) if zone.state_plane]:
            return known[:1]
        if datum_family(self.settings.datum) != "NAD 83":
            return []
        entries = zones_at(*(float(axis[0]) for axis in self.surface.extent.center))
        defined = defined_zones().get(self.settings.zone)
        return [entry.zone for entry in entries if not defined or entry.state == defined.state]

    def _on_state_plane(self, zone: Zone) -> Iterator[Choice]:
        custom = self._values("custom", zone) | {"factor_direction": "ground_to_grid", "origin": "zero"}
        plain = custom | {"factor": "1", "factor_source": "State Plane grid, unscaled"}
        yield self._choice(f"plain-{zone.code}", "Plain State Plane", zone.label, self._scaled(zone), plain)
        for name, method in METHODS.items():
            if zone.state_plane in method.zones and not method.factor_is_typed:
                values = self._values(name, zone)
                settings = self.settings.with_values(values)
                try:
                    control = project_control(settings, [station.typed for station in self.control])
                    system = derive(settings, control).system
                except InputError:  # the control is too little for the agency's rule
                    continue
                detail = f"{method.label}: {zone.label}, factor {system.factor.value:f}"
                yield self._choice(f"agency-{zone.code}", "The agency's factor", detail, system, values)
        factor = rounded(1 / best_scale(self.surface, self.surface.combined(zone.projection), "rms"), 8)
        if FACTOR_RANGE[0] <= factor <= FACTOR_RANGE[1]:
            best = custom | {
                "factor": f"{factor:f}",
                "factor_source": "Least RMS distortion over the project's area",
            }
            about = "grid 0, 0"
            if self.control:
                points = np.array([station.point for station in self.control])
                about = self.control[int(np.argmin(np.abs(points - points.mean())))].name
                best |= {"origin": "station", "origin_station": about}
            detail = f"{zone.label}, factor {factor:f} ground to grid, about {about}"
            yield self._choice(
                f"best-{zone.code}", "Best single factor", detail, self._scaled(zone, factor), best
            )

"""A project's alignments on its ground system: their points, the control along them, and the tie."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NotRequired, TypedDict

import numpy as np

from surveycalc.alignment.elements import Element
from surveycalc.alignment.locate import locate
from surveycalc.alignment.model import Alignment
from surveycalc.alignment.notation import format_offset, parse_station
from surveycalc.errors import InputError, at
from surveycalc.geodesy.angles import format_bearing, format_dms
from surveycalc.geodesy.conformal import Complexes
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import MILE_M, Floats
from surveycalc.ground.control import Control
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import GroundSystem
from surveycalc.ground.tie import FARTHEST_FROM_CONTROL_M, tie_to_alignment
from surveycalc.working import Check, verdict

_POINT_NAMES = {
    "tangent tangent": "PI",
    "tangent curve": "PC",
    "curve tangent": "PT",
    "curve curve": "PCC",
    "tangent spiral": "TS",
    "spiral curve": "SC",
    "curve spiral": "CS",
    "spiral tangent": "ST",
    "spiral spiral": "SS",
}
_TIE_TOLERANCE_M = 0.006
"""A note's distance is printed to 0.01 ft, and its bearing to 0.1″."""


class AlignmentPoint(TypedDict):
    name: str
    station: str
    ahead: str
    """The element that begins here."""
    northing_m: float
    easting_m: float
    ground: list[float]
    grid: list[float]


class AlignmentResults(TypedDict):
    name: str
    length: float
    breaks: list[str]
    points: list[AlignmentPoint]
    outline_m: list[list[float]]
    """On the grid, for the plan."""


class Along(TypedDict):
    """A station's place on an alignment. Beyond its ends there is only a remark."""

    alignment: str
    remark: str
    station: NotRequired[str]
    offset: NotRequired[str]


def _ahead(element: Element) -> str:
    length = fixed(element.length, 3)
    side = "RT" if element.turn > 0 else "LT"
    if element.kind == "tangent":
        return f"{format_bearing(math.cos(element.azimuth), math.sin(element.azimuth))}, {length}"
    radii = (
        fixed(1 / abs(k), 3) if k else "∞"
        for k in dict.fromkeys((element.start_curvature, element.end_curvature))
    )
    delta = format_dms(abs(math.degrees(element.turn)), 1)
    return f"{element.kind.capitalize()} {side}, R {' to '.join(radii)}, L {length}, Δ {delta}"


def _joint_name(back: Element, ahead: Element) -> str:
    name = _POINT_NAMES[f"{back.kind} {ahead.kind}"]
    return "PRC" if name == "PCC" and back.turn * ahead.turn < 0 else name


def _named_points(alignment: Alignment) -> list[tuple[float, str, str]]:
    """Each point's distance along the alignment, its name, and what lies ahead of it."""
    names = ["POB", *(_joint_name(*pair) for pair in pairwise(alignment.elements)), "POE"]
    named = list(zip(alignment.joints, names, [*map(_ahead, alignment.elements), ""], strict=True))
    for back, ahead in pairwise(alignment.regions):
        equation = (
            f"{alignment.written(back.last_station)} back = {alignment.written(ahead.first_station)} ahead"
        )
        named.append((ahead.start, "EQN", equation))
    return sorted(named, key=lambda point: point[0])


def _on_grid_m(ground: Complexes, system: GroundSystem) -> Floats:
    """Rows of northing and easting."""
    unit = system.ground_unit
    return np.column_stack(system.to_grid(unit.to_meters(ground.real), unit.to_meters(ground.imag)))


def _require_near(name: str, grid_m: Floats, system: GroundSystem, control: Sequence[Control]) -> None:
    start = system.grid_unit.from_meters(grid_m[:1])
    place_grid(system.zone, start[:, 0], start[:, 1], system.grid_unit, lambda _: f"The start of {name}")
    points = grid_m[:, 0] + 1j * grid_m[:, 1]
    gap_m = min((float(np.abs(points - station.point).min()) for station in control), default=0)
    if gap_m > FARTHEST_FROM_CONTROL_M:
        raise InputError(
            f"{name} is {gap_m / MILE_M:.0f} miles from the nearest control, so it is not this project's."
        )


def describe_alignment(
    alignment: Alignment, system: GroundSystem, control: Sequence[Control]
) -> AlignmentResults:
    alignment.require_unit(system.ground_unit)
    named = _named_points(alignment)
    ground = alignment.points_at(np.array([distance for distance, _, _ in named]))
    grid_m = _on_grid_m(ground, system)
    _require_near(alignment.name, grid_m, system, control)
    unit = system.grid_unit
    points = [
        AlignmentPoint(
            name=name,
            station=alignment.label_at(distance),
            ahead=ahead,
            northing_m=northing_m,
            easting_m=easting_m,
            ground=[point.real, point.imag],
            grid=[unit.from_meters(northing_m), unit.from_meters(easting_m)],
        )
        for (distance, name, ahead), point, (northing_m, easting_m) in zip(
            named, ground.tolist(), grid_m.tolist(), strict=True
        )
    ]
    outline = alignment.points_at(np.union1d(alignment.nodes.distance, np.linspace(0, alignment.length, 100)))
    return AlignmentResults(
        name=alignment.name,
        length=alignment.length,
        breaks=alignment.breaks(),
        points=points,
        outline_m=np.round(_on_grid_m(outline, system), 2).tolist(),
    )


def control_stationing(
    alignments: Sequence[Alignment], system: GroundSystem, control: Sequence[Control]
) -> list[Along | None]:
    """Each station's place on the nearest alignment that it is beside."""
    if not (alignments and control):
        return [None] * len(control)
    points = np.array([complex(*system.to_ground(s.northing_m, s.easting_m)) for s in control]) / float(
        system.ground_unit.meters
    )
    found = [locate(alignment, points) for alignment in alignments]
    nearest = np.argmin(np.nan_to_num(np.abs([located.offset for located in found]), nan=np.inf), axis=0)
    rows: list[Along | None] = []
    for index, which in enumerate(nearest.tolist()):
        alignment = alignments[which]
        located = found[which]
        row = Along(alignment=alignment.name, remark=located.remarks.get(index, ""))
        if not np.isnan(located.distance[index]):
            row["station"] = alignment.label_at(located.distance[index])
            row["offset"] = format_offset(located.offset[index])
        rows.append(row)
    return rows


def alignment_checks(alignments: Sequence[Alignment]) -> list[Check]:
    if not alignments:
        return []
    breaks = [f"{alignment.name}: {words}" for alignment in alignments for words in alignment.breaks()]
    finding = " ".join(breaks[:5]) + (f" There are {len(breaks) - 5} more." if len(breaks) > 5 else "")
    remedy = "Confirm each against the plans."
    return [
        verdict(
            "Alignments have no gap or kink",
            not breaks,
            finding or "Every joint closes within 0.001 and 1″.",
            remedy,
            "warning",
        )
    ]


def _tie_without_a_name(
    settings: Settings, alignments: Sequence[Alignment], system: GroundSystem
) -> tuple[Settings, list[Check]]:
    """It is tried on the main line, -L- or the only alignment, and takes that name only if it lies there."""
    main = next((a for a in alignments if a.name.casefold() == "-l-" or len(alignments) == 1), None)
    if main is None:
        finding = "The tie names no alignment."
        remedy = "Name it under Note and tie."
        return settings, [Check("Tie lies on the alignment", "unchecked", finding, remedy, "tie_alignment")]
    on_main, checks = tie_on_alignment(replace(settings, tie_alignment=main.name), alignments, system)
    return (on_main if all(check.status == "pass" for check in checks) else settings), checks


def tie_on_alignment(
    settings: Settings, alignments: Sequence[Alignment], system: GroundSystem
) -> tuple[Settings, list[Check]]:
    """Settings with the tie's coordinates taken from its alignment; or, where they are typed, a check against it."""
    if alignments and settings.tie_station and not settings.tie_alignment:
        return _tie_without_a_name(settings, alignments, system)
    alignment = next((a for a in alignments if a.name.casefold() == settings.tie_alignment.casefold()), None)
    if alignments and settings.tie_station and not alignment:
        finding = f"The project has no alignment called {settings.tie_alignment}."
        return settings, [
            Check(
                "Tie lies on the alignment", "unchecked", finding, "Give the tie and its alignment one name."
            )
        ]
    if not (alignment and settings.tie_station):
        return settings, []
    distance = at("The tie", lambda: alignment.distance_of(*parse_station(settings.tie_station)))
    point = complex(alignment.points_at(np.array([distance]))[0])
    unit = system.ground_unit
    if not (settings.tie_northing or settings.tie_easting):
        return replace(
            settings,
            tie_northing=fixed(point.real, 6),
            tie_easting=fixed(point.imag, 6),
            tie_coordinates="ground",
        ), []
    typed = tie_to_alignment(settings, system)
    assert typed is not None
    gap = abs(complex(typed.northing, typed.easting) - point)
    allowed = unit.from_meters(_TIE_TOLERANCE_M)
    finding = f"The typed tie is {fixed(gap, 3)} {unit} from the alignment's {typed.name}; "
    finding += f"{fixed(allowed, 3)} {unit} passes."
    return settings, [
        verdict(
            "Tie lies on the alignment",
            gap <= allowed,
            finding,
            "Check both, or clear the tie's coordinates.",
        )
    ]

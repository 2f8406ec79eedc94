"""A project's traverses and its network, from their text to their results."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from statistics import fmean
from typing import Any

import numpy as np

from surveycalc.errors import InputError, at, listed, quoted
from surveycalc.formats.observations.field_notes import read_field_notes
from surveycalc.formats.observations.reading import read_observations
from surveycalc.formats.observations.weights import name_pairs, read_instrument, read_tolerance
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.placement import place_grid
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.ground.control import Control
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.traverse import control_marks, judge_closure, traverse_figures
from surveycalc.traverse.compass import Reduction, Solution, solve
from surveycalc.traverse.grid_lines import Grid
from surveycalc.traverse.network import Given, Network, Observation
from surveycalc.traverse.standards import read_standard
from surveycalc.working import Check, verdict

Typed = Mapping[str, Any]


def earth_radius_m(text: str, unit: Unit) -> float | None:
    if text and not 6.3e6 < (meters := at("The radius", parse_length, text, unit).meters) < 6.45e6:
        raise InputError(f"{quoted(text)} {unit} is not the earth's radius. Check its unit.")
    return meters if text else None


def _point_rows(
    points: Mapping[str, complex], elevations: Mapping[str, float], system: GroundSystem, on_ground: bool
) -> list[dict[str, Any]]:
    names = list(points)
    values = np.array(list(points.values()), complex)
    grid = system.to_grid(values.real, values.imag) if on_ground else (values.real, values.imag)
    ground = [system.ground_unit.from_meters(axis).tolist() for axis in system.to_ground(*grid)]
    northing, easting = map(system.grid_unit.from_meters, grid)
    place_grid(system.zone, northing, easting, system.grid_unit, names.__getitem__)
    return [
        {
            "name": name,
            "grid": [float(northing[i]), float(easting[i])],
            "ground": [ground[0][i], ground[1][i]],
            "elevation_m": elevations.get(name),
        }
        for i, name in enumerate(names)
    ]


def _traverse(
    typed: Typed, system: GroundSystem, control: Sequence[Control]
) -> tuple[Solution, dict[str, Any], Check]:
    unit = Unit(typed["unit"])
    on_ground = typed["surface"] == "ground"
    marks = control_marks(control, system if on_ground else None)
    reduction = (
        None
        if on_ground
        else Reduction(system.zone, typed["surface"] == "lines", earth_radius_m(typed["radius"], unit))
    )
    solution = solve(read_field_notes(typed["notes"], unit), marks, reduction)
    check = judge_closure(f"Traverse {typed['name']}", solution, read_standard(typed["standard"]), unit)
    figures = traverse_figures(solution, marks, unit) | {
        "name": typed["name"],
        "surface": typed["surface"],
        "check": asdict(check),
    }
    return (
        solution,
        figures
        | {
            "notes": typed["notes"],
            "points": _point_rows(solution.points, solution.elevations_m, system, on_ground),
        },
        check,
    )


def survey_results(
    traverses: Sequence[Typed],
    files: Sequence[Typed],
    choices: Typed,
    system: GroundSystem,
    control: Sequence[Control],
) -> tuple[dict[str, Any], list[Check]]:
    """Bad notes are refused. A network that cannot be solved yet is saved, and fails a check."""
    solved = [at(f"Traverse {typed['name']}", _traverse, typed, system, control) for typed in traverses]
    results: dict[str, Any] = {"traverses": [figures for _, figures, _ in solved], "network": None}
    checks = [check for _, _, check in solved]
    if not choices.get("surface"):
        return results, checks
    from surveycalc.tasks.network.results import traverse_observations  # SciPy is slow to load

    network = Network()
    for typed, (solution, _, _) in zip(traverses, solved, strict=True):
        network.observations += traverse_observations(typed["name"], solution)
        network.elevations_m |= solution.elevations_m
    for file in files:
        part = at(file["name"], read_observations, file["text"], Unit(file["unit"]))[0]
        name = file["name"]
        network.observations += [
            replace(o, source=f"{name}, {o.source}", group=name + o.group) for o in part.observations
        ]
        network.notes += [f"{name}: {note}" for note in part.notes]
        network.elevations_m |= part.elevations_m
        if part.given:
            network.notes.append(
                f"{name}: its coordinates of {listed(list(part.given))} are not used. Only the project's control is held."
            )
    results["network"], more = _network(network, choices, system, control)
    return results, checks + more


def _without_loose_sights(network: Network) -> list[Observation]:
    """Drop a lone angle to a mark that has no position and no known azimuth: it can check nothing."""
    uses = Counter(name for o in network.observations for name in (o.at, o.back, o.to))
    loose = [
        o for o in network.observations if o.kind == "angle" and uses[o.to] == 1 and o.to not in network.given
    ]
    network.notes += [f"{o.label} ({o.source}) is left out: nothing else is known of {o.to}." for o in loose]
    return [o for o in network.observations if o not in loose]


def _network(
    network: Network, choices: Typed, system: GroundSystem, control: Sequence[Control]
) -> tuple[dict[str, Any], list[Check]]:
    from surveycalc.tasks.network.rejected import find_rejected, lost_rejections, observation_key
    from surveycalc.tasks.network.results import judge_network, likeliest_blunders, pair_rows, residual_rows
    from surveycalc.traverse.least_squares import adjust
    from surveycalc.traverse.statistics import ellipses

    unit = system.ground_unit
    on_ground = choices["surface"] == "ground"
    instrument = read_instrument(
        *(choices[key] for key in ("distance_mm", "ppm", "angle_seconds", "centring_mm"))
    )
    sigma = (
        abs(float(at("The control's standard deviation", parse_number, choices["control_mm"] or "0"))) / 1000
    )
    pairs = name_pairs(choices["pairs"])
    tolerance = read_tolerance(choices["tolerance"], unit)
    marks = control_marks(control, system if on_ground else None)
    as_written = network.observations
    network.merge_names(dict(name_pairs(choices["same"])))
    network.given = {name: Given(mark.point, sigma, sigma) for name, mark in marks.items()}
    off = choices.get("off", {})
    rejected = find_rejected(off, as_written, network.observations, unit)
    dropped = {index for indexes in rejected.values() for index in indexes}
    keys = {
        merged: observation_key(written, unit)
        for merged, written in zip(network.observations, as_written, strict=True)
    }
    network.observations = [o for index, o in enumerate(network.observations) if index not in dropped]
    network.observations = _without_loose_sights(network)
    results = {
        "surface": choices["surface"],
        "instrument": str(instrument),
        "control_mm": choices["control_mm"],
        "notes": network.notes,
    }
    results |= {
        "tolerance": choices["tolerance"],
        "off": [{"key": key, "reason": why, "present": bool(rejected[key])} for key, why in off.items()],
    }
    try:
        adjustment = adjust(
            network, instrument, None if on_ground else _grid(network, system, control), pairs
        )
    except InputError as error:
        return results | {"problem": str(error)}, [
            Check("Network can be adjusted", "fail", str(error), "See the Network page.")
        ]
    shown = [index for index, name in enumerate(adjustment.names) if name not in adjustment.hidden]
    points = _point_rows(
        {adjustment.names[i]: complex(adjustment.points[i]) for i in shown},
        network.elevations_m,
        system,
        on_ground,
    )
    sigmas = unit.from_meters(adjustment.deviations[shown]).tolist()
    for row, deviations, (major, minor, azimuth) in zip(
        points, sigmas, ellipses(adjustment, adjustment.covariances)[shown].tolist(), strict=True
    ):
        row |= {
            "is_control": row["name"] in marks,
            "sigmas": deviations,
            "ellipse": [unit.from_meters(major), unit.from_meters(minor), azimuth],
        }
    residuals = residual_rows(adjustment, network.observations, unit)
    relative = pair_rows(adjustment, pairs, tolerance, unit)
    for row, index in zip(residuals, likeliest_blunders(adjustment), strict=True):
        row["key"] = keys[network.observations[index]] if index < len(network.observations) else ""
    checks = [*judge_network(adjustment, residuals, relative), *lost_rejections(rejected)]
    sights = sorted(
        {(min(o.at, o.to), max(o.at, o.to)) for o in network.observations if o.to not in adjustment.hidden}
    )
    return results | {
        "points": points,
        "residuals": residuals,
        "pairs": relative,
        "sights": sights,
        "checks": list(map(asdict, checks)),
    }, checks


def _grid(network: Network, system: GroundSystem, control: Sequence[Control]) -> Grid:
    used = {name for o in network.observations for name in (o.at, o.to)}
    geoids = [s.geoid.height_m for s in control if s.geoid and s.name in used]
    elevations = network.elevations_m | {s.name: s.elevation_m for s in control if s.elevation_m is not None}
    heights = {
        name: elevation + fmean(geoids) for name, elevation in elevations.items() if name in used and geoids
    }
    if not heights:
        raise InputError("On the grid, the control that is observed needs an elevation and a geoid height.")
    if lacking := sorted(used - heights.keys()):
        network.notes.append(f"{listed(lacking)}: no elevation is known, so the mean of the others is used.")
    return Grid(system.zone, heights, fmean(heights.values()))


def adjusted_points(results: Typed) -> dict[str, list[dict[str, Any]]]:
    """The new points of each traverse, and of the network."""
    sources = {
        f"Traverse {traverse['name']}": traverse["points"] for traverse in results.get("traverses", ())
    }
    return sources | {
        "Network": [row for row in (results.get("network") or {}).get("points", ()) if not row["is_control"]]
    }


def added_points_check(results: Typed, control: Sequence[Control], unit: str) -> list[Check]:
    """Stations that were added from an adjustment do not follow it when it changes."""
    now = {
        (source, row["name"]): complex(*row["grid"])
        for source, rows in adjusted_points(results).items()
        for row in rows
    }
    added = [s for s in control if s.typed.adjusted_by]
    size = float(Unit(unit).meters)
    stale = [
        s.name for s in added if abs(now.get((s.typed.adjusted_by, s.name), 0) * size - s.point) > 0.0002
    ]
    finding = (
        f"{listed(stale)}: no longer as adjusted."
        if stale
        else f"All {len(added):,} are within 0.2 mm of their adjustment."
    )
    return (
        [
            verdict(
                "Added points are current",
                not stale,
                finding,
                "Add the adjusted points again, or remove them.",
            )
        ]
        if added
        else []
    )

"""A project's traverses and observation files, adjusted together on its control."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from surveycalc.errors import InputError, at, listed
from surveycalc.formats.observations.reading import read_observations
from surveycalc.formats.observations.weights import name_pairs, read_instrument, read_tolerance
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.adjusted_points import control_points, point_rows
from surveycalc.tasks.network.from_traverses import traverse_observations
from surveycalc.tasks.network.heights import grid_with_heights, observed_stations
from surveycalc.tasks.network.records import (
    NetworkChoices,
    NetworkPoint,
    NetworkResults,
    ObservationFile,
    SwitchedOff,
)
from surveycalc.tasks.network.rejected import find_rejected, lost_rejections, observation_key
from surveycalc.tasks.network.results import judge_network, likeliest_blunders, pair_rows, residual_rows
from surveycalc.tasks.traverse import SolvedTraverse
from surveycalc.traverse.grid_lines import Grid
from surveycalc.traverse.least_squares import Adjustment, adjust
from surveycalc.traverse.network import Given, Network
from surveycalc.traverse.statistics import ellipses
from surveycalc.working import Check


def gather_network(traverses: Sequence[SolvedTraverse], files: Sequence[ObservationFile]) -> Network:
    network = Network()
    for traverse in traverses:
        network.observations += traverse_observations(traverse.typed["name"], traverse.solution)
        network.elevations_m |= traverse.solution.elevations_m
    for file in files:
        name = file["name"]
        part, _ = at(name, read_observations, file["text"], Unit(file["unit"]))
        network.observations += [
            replace(each, source=f"{name}, {each.source}", group=name + each.group)
            for each in part.observations
        ]
        network.notes += [f"{name}: {note}" for note in part.notes]
        network.elevations_m |= part.elevations_m
        if part.given:
            network.notes.append(
                f"{name}: its coordinates of {listed(list(part.given))} are not used. Only the project's control is held."
            )
    return network


def network_results(
    network: Network, choices: NetworkChoices, system: GroundSystem, control: Sequence[Control]
) -> tuple[NetworkResults, list[Check]]:
    """Bad choices are refused. A network that cannot be solved yet has a result, and fails a check."""
    unit = system.ground_unit
    on_ground = choices["surface"] == "ground"
    instrument = read_instrument(
        choices["distance_mm"], choices["ppm"], choices["angle_seconds"], choices["centring_mm"]
    )
    control_mm = at("The control's standard deviation", parse_number, choices["control_mm"] or "0")
    sigma_m = abs(float(control_mm)) / 1000
    pairs = name_pairs(choices["pairs"])
    tolerance = read_tolerance(choices["tolerance"], unit)

    as_written = network.observations
    network.merge_names(dict(name_pairs(choices["same"])))
    held = control_points(control, system if on_ground else None)
    network.given = {name: Given(station.point, sigma_m, sigma_m) for name, station in held.items()}
    written = dict(zip(network.observations, as_written, strict=True))
    reasons = choices.get("off", {})
    rejected = find_rejected(reasons, as_written, network.observations, unit)
    dropped = {index for indexes in rejected.values() for index in indexes}
    network.observations = [each for index, each in enumerate(network.observations) if index not in dropped]
    _drop_loose_sights(network)

    results = NetworkResults(
        surface=choices["surface"],
        instrument=str(instrument),
        control_mm=choices["control_mm"],
        tolerance=choices["tolerance"],
        notes=network.notes,
        off=[
            SwitchedOff(key=key, reason=reason, present=bool(rejected[key]))
            for key, reason in reasons.items()
        ],
    )
    try:
        grid = None if on_ground else _grid(network, system, control)
        adjustment = adjust(network, instrument, grid, pairs)
    except InputError as error:
        results["problem"] = str(error)
        return results, [Check("Network can be adjusted", "fail", str(error), "See the Network page.")]

    observations = network.observations
    residuals = residual_rows(adjustment, observations, unit)
    for row, index in zip(residuals, likeliest_blunders(adjustment), strict=True):
        row["key"] = observation_key(written[observations[index]], unit) if index < len(observations) else ""
    relative = pair_rows(adjustment, pairs, tolerance, unit)
    checks = [*judge_network(adjustment, residuals, relative), *lost_rejections(rejected)]
    sights = {tuple(sorted((each.at, each.to))) for each in observations if each.to not in adjustment.hidden}
    results["points"] = _points(adjustment, network.elevations_m, held, system, on_ground=on_ground)
    results["residuals"] = residuals
    results["pairs"] = relative
    results["sights"] = [list(sight) for sight in sorted(sights)]
    results["checks"] = [check.record() for check in checks]
    return results, checks


def _drop_loose_sights(network: Network) -> None:
    """A lone angle to a mark that has no position and no known azimuth can check nothing."""
    uses = Counter(name for each in network.observations for name in (each.at, each.back, each.to))
    kept = []
    for each in network.observations:
        if each.kind == "angle" and uses[each.to] == 1 and each.to not in network.given:
            network.notes.append(
                f"{each.label} ({each.source}) is left out: nothing else is known of {each.to}."
            )
        else:
            kept.append(each)
    network.observations = kept


def _grid(network: Network, system: GroundSystem, control: Sequence[Control]) -> Grid:
    observed = observed_stations(network)
    geoids = [station.geoid.height_m for station in control if station.geoid and station.name in observed]
    known = network.elevations_m | {s.name: s.elevation_m for s in control if s.elevation_m is not None}
    elevations = {name: elevation for name, elevation in known.items() if name in observed}
    if not (elevations and geoids):
        raise InputError("On the grid, the control that is observed needs an elevation and a geoid height.")
    return grid_with_heights(
        network, system.zone, system.ground_unit, elevations_m=elevations, geoid_height_m=fmean(geoids)
    )


def _points(
    adjustment: Adjustment,
    elevations_m: Mapping[str, float],
    held: Collection[str],
    system: GroundSystem,
    *,
    on_ground: bool,
) -> list[NetworkPoint]:
    unit = system.ground_unit
    shown = [index for index, name in enumerate(adjustment.names) if name not in adjustment.hidden]
    points = {adjustment.names[index]: complex(adjustment.points[index]) for index in shown}
    rows = point_rows(points, elevations_m, system, on_ground=on_ground)
    sigmas = unit.from_meters(adjustment.deviations[shown]).tolist()
    axes = ellipses(adjustment, adjustment.covariances)[shown].tolist()
    return [
        {
            **row,
            "is_control": row["name"] in held,
            "sigmas": deviations,
            "ellipse": [unit.from_meters(major), unit.from_meters(minor), azimuth],
        }
        for row, deviations, (major, minor, azimuth) in zip(rows, sigmas, axes, strict=True)
    ]

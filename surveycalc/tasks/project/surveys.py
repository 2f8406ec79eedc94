"""A project's traverses and network, and the points that were added from them to its control."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from surveycalc.errors import at, listed
from surveycalc.geodesy.lengths import length
from surveycalc.ground.control import Control
from surveycalc.ground.system import GroundSystem
from surveycalc.tasks.adjusted_points import PointRow
from surveycalc.tasks.network.records import NetworkChoices, ObservationFile
from surveycalc.tasks.project.results import Results
from surveycalc.tasks.traverse import TypedTraverse, solve_traverse, traverse_results
from surveycalc.working import Check, verdict

_CURRENT_WITHIN_M = 0.0002


@dataclass(frozen=True)
class Surveys:
    traverses: Sequence[TypedTraverse] = ()
    files: Sequence[ObservationFile] = ()
    network: NetworkChoices = field(default_factory=NetworkChoices)


def add_surveys(
    results: Results, surveys: Surveys, system: GroundSystem, control: Sequence[Control]
) -> list[Check]:
    """Put the traverses and the network into the results, and return their checks. Bad notes are refused."""
    has_network = bool(surveys.network.get("surface"))
    if not (surveys.traverses or has_network):
        return []
    solved = []
    results["traverses"] = []
    for typed in surveys.traverses:
        place = f"Traverse {typed['name']}"
        solved.append(at(place, solve_traverse, typed, control, system.zone, system))
        results["traverses"].append(at(place, traverse_results, solved[-1], system))
    checks = [traverse.check for traverse in solved]
    results["network"] = None
    if has_network:
        from surveycalc.tasks.network.on_project import (  # SciPy is slow to load
            gather_network,
            network_results,
        )

        network = gather_network(solved, surveys.files)
        results["network"], network_checks = network_results(network, surveys.network, system, control)
        checks += network_checks
    return checks + _added_points_check(results, system, control)


def adjusted_points(results: Results) -> dict[str, Sequence[PointRow]]:
    """The new points of each traverse, and of the network, under the name that an added station keeps."""
    sources: dict[str, Sequence[PointRow]] = {
        f"Traverse {traverse['name']}": traverse["points"] for traverse in results.get("traverses", [])
    }
    if network := results.get("network"):
        sources["Network"] = [row for row in network.get("points", []) if not row["is_control"]]
    return sources


def _added_points_check(results: Results, system: GroundSystem, control: Sequence[Control]) -> list[Check]:
    """Stations that were added from an adjustment do not follow it when it changes."""
    added = [station for station in control if station.typed.adjusted_by]
    if not added:
        return []
    now_m = {
        (source, row["name"]): complex(*row["grid"]) * float(system.grid_unit.meters)
        for source, rows in adjusted_points(results).items()
        for row in rows
    }
    stale = [
        station.name
        for station in added
        if abs(now_m.get((station.typed.adjusted_by, station.name), 0) - station.point) > _CURRENT_WITHIN_M
    ]
    if stale:
        finding = f"{listed(stale)}: no longer as adjusted."
    else:
        finding = f"All {len(added):,} are within {length(_CURRENT_WITHIN_M, system.grid_unit, 4)} of their adjustment."
    return [
        verdict(
            "Added points are current", not stale, finding, "Add the adjusted points again, or remove them."
        )
    ]

"""Observations that someone has switched off, and the keys that find them again after the project has changed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from surveycalc.errors import listed
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.network.results import observed_text
from surveycalc.traverse.network import Observation
from surveycalc.working import Check


def _bare_key(observation: Observation, unit: Unit) -> str:
    """Without the line number, so that the observation stays off when rows are added above it."""
    file_name = observation.source.rpartition(",")[0]
    return f"{file_name}: {observation.label} = {observed_text(observation, unit)}"


def observation_key(observation: Observation, unit: Unit) -> str:
    key = _bare_key(observation, unit)
    return f"{key} {unit}" if observation.kind == "distance" else key


def find_rejected(
    keys: Iterable[str], as_written: Sequence[Observation], merged: Sequence[Observation], unit: Unit
) -> dict[str, set[int]]:
    """The indexes of the observations that each key names, whichever ground unit it was made in.

    `merged` are the same observations, after stations' other names were replaced. A stored key may lack
    its unit. It is tried in the present `unit` first, as two distances can have the same digits in two units.
    """
    found: dict[str, set[int]] = {key: set() for key in keys}
    for tried in dict.fromkeys((unit, *Unit)):
        if all(found.values()):
            break
        indexes = defaultdict(set)
        for index, spellings in enumerate(zip(as_written, merged, strict=True)):
            for observation in set(spellings):
                indexes[observation_key(observation, tried)].add(index)
                indexes[_bare_key(observation, tried)].add(index)
        found = {key: matches or indexes[key] for key, matches in found.items()}
    return found


def lost_rejections(rejected: Mapping[str, set[int]]) -> list[Check]:
    """An observation whose value or stations were edited is another one, and takes part again."""
    lost = [key for key, indexes in rejected.items() if not indexes]
    if not lost:
        return []
    finding = f"No observation is now as it was when switched off: {listed(lost)}."
    remedy = "If it was edited, it is in use again: switch it off anew if it is still bad. Then switch the old entry on."
    return [Check("Network: switched-off observations", "warning", finding, remedy)]

"""A list of corners: each line a control station's name, or a point with its coordinates."""

import math
from collections.abc import Sequence
from dataclasses import replace

from surveycalc.errors import InputError, quoted
from surveycalc.formats.frame import Frame, Kind
from surveycalc.formats.placing import place_points
from surveycalc.formats.reading import read_points
from surveycalc.formats.table import Hints
from surveycalc.ground.control import Control
from surveycalc.ground.datum import project_control
from surveycalc.ground.inputs import Settings, Station
from surveycalc.ground.system import GroundSystem


def read_corners(
    text: str, kind: Kind, settings: Settings, system: GroundSystem, control: Sequence[Station]
) -> list[Control]:
    known, lines = {station.name.casefold(): station for station in control}, text.splitlines()
    corners = {
        row: known[key] for row, line in enumerate(lines, 1) if (key := line.strip().casefold()) in known
    }
    typed = ["" if row in corners else line for row, line in enumerate(lines, 1)]
    # A misspelt name must not pass as a title, and drop a corner.
    if lone := [
        f"Row {row}: {quoted(line.strip())} is not a control station."
        for row, line in enumerate(typed, 1)
        if _is_a_name(line)
    ]:
        raise InputError(*lone)
    if any(line.strip() for line in typed):
        frame, points = Frame.of(system, kind), read_points("\n".join(typed).encode(), Hints(frame=kind))
        placed = place_points(points, frame)
        if "would fit" in placed.warning:  # just outside the zone, and with a likely cause
            raise InputError(placed.warning)
        if skipped := [note for note in points.table.notes if note.startswith("Skipped")]:
            raise InputError(
                *skipped, "Each row must be a control station's name, or a name with its coordinates."
            )
        heights = {
            role: points.metres(role, frame.unit)
            for role in ("elevation", "ellipsoid_height", "geoid_height")
        }
        for index, row in enumerate(points.table.rows.tolist()):
            grid = f"{placed.northing_m[index]:.7f}", f"{placed.easting_m[index]:.7f}"
            given = {
                role: f"{values[index]:.4f}"
                for role, values in heights.items()
                if not math.isnan(values[index])
            }
            corners[row] = Station(points.text["name"][index], system.zone.code, "m", *grid, **given)
    stations = [corners[row] for row in sorted(corners)]
    # A parcel may close on its first corner, so names may repeat here.
    located = project_control(
        settings, [replace(station, name=str(index)) for index, station in enumerate(stations)]
    )
    return [replace(corner, typed=station) for corner, station in zip(located, stations, strict=True)]


def _is_a_name(line: str) -> bool:
    return len(line.replace(",", " ").replace(";", " ").split()) in (1, 2)

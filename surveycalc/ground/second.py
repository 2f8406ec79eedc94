"""A second computation of a project datum, sharing no arithmetic with the first.

The first uses closed projection formulas, decimal arithmetic for the factor and binary for coordinates.
This one takes positions from PROJ, measures scale and convergence along a short geodesic, works the
agency's rule in binary, and the coordinates in decimal as a hand calculator would.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import TypedDict

import numpy as np

from surveycalc.geodesy.conformal import Conformal
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.proj import by_proj
from surveycalc.geodesy.units import Floats
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods.method import Method, Recomputed
from surveycalc.ground.system import Direction, GroundSystem
from surveycalc.working import Check, verdict

_METERS = {"m": Decimal(1), "usft": 12 / Decimal("39.37"), "ift": Decimal("0.3048")}


class Comparison(TypedDict):
    """One quantity by both computations, at the station where they differ most."""

    quantity: str
    station: str
    first: str
    second: str
    difference: str
    tolerance: str
    agrees: bool


def _compare(
    quantity: str,
    names: Sequence[str],
    first: Sequence[float],
    second: Floats,
    *,
    tolerance: float,
    places: int,
) -> Comparison:
    gaps = np.abs(np.array(first) - second)
    worst = int(np.argmax(gaps))
    return Comparison(
        quantity=quantity,
        station=names[worst],
        first=fixed(first[worst], places),
        second=fixed(second[worst], places),
        difference=fixed(gaps[worst], places),
        tolerance=fixed(tolerance, places),
        agrees=bool(gaps[worst] <= tolerance),
    )


def recompute(
    method: Method, settings: Settings, derivation: Derivation, control: Sequence[Control]
) -> list[Comparison]:
    if not control:
        return []
    system = derivation.system
    names = [station.name for station in control]
    points = np.array([station.point for station in control])
    proj = by_proj(system.zone.crs)
    latitude, longitude = proj.to_geographic(points.real, points.imag)
    # Where PROJ also made the first computation, it measured north and south; so measure east and west.
    scale, convergence = proj.stretch(latitude, longitude, 90)

    rows = []
    if isinstance(system.zone.projection, Conformal):  # these tolerances are about a millimeter
        rows += [
            _compare(
                "Latitude (°)", names, [s.latitude for s in control], latitude, tolerance=9e-9, places=10
            ),
            _compare(
                "Longitude (°)", names, [s.longitude for s in control], longitude, tolerance=18e-9, places=10
            ),
        ]
    seconds = [station.convergence * 3600 for station in control]
    rows += [
        _compare(
            "Scale factor", names, [s.computed_scale for s in control], scale, tolerance=1e-8, places=10
        ),
        _compare("Convergence (″)", names, seconds, convergence * 3600, tolerance=0.01, places=3),
    ]
    if method.second_factor:
        in_factor = set(derivation.basis)
        basis = [
            Recomputed(station, scale=float(scale[index]), latitude=float(latitude[index]))
            for index, station in enumerate(control)
            if station.name in in_factor
        ]
        again = method.second_factor(settings, derivation, basis)
        first = [system.factor.combined]
        rows.append(
            _compare(
                "Project factor", [""], first, np.array([again.value]), tolerance=again.tolerance, places=10
            )
        )
    ground_m = system.to_ground(points.real, points.imag)
    by_hand = np.array([_by_hand(system, station) for station in control]).T
    for axis, first_m, second in zip(("northing", "easting"), ground_m, by_hand, strict=True):
        first = system.ground_unit.from_meters(first_m).tolist()
        rows.append(
            _compare(
                f"Ground {axis} ({system.ground_unit})", names, first, second, tolerance=0.0002, places=4
            )
        )
    return rows


def _by_hand(system: GroundSystem, station: Control) -> list[float]:
    origin = system.origin
    offset = system.offset
    factor = system.factor
    result = []
    for grid, start, shift in zip(
        station.grid(system.grid_unit),
        (origin.northing, origin.easting),
        (offset.northing, offset.easting),
        strict=True,
    ):
        along = (
            (grid - start) / factor.value
            if factor.direction is Direction.GROUND_TO_GRID
            else (grid - start) * factor.value
        )
        meters = (start + along) * _METERS[system.grid_unit] + shift * _METERS[offset.unit]
        result.append(float(meters / _METERS[system.ground_unit]))
    return result


def judge_second(rows: Sequence[Comparison], *, factor_is_given: bool = False) -> Check:
    title = "Second computation agrees"
    if not rows:
        return Check(title, "unchecked", "There is no station to compute.", "Add a control station.")
    differing = [f"{row['quantity']} differs by {row['difference']}." for row in rows if not row["agrees"]]
    agreed = (
        f"All {len(rows)} quantities agree within their tolerances. This tests the arithmetic, not the inputs"
    )
    agreed += " or the given factor." if factor_is_given else "."
    return verdict(
        title,
        not differing,
        " ".join(differing) or agreed,
        "Do not use these results until a hand computation has settled which is right.",
    )

"""The rows of a project's results that come straight from its control and its ground system."""

from collections.abc import Sequence

from surveycalc.geodesy.factors import ppm
from surveycalc.geodesy.numbers import decimals, fixed, padded, rounded
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.ground.control import Control
from surveycalc.ground.corridor import chainage
from surveycalc.ground.digits import converted, stated_elevation, stated_grid
from surveycalc.ground.methods.method import Method
from surveycalc.ground.system import Direction, GroundSystem
from surveycalc.tasks.project.results import Distortion, FactorFigures, StationRow

_MOST_PLACES = 4


def station_rows(control: Sequence[Control], unit: Unit, method: Method) -> tuple[list[StationRow], int]:
    """The rows, and the decimals that their coordinates print with: enough to keep what was typed."""

    def in_unit(meters: float | None) -> float | None:
        return None if meters is None else unit.from_meters(meters)

    if not control:
        return [], method.places
    grids = [station.grid(unit) for station in control]
    typed_places = max(decimals(value) for grid in grids for value in grid)
    places = max(method.places, min(typed_places, _MOST_PLACES))
    chainages = chainage([station.point for station in control]).tolist()
    rows = [
        StationRow(
            name=station.name,
            latitude=station.latitude,
            longitude=station.longitude,
            northing_m=station.northing_m,
            easting_m=station.easting_m,
            grid_northing=padded(northing, places),
            grid_easting=padded(easting, places),
            chainage_m=chainage_m,
            convergence=station.convergence,
            elevation=in_unit(station.elevation_m),
            ellipsoid_height=in_unit(station.ellipsoid_height_m),
            geoid_height=in_unit(station.geoid.height_m if station.geoid else None),
            geoid_source=station.geoid.source if station.geoid else "",
            scale_factor=station.scale,
            elevation_factor=station.elevation_factor,
            combined_factor=station.combined,
            scale_published=bool(station.published_scale),
            combined_published=bool(station.published_combined),
        )
        for station, (northing, easting), chainage_m in zip(control, grids, chainages, strict=True)
    ]
    for row, station, grid in zip(rows, control, grids, strict=True):
        if method.works_in_meters:
            row["printed_grid_m"] = [f"{value:f}" for value in station.grid(Unit.METER)]
        printed = (
            stated_grid(station.typed, unit) if method.works_in_meters and station.on_project_grid else grid
        )
        row["printed_grid"] = [f"{value:f}" for value in printed]
        if station.typed.ellipsoid_height:
            height = parse_length(station.typed.ellipsoid_height, Unit(station.typed.unit))
            row["printed_ellipsoid_height"] = f"{converted(height, unit):f}"
        if published := _published_factors(station):
            row["published"] = published
    return rows, places


def _published_factors(station: Control) -> dict[str, list[str]]:
    elevation_factor = station.elevation_factor
    pairs = {
        "scale": (station.published_scale, station.computed_scale),
        "combined": (
            station.published_combined,
            elevation_factor and station.computed_scale * elevation_factor,
        ),
    }
    found = {}
    for kind, (published, computed) in pairs.items():
        if published:
            found[kind] = [f"{published:f}"]
        if published and computed:
            found[kind] += [fixed(computed, 9), fixed(ppm(float(published) / computed), 2)]
    return found


def add_ground_values(row: StationRow, station: Control, system: GroundSystem) -> None:
    northing_m, easting_m = system.to_ground(station.northing_m, station.easting_m)
    unit = system.ground_unit
    combined = station.combined
    row["ground_northing"] = unit.from_meters(northing_m)
    row["ground_easting"] = unit.from_meters(easting_m)
    row["ground_elevation"] = None if station.elevation_m is None else unit.from_meters(station.elevation_m)
    stated = stated_elevation(station, unit)
    row["printed_elevation"] = [f"{stated[0]:f}", stated[1]] if stated else []
    row["ground_northing_m"] = northing_m
    row["ground_easting_m"] = easting_m
    row["delta_northing"] = unit.from_meters(northing_m - station.northing_m)
    row["delta_easting"] = unit.from_meters(easting_m - station.easting_m)
    row["distortion_ppm"] = ppm(combined / system.factor.combined) if combined else None


def factor_figures(system: GroundSystem) -> FactorFigures:
    factor = system.factor

    def printed(direction: Direction) -> str:
        return f"{factor.value:f}" if direction is factor.direction else fixed(factor.toward(direction), 10)

    return FactorFigures(
        value=f"{factor.value:f}",
        direction=factor.direction.value,
        ground_to_grid=printed(Direction.GROUND_TO_GRID),
        grid_to_ground=printed(Direction.GRID_TO_GROUND),
        ppm=ppm(factor.combined),
    )


def distortion_at_stations(system: GroundSystem, control: Sequence[Control]) -> Distortion | None:
    factors = [(station.combined, station.name) for station in control if station.combined]
    if not factors:
        return None
    extremes = min(factors), max(factors)
    low, high = (factor for factor, _ in extremes)
    best = rounded((low + high) / 2, 9)
    worst_ppm, worst_at = max((abs(ppm(factor / system.factor.combined)), name) for factor, name in extremes)
    return Distortion(
        worst_ppm=worst_ppm,
        worst_at=worst_at,
        best_factor=f"{best:f}",
        best_numbers=f"({fixed(low, 10)} + {fixed(high, 10)}) / 2",
        best_worst_ppm=max(abs(ppm(factor / float(best))) for factor in (low, high)),
    )

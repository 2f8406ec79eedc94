"""Control stations, read from their typed values and placed in the project's zone."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.angles import parse_coordinate
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.datums import datum_family
from surveycalc.geodesy.factors import GEOID_RANGE_M, elevation_factor, require_factor, require_height
from surveycalc.geodesy.numbers import parse_number, rounded
from surveycalc.geodesy.placement import place_geographic, place_grid
from surveycalc.geodesy.units import Floats, Unit, parse_length
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.inputs import LONGEST_NAME, MOST_STATIONS, Station

VALUES = (
    "northing",
    "easting",
    "latitude",
    "longitude",
    "elevation",
    "ellipsoid_height",
    "geoid_height",
    "scale_factor",
    "combined_factor",
)


@dataclass(frozen=True)
class Geoid:
    """A geoid height, and where it came from."""

    height_m: float
    source: str
    model: str = ""


StandIn = Callable[[Floats, Floats], Sequence[Geoid | None]]
"""Gives every station, by latitude and longitude, the geoid height to use if it has none of its own."""


@dataclass(frozen=True)
class Control:
    """A station in the project's zone. A height or factor that cannot be known is None, never zero."""

    typed: Station
    latitude: float
    longitude: float
    northing_m: float
    easting_m: float
    degrees_outside: float
    convergence: float
    computed_scale: float
    radius_m: float
    elevation_m: float | None
    ellipsoid_height_m: float | None
    geoid: Geoid | None
    published_scale: Decimal | None
    published_combined: Decimal | None
    on_project_grid: bool
    """Whether the typed northing and easting are on the project's own grid."""

    @property
    def name(self) -> str:
        return self.typed.name

    @property
    def point(self) -> complex:
        return complex(self.northing_m, self.easting_m)

    @property
    def has_own_geoid(self) -> bool:
        """Whether its geoid height is for this place: given with it, or read from a model's grid."""
        typed = self.typed
        is_given = typed.geoid_height or (typed.elevation and typed.ellipsoid_height)
        return bool(is_given or (self.geoid and self.geoid.source.endswith(" grid")))

    @property
    def scale(self) -> float:
        return float(self.published_scale or self.computed_scale)

    @property
    def elevation_factor(self) -> float | None:
        height = self.ellipsoid_height_m
        return None if height is None else elevation_factor(self.radius_m, height)

    @property
    def combined(self) -> float | None:
        """The published combined factor where there is one."""
        if self.published_combined:
            return float(self.published_combined)
        return None if self.elevation_factor is None else self.scale * self.elevation_factor

    def grid(self, unit: Unit) -> tuple[Decimal, Decimal]:
        """Northing and easting for print: the typed digits, or four decimals where they were computed."""
        if not self.on_project_grid:
            return rounded(unit.from_meters(self.northing_m), 4), rounded(unit.from_meters(self.easting_m), 4)
        typed = Unit(self.typed.unit)
        northing = parse_length(self.typed.northing, typed)
        easting = parse_length(self.typed.easting, typed)
        return northing.written_in(unit), easting.written_in(unit)


def station_values(station: Station) -> tuple[dict[str, float], dict[str, str]]:
    """A station's values in meters and degrees, and the fault of each one that is bad."""
    values = {}
    faults = {}
    for field in VALUES:
        if text := getattr(station, field):
            try:
                values[field] = _value(field, text, Unit(station.unit))
            except InputError as error:
                faults[field] = str(error)
    for one, other in (("northing", "easting"), ("latitude", "longitude")):
        for given, missing in ((one, other), (other, one)):
            if getattr(station, given) and not getattr(station, missing):
                faults[missing] = f"It is empty, though the {given} is given."
    if not faults and "northing" not in values and "latitude" not in values:
        faults["northing"] = "Give a northing and easting, or a latitude and longitude."
    return values, faults


def _value(field: str, text: str, unit: Unit) -> float:
    if field in ("latitude", "longitude"):
        return parse_coordinate(text, "latitude" if field == "latitude" else "longitude")
    if field.endswith("_factor"):
        require_factor(factor := float(parse_number(text)))
        return factor
    length = parse_length(text, unit)
    if field == "geoid_height":
        require_height(length.meters, length.unit, GEOID_RANGE_M)
    elif field in ("elevation", "ellipsoid_height"):
        require_height(length.meters, length.unit)
    return length.meters


def locate(
    stations: Sequence[Station],
    zone: Zone,
    *,
    radius_m: float | None = None,
    stand_in: StandIn,
    places: Sequence[str] = (),
) -> list[Control]:
    """Place every station, or refuse with every fault at once.

    `radius_m` is a method's fixed earth radius.
    `places` names each station's place in messages, where that is a row of a file.
    """
    if len(stations) > MOST_STATIONS:
        raise InputError(
            f"{len(stations):,} stations are more than the limit of {MOST_STATIONS:,} a project."
        )
    places = places or [f"Station {station.name}" for station in stations]
    problems = name_faults([station.name for station in stations], places)
    values = []
    groups: dict[tuple[str, str, bool], list[int]] = defaultdict(list)
    for index, station in enumerate(stations):
        parsed, faults = station_values(station)
        values.append(parsed)
        problems += [
            f"{places[index]}, {field.replace('_', ' ')}: {fault}" for field, fault in faults.items()
        ]
        if not faults:
            groups[station.zone, station.unit, "northing" in parsed].append(index)
    positions = np.zeros((5, len(stations)))
    same_zone = np.zeros(len(stations), bool)
    for (code, unit, _), group in groups.items():
        try:
            source = find_zone(code)
            same_zone[group] = source.code == zone.code
            positions[:, group] = _place(
                [values[i] for i in group], [places[i] for i in group], source, Unit(unit), zone
            )
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    if not stations:
        return []
    scale, convergence = zone.projection.scale_and_convergence(positions[0], positions[1])
    radii = np.full(len(stations), radius_m) if radius_m else zone.ellipsoid.gaussian_radius(positions[0])
    rows = np.vstack([positions, convergence, scale, radii]).T.tolist()
    return [
        _control(station, parsed, row, bool(same), geoid)
        for station, parsed, row, same, geoid in zip(
            stations, values, rows, same_zone, stand_in(positions[0], positions[1]), strict=True
        )
    ]


def name_faults(names: Sequence[str], places: Sequence[str]) -> list[str]:
    problems = []
    seen = dict[str, str]()
    for name, place in zip(names, places, strict=True):
        key = name.casefold()
        if not key:
            problems.append(f"{place}, name: It is empty. Every station needs a name.")
        elif len(name) > LONGEST_NAME or not name.isprintable():
            problems.append(
                f"{place}, name: {quoted(name)} is not one line of up to {LONGEST_NAME} characters."
            )
        elif key in seen:
            problems.append(f"{place}, name: {quoted(name)} is a duplicate ({seen[key]}). Names must differ.")
        seen.setdefault(key, place)
    return problems


def _place(values: list[dict[str, float]], places: list[str], source: Zone, unit: Unit, zone: Zone) -> Floats:
    def column(field: str) -> Floats:
        return np.array([row[field] for row in values])

    if datum_family(source.datum) != datum_family(zone.datum):
        raise InputError(
            f"{places[0]}: it was entered on {source.datum}, and {zone.label} is on {zone.datum}. "
            "surveycalc does not transform between datums."
        )
    if "northing" not in values[0]:
        placed = place_geographic(zone, column("latitude"), column("longitude"), places.__getitem__)
    else:
        northing = unit.from_meters(column("northing"))
        easting = unit.from_meters(column("easting"))
        placed = place_grid(source, northing, easting, unit, places.__getitem__)
        if source.code != zone.code:
            placed = place_geographic(zone, placed.latitude, placed.longitude, places.__getitem__)
    return np.array(
        [placed.latitude, placed.longitude, placed.northing_m, placed.easting_m, placed.degrees_outside]
    )


def _control(
    station: Station, values: dict[str, float], row: list[float], same_zone: bool, geoid: Geoid | None
) -> Control:
    elevation = values.get("elevation")
    height = values.get("ellipsoid_height")
    if "geoid_height" in values:
        geoid = Geoid(values["geoid_height"], station.geoid_model or "the control's own data")
    elif elevation is not None and height is not None:
        geoid = Geoid(height - elevation, "h − H")
    if geoid and elevation is not None and height is None:
        height = elevation + geoid.height_m
    elif geoid and height is not None and elevation is None:
        elevation = height - geoid.height_m

    def published(text: str) -> Decimal | None:
        # A factor that was published for another zone says nothing about this one.
        return parse_number(text) if text and same_zone else None

    latitude, longitude, northing, easting, outside, convergence, scale, radius = row
    return Control(
        typed=station,
        latitude=latitude,
        longitude=longitude,
        northing_m=northing,
        easting_m=easting,
        degrees_outside=outside,
        convergence=convergence,
        computed_scale=scale,
        radius_m=radius,
        elevation_m=elevation,
        ellipsoid_height_m=height,
        geoid=geoid,
        published_scale=published(station.scale_factor),
        published_combined=published(station.combined_factor),
        on_project_grid=same_zone and "northing" in values,
    )


def named(control: Sequence[Control], name: str, role: str) -> Control:
    for station in control:
        if station.name.casefold() == name.casefold():
            return station
    raise InputError(f'The {role}, "{name}", is not among the stations.')


def distance_m(one: Control, other: Control) -> float:
    return math.hypot(one.northing_m - other.northing_m, one.easting_m - other.easting_m)

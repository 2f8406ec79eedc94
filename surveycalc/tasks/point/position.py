"""From the text of a position to the place that it means. What the text leaves open is asked, never guessed."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from surveycalc.errors import InputError, quoted
from surveycalc.geodesy.angles import METERS_A_DEGREE, format_coordinate
from surveycalc.geodesy.counties.outlines import counties_at
from surveycalc.geodesy.numbers import decimals
from surveycalc.geodesy.placement import is_within_extent, place_grid
from surveycalc.geodesy.spcs83 import foot_fault, zones_at
from surveycalc.geodesy.units import Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.place.wording import where
from surveycalc.tasks.point.spelling import AnglePair, GridPair, angle_pairs, grid_pair, lettered, says_feet

_LARGEST_ANGLE = 360


@dataclass(frozen=True)
class Answer:
    words: str
    values: Mapping[str, str]
    """What to enter instead, by the name of each input."""


class Question(InputError):
    """The input could mean more than one thing."""

    def __init__(self, words: str, answers: Sequence[Answer] = (), *, about: str) -> None:
        super().__init__(words)
        self.answers = answers
        self.about = about
        """The input that it asks about."""


@dataclass(frozen=True)
class Position:
    latitude: float
    longitude: float
    read_as: str
    resolution_m: float
    """What the last typed digit is worth on the ground."""
    warnings: tuple[str, ...] = ()
    is_from_grid: bool = False


def read_position(text: str, zone: Zone | None = None, unit: Unit | None = None) -> Position:
    """`zone` and `unit` are those of a northing and an easting."""
    if "://" in text:
        raise InputError(
            "A web map's address holds the center of its view, which need not be the point. "
            "Copy the point's own latitude and longitude."
        )
    pair = grid_pair(text)
    if pair and max(abs(pair.northing), abs(pair.easting)) > _LARGEST_ANGLE:
        return _from_grid(text, pair, zone, unit)
    if pairs := angle_pairs(text):
        return _from_angles(pairs, zone)
    raise InputError(
        f"{quoted(text)} is not a position. Give a latitude and a longitude, such as 36 03 42.57 N 79 07 18.56 W, "
        "or a northing and an easting. A height goes in its own box."
    )


def _is_served(latitude: float, longitude: float, zone: Zone | None) -> bool:
    if zones_at(latitude, longitude) or (zone and zone.extent.holds(latitude, longitude)):
        return True
    return counties_at(np.array([latitude]), np.array([longitude]))[0] is not None


def _angle_answer(latitude: float, longitude: float, is_sexagesimal: bool) -> Answer:
    text = f"{lettered(latitude, 'latitude')}, {lettered(longitude, 'longitude')}"
    if is_sexagesimal:
        text = f"{format_coordinate(latitude, 'latitude', 6)}, {format_coordinate(longitude, 'longitude', 6)}"
        text = re.sub(r"\.?0*″", "″", text)
    return Answer(f"{text}, {where(np.array([latitude]), np.array([longitude]))}", {"position": text})


def _angle_answers(pairs: Sequence[AnglePair], zone: Zone | None) -> list[Answer]:
    """Each reading, in each hemisphere, that some zone serves."""
    answers = {}
    for pair, north, east in product(pairs, (1, -1), (1, -1)):
        place = north * pair.latitude.degrees, east * pair.longitude.degrees
        if _is_served(*place, zone):
            answers[place] = _angle_answer(*place, pair.is_sexagesimal)
    return list(answers.values())


def _from_angles(pairs: Sequence[AnglePair], zone: Zone | None) -> Position:
    stated = [pair for pair in pairs if pair.is_stated]
    places = {(pair.latitude.degrees, pair.longitude.degrees) for pair in stated}
    if len(places) == 1 and _is_served(*next(iter(places)), zone):
        pair = stated[0]
        spelling = "degrees, minutes and seconds" if pair.is_sexagesimal else "decimal degrees"
        return Position(
            latitude=pair.latitude.degrees,
            longitude=pair.longitude.degrees,
            read_as=f"latitude and longitude, in {spelling}",
            resolution_m=max(pair.latitude.resolution, pair.longitude.resolution) * METERS_A_DEGREE,
        )
    answers = _angle_answers(pairs, zone)
    if not answers:
        raise InputError(
            "No zone of the United States serves that position, in any hemisphere. Check its digits. "
            "For a place abroad, give its zone as an EPSG code."
        )
    if len(places) == 1:
        cause = "As it is written, no zone serves that position."
    elif places:
        cause = "That divides into a latitude and a longitude in more than one way."
    else:
        cause = "That does not say which is the longitude, or whether it is east or west."
    asked = "Do you mean this?" if len(answers) == 1 else "Which do you mean?"
    raise Question(f"{cause} {asked}", answers, about="position")


def _lands(zone: Zone, pair: GridPair, unit: Unit) -> str:
    """Where the pair is, such as "in Wake County, NC"; nothing if that is outside the zone."""
    northing_m = np.array([unit.to_meters(float(pair.northing))])
    easting_m = np.array([unit.to_meters(float(pair.easting))])
    if not is_within_extent(zone, northing_m, easting_m, margin_degrees=0):
        return ""
    return where(*zone.projection.to_geographic(northing_m, easting_m))


def _swapped(pair: GridPair) -> GridPair:
    return replace(pair, northing=pair.easting, easting=pair.northing)


def _ask_zone(text: str) -> Question:
    """N132800 E1444500 is a northing and an easting, or NGS's packed spelling of a place on Guam."""
    try:
        answers = _angle_answers([pair for pair in angle_pairs(text) if pair.is_stated], None)
    except InputError:
        answers = []
    words = "That reads as a northing and an easting. Which zone are they in?"
    return Question(f"{words} Or do you mean this?" if answers else words, answers, about="zone")


def _ask_unit(zone: Zone, pair: GridPair, units: Sequence[Unit]) -> Question:
    answers = []
    for unit in units:
        lands = _lands(zone, pair, unit) or "outside the zone"
        doubt = ", but not the zone's foot" if foot_fault(zone, unit) else ""
        answers.append(Answer(f"{unit.label[0].upper()}{unit.label[1:]}: {lands}{doubt}", {"unit": unit}))
    return Question("Which unit are the northing and the easting in?", answers, about="unit")


def _require_order(zone: Zone, pair: GridPair, unit: Unit) -> None:
    """Two bare numbers are a northing and an easting only if the other order is outside the zone."""
    if pair.is_labeled or pair.northing == pair.easting or not _lands(zone, _swapped(pair), unit):
        return
    answers = []
    for each in (pair, _swapped(pair)):
        text = f"N {each.northing:f} E {each.easting:f}"
        lands = _lands(zone, each, unit) or "outside the zone"
        answers.append(Answer(f"{text}, {lands}", {"position": text, "unit": unit}))
    raise Question("Which of the two is the northing?", answers, about="position")


def _from_grid(text: str, pair: GridPair, zone: Zone | None, unit: Unit | None) -> Position:
    if zone is None:
        raise _ask_zone(text)
    if pair.unit and unit and pair.unit is not unit:
        raise InputError(f"The position says {pair.unit.label}, but {unit.label} are chosen. Change one.")
    unit = pair.unit or unit
    if says_feet(text) and unit in (None, Unit.METER):
        raise _ask_unit(zone, pair, [Unit.US_FOOT, Unit.INTERNATIONAL_FOOT])
    if unit is None:
        raise _ask_unit(zone, pair, list(Unit))
    _require_order(zone, pair, unit)
    placed = place_grid(
        zone, np.array([float(pair.northing)]), np.array([float(pair.easting)]), unit, lambda _: "The point"
    )
    return Position(
        latitude=float(placed.latitude[0]),
        longitude=float(placed.longitude[0]),
        read_as=f"grid northing {pair.northing:f} and easting {pair.easting:f}, in {unit.label}, in {zone.label}",
        resolution_m=unit.to_meters(10.0 ** -min(decimals(pair.northing), decimals(pair.easting))),
        warnings=tuple(filter(None, (placed.warning, foot_fault(zone, unit)))),
        is_from_grid=True,
    )

"""What a file of control proposes for a new project. What the file leaves open is asked, never guessed."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from surveycalc.errors import listed
from surveycalc.formats.table.points import Points
from surveycalc.geodesy.catalog import find_zone, search_zones
from surveycalc.geodesy.counties.outlines import counties_at
from surveycalc.geodesy.counties.table import County, titles
from surveycalc.geodesy.counties.zones import zones_of_state
from surveycalc.geodesy.datums import datum_name, vertical_datum_name
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Zone
from surveycalc.tasks.project.proposal import Given, Proposed, county_zones, propose
from surveycalc.tasks.project.readings import Reading, Sample, foot_of, is_at_home, readings, suits_ground

_MOST_LOOKED_UP = 500


@dataclass
class FileProposal:
    values: dict[str, Proposed] = field(default_factory=dict)
    """By the name of each setting that was not given."""
    question: str = ""
    """What the user must settle before the stations can be placed."""
    choices: list[Reading] = field(default_factory=list)
    """The answers that would fit, the likeliest first."""


def _usable(points: Points, role: str) -> Floats:
    """NaN where the file has no value, and for a mark that will be left out."""
    values = points.numbers.get(role, np.full(len(points), np.nan))
    if "unfit_for_control" in points.text:
        is_fit = (points.text["unfit_for_control"] == "").to_numpy()
        if is_fit.any():
            return np.where(is_fit, values, np.nan)
    return values


def _middle(points: Points, role: str) -> float | None:
    values = _usable(points, role)
    return None if np.isnan(values).all() else float(np.nanmedian(values))


def _most_stated(points: Points, role: str) -> str:
    cells = Counter(filter(None, points.text[role].to_list())) if role in points.text else Counter[str]()
    return next((text for text, _ in cells.most_common(1)), "")


def _county_of_positions(points: Points) -> tuple[County, str] | None:
    """Only the county with the most stations, so that a stray is still reported as one."""
    latitude = _usable(points, "latitude")
    longitude = _usable(points, "longitude")
    known = np.flatnonzero(~np.isnan(latitude + longitude))
    if not len(known):
        return None
    known = known[:: len(known) // _MOST_LOOKED_UP + 1]
    found = [county for county, _ in Counter(counties_at(latitude[known], longitude[known])).most_common()]
    if not (counties := [county for county in found if county]):
        return None
    reason = "The file's latitudes and longitudes lie there, by a simplified outline."
    if counties[1:]:
        reason += f" Some lie in {titles(counties[1:])}: add a county that the project reaches."
    return counties[0], reason


def _sample(points: Points) -> Sample | None:
    northing = _middle(points, "northing")
    easting = _middle(points, "easting")
    if northing is None or easting is None:
        return None
    heights = points.column("elevation")
    own_unit = heights.unit if heights else ""
    if own_unit == "ft":  # either foot serves here
        own_unit = Unit.US_FOOT
    return Sample(
        northing,
        easting,
        elevation=_middle(points, "elevation") or None,  # files write 0 for no elevation
        elevation_unit=Unit(own_unit) if own_unit else None,
        scale_factor=_middle(points, "scale_factor"),
        combined_factor=_middle(points, "combined_factor"),
    )


def _fitting(sample: Sample, zone: Zone | None, unit: str, counties: Sequence[County]) -> list[Reading]:
    if zone:
        return readings(sample, [zone], unit, counties)
    if not counties:
        return [each for each in readings(sample, search_zones(""), unit, ()) if is_at_home(each)]
    neighbors = {each.code: each for county in counties for each in zones_of_state(county.state)}
    return readings(sample, county_zones(counties), unit, counties) or readings(
        sample, list(neighbors.values()), unit, counties
    )


def _nothing_fits(sample: Sample, zone: Zone | None, unit: str, counties: Sequence[County]) -> str:
    place = titles(counties) if counties else "a county of the United States"
    how = f"In {zone.label}, these coordinates do not land" if zone else "No zone puts these coordinates"
    if zone or counties:
        if _fitting(replace(sample, northing=sample.easting, easting=sample.northing), zone, unit, counties):
            return f"{how} in {place}. They would with northing and easting swapped: correct the columns."
        if unit and (others := _fitting(sample, zone, "", counties)):
            return f"{how} in {place}. They would if the unit were {others[0].unit.label}."
    return (
        f"{how} in {place}. Check the county and the columns, and that these are not ground coordinates "
        "with an offset. Or give the zone and the unit, to see where they land."
    )


def _take(reading: Reading, given: Given, proposal: FileProposal, zone_is_stated: bool) -> Given:
    """The only reading that fits."""
    lands = f"the coordinates land in {titles(given.counties or [reading.county])}"
    unit_reason = f"Only in meters do {lands}."
    if reading.unit is not Unit.METER:
        unit_reason = f"Only in feet do {lands}. No position tells the two feet apart, and this is the zone's usual one."
    proposal.values.setdefault("unit", Proposed(reading.unit.value, unit_reason))
    if not zone_is_stated:
        proposal.values["zone"] = Proposed(reading.zone.label, f"In this zone {lands}.")
    if not given.counties:
        reason = f"In {reading.zone.label} the coordinates land there, by a simplified outline."
        proposal.values["counties"] = Proposed(reading.county.label, reason)
    return replace(given, zone=given.zone or reading.zone, counties=given.counties or [reading.county])


def _rank(reading: Reading, familiar: Collection[str]) -> tuple[bool, bool, bool, str]:
    """Where the ground's height is not known, nothing in the file could have spoken against a place."""
    is_untested = reading.county.ground_m is None
    return bool(reading.doubt), reading.zone.code not in familiar, is_untested, reading.zone.name


def _place_grid(
    sample: Sample, points: Points, given: Given, proposal: FileProposal, familiar: Collection[str]
) -> Given:
    """Grid coordinates mean nothing until their zone and unit are known."""
    stated_zone = _most_stated(points, "spcs_zone")
    zone = find_zone(stated_zone) if stated_zone else given.zone
    unit = points.stated_unit or given.unit
    if unit == "ft" and given.unit not in ("", Unit.METER):
        unit = given.unit
    fitting = _fitting(sample, zone, unit, given.counties)
    if len(fitting) == 1 and (zone or given.counties):
        return _take(fitting[0], given, proposal, zone_is_stated=bool(stated_zone))
    if zone and unit:  # nothing is open, and the preview says where they land
        return given
    if fitting:
        proposal.question = (
            "The file does not say where its coordinates are. Choose the place that is the project's."
        )
        proposal.choices = sorted(fitting, key=lambda each: _rank(each, familiar))
    else:
        proposal.question = _nothing_fits(sample, zone, unit, given.counties)
    return given


def _stated_zone(points: Points, given: Given) -> Zone | None:
    """A mark may be published in a zone that is not the project's, and is then converted."""
    if not (code := _most_stated(points, "spcs_zone")):
        return None
    zone = find_zone(code)
    own = [each.code for each in county_zones(given.counties)] if given.counties else []
    return zone if not own or zone.code in own else None


def _stated_unit(points: Points, zone: Zone | None) -> Proposed | None:
    """NGS's files are in meters, whatever the project's unit is."""
    stated = "" if points.table.is_from_ngs else points.stated_unit
    if stated == "ft":
        reason = "The file says feet, but not which. This is the zone's usual foot."
        return Proposed(foot_of(zone).value, reason) if zone else None
    return Proposed(stated, "The file states it.") if stated else None


def _unit_of_heights(points: Points, given: Given, zone: Zone | None, proposal: FileProposal) -> None:
    """Beside latitudes and longitudes, the project's unit decides what the heights mean."""
    height = _middle(points, "elevation")
    geoid_m = 0.0
    if height is None:
        height = _middle(points, "ellipsoid_height")
        geoid_m = sum(given.counties[0].geoid_m or ()) / 2 if given.counties else 0.0
    if height is None:
        return
    proposal.values.pop("unit", None)
    units = [
        unit
        for unit in (Unit.METER, foot_of(zone) if zone else Unit.US_FOOT)
        if any(suits_ground(unit.to_meters(height) - geoid_m, county) for county in given.counties)
    ]
    if len(units) == 1:
        kind = "meters" if units[0] is Unit.METER else "feet"
        reason = f"Only in {kind} do the heights suit the ground of {titles(given.counties)}."
        proposal.values["unit"] = Proposed(units[0].value, reason)
    else:
        proposal.question = "The file does not say which unit its heights are in. Choose the unit."


def _stated_datums(points: Points) -> dict[str, Proposed]:
    stated = {}
    for name, spell in (("datum", datum_name), ("vertical_datum", vertical_datum_name)):
        if text := _most_stated(points, name):
            others = sorted({spell(each) for each in points.text[name].unique() if each} - {spell(text)})
            mixed = f" for most stations, and {listed(others)} for the rest" if others else ""
            stated[name] = Proposed(spell(text), f"The file states it{mixed}.")
    return stated


def propose_from_file(points: Points, given: Given, familiar: Collection[str] = ()) -> FileProposal:
    """`familiar` are the codes of the zones that the office works in, which come first among the choices."""
    proposal = FileProposal()
    known = given
    if not known.counties and (found := _county_of_positions(points)):
        county, reason = found
        proposal.values["counties"] = Proposed(county.label, reason)
        known = replace(known, counties=[county])
    if not known.zone and (stated := _stated_zone(points, known)):
        proposal.values["zone"] = Proposed(stated.label, "The file gives its coordinates in this zone.")
        known = replace(known, zone=stated)
    sample = None if points.table.is_from_ngs else _sample(points)
    if sample:
        known = _place_grid(sample, points, known, proposal, familiar)
    if not proposal.question:
        proposal.values = propose(known).proposed | proposal.values
        zone = known.zone or (find_zone(proposal.values["zone"].value) if "zone" in proposal.values else None)
        if unit := _stated_unit(points, zone):
            proposal.values["unit"] = unit
        elif not (sample or points.table.is_from_ngs or given.unit):
            _unit_of_heights(points, known, zone, proposal)
    for name in ("datum", "vertical_datum"):
        if usual := proposal.values.get(name):
            proposal.values[name] = replace(usual, reason=f"The file states none. {usual.reason}")
    proposal.values |= _stated_datums(points)
    proposal.values = {name: each for name, each in proposal.values.items() if not getattr(given, name)}
    return proposal

"""What a county, a zone or a method proposes for a new project. The user sees each value before it is used."""

from collections.abc import Sequence
from dataclasses import dataclass

from surveycalc.errors import listed
from surveycalc.geodesy.counties.table import County, titles
from surveycalc.geodesy.counties.zones import zones_of_county
from surveycalc.geodesy.spcs83 import STATES_WITHOUT_A_FOOT, usual_foot, zones_at
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.methods.registry import METHODS

_DATUMS = {
    "AS": ("NAD 83(PA11)", "ASVD 02"),
    "GU": ("NAD 83(MA11)", "GUVD 04"),
    "HI": ("NAD 83(PA11)", ""),
    "MP": ("NAD 83(MA11)", "NMVD 03"),
    "PR": ("NAD 83(2011)", "PRVD 02"),
    "VI": ("NAD 83(2011)", "VIVD 09"),
}
"""Hawaii's elevations are on local tidal datums, so none is proposed."""
_USUAL_DATUMS = ("NAD 83(2011)", "NAVD 88")
_CONFIRM = "Change it if your control is on another."


@dataclass(frozen=True)
class Given:
    """What the user has entered, by the name of each setting."""

    counties: Sequence[County] = ()
    zone: Zone | None = None
    method: str = ""
    unit: str = ""
    datum: str = ""
    vertical_datum: str = ""


@dataclass(frozen=True)
class Proposed:
    value: str
    """A zone is given by its label."""
    reason: str


@dataclass(frozen=True)
class Proposal:
    proposed: dict[str, Proposed]
    """By the name of each setting that was not given."""
    explanation: str

    @property
    def values(self) -> dict[str, str]:
        return {name: each.value for name, each in self.proposed.items()}


def county_zones(counties: Sequence[County]) -> list[Zone]:
    """A low-distortion zone comes first, where the state has adopted them."""
    zones = [zone for county in counties for zone in zones_of_county(county)]
    if not zones:
        zones = [entry.zone for entry in zones_at(counties[0].latitude, counties[0].longitude)]
    return sorted({zone.code: zone for zone in zones}.values(), key=lambda zone: bool(zone.state_plane))


def _method(zone: Zone) -> Proposed:
    """The agency's own, where the zone has one."""
    if not zone.state_plane:
        return Proposed("ldp", "This is not a State Plane zone, so it is taken to lie near the ground.")
    for name, method in METHODS.items():
        if zone.state_plane in method.zones:
            return Proposed(name, "It is the agency's own method for this zone.")
    return Proposed("mean", "No agency's method is built in for this zone.")


def _zone(given: Given) -> tuple[Zone, str] | None:
    if not given.counties:
        return None
    zones = county_zones(given.counties)
    if given.method:
        zones.sort(key=lambda zone: not METHODS[given.method].suits(zone))
    if not zones:
        return None
    others = [each.label for each in zones[1:]]
    also = f" It could also be {listed(others)}." if others else ""
    return zones[0], f"It serves {titles(given.counties)}.{also}"


def propose(given: Given) -> Proposal:
    proposed = {}
    state = given.counties[0].state if given.counties else ""
    if state:
        for name, datum in zip(("datum", "vertical_datum"), _DATUMS.get(state, _USUAL_DATUMS), strict=True):
            proposed[name] = Proposed(datum, f"This is the current one there. {_CONFIRM}")
    zone = given.zone
    if not zone and (found := _zone(given)):
        zone, reason = found
        proposed["zone"] = Proposed(zone.label, reason)
    method = given.method
    if zone:
        proposed["method"] = _method(zone)
        method = method or proposed["method"].value
        if state not in STATES_WITHOUT_A_FOOT and (foot := usual_foot(zone)):
            proposed["unit"] = Proposed(foot.value, "It is the zone's usual foot.")
    for name, value in METHODS[method].suggested.items() if method else ():
        if name != "zone":
            proposed[name] = Proposed(value, f"This is usual with this method. {_CONFIRM}")
        elif not zone:
            proposed[name] = Proposed(value, "The method is for this zone.")
    subject = f" for {titles(given.counties)}" if given.counties else ""
    return Proposal(
        {name: each for name, each in proposed.items() if each.value and not getattr(given, name, "")},
        f"Proposed{subject}. Hold each against the source of your control.",
    )

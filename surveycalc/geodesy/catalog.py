"""Finding a zone by NGS code, name, county, authority code or WKT."""

import re
from functools import cache, lru_cache

from surveycalc.errors import InputError, listed, quoted
from surveycalc.geodesy.defined_zones import DefinedZone, defined_zones
from surveycalc.geodesy.spcs83 import state_plane_zones
from surveycalc.geodesy.zones import Zone, is_wkt

_COMPASS = {"n": "north", "s": "south", "e": "east", "w": "west", "c": "central"}
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6"}
_FILLER = {"zone", "nad83", "spcs83", "spcs", "spc", "fips"}


def _words(text: str) -> list[str]:
    words = re.findall(r"[a-z0-9]+", text.lower())
    return [_COMPASS.get(word) or _ROMAN.get(word) or word for word in words if word not in _FILLER]


def _spellings(code: str) -> list[list[str]]:
    """A zone's name in full ("Washington South") and with the state's postal code ("WA South")."""
    entry = state_plane_zones()[code]
    zones = state_plane_zones().values()
    words = _words(entry.zone.name)
    siblings = [_words(other.zone.name) for other in zones if other.state == entry.state]
    shared = sum(len(set(column)) == 1 for column in zip(*siblings, strict=False))
    return [words, [entry.state.lower(), *words[shared:]]]


def _defined_spellings(entry: DefinedZone) -> list[list[str]]:
    """A zone's code, abbreviation, name and counties, with and without the system and the state."""
    system, _, name = entry.zone.name.partition(" ")
    states = "", entry.state, state_name(entry.state)
    places = [name, *entry.counties, *(f"{county} County" for county in entry.counties)]
    texts = [
        entry.zone.code,
        entry.zone.label,
        entry.abbreviation,
        *(f"{system} {place}" for place in places),
    ]
    texts += [
        text for place in places for state in states for text in (f"{state} {place}", f"{place} {state}")
    ]
    return [_words(text) for text in texts]


@cache
def state_name(state: str) -> str:
    names = [entry.zone.name.split() for entry in state_plane_zones().values() if entry.state == state]
    return " ".join(column[0] for column in zip(*names, strict=False) if len(set(column)) == 1)


@cache
def _defined_index() -> list[tuple[Zone, list[list[str]]]]:
    return [(entry.zone, _defined_spellings(entry)) for entry in defined_zones().values()]


def _search_defined(wanted: list[str]) -> list[Zone]:
    if exact := [zone for zone, spellings in _defined_index() if wanted in spellings]:
        return exact
    start = " ".join(wanted)
    return [
        zone for zone, spellings in _defined_index() if any(" ".join(s).startswith(start) for s in spellings)
    ]


def search_zones(text: str) -> list[Zone]:
    """The zones that a code, a state, a county or part of a name could mean."""
    if is_wkt(text):
        return _search_registered(text)
    return _search_registered(text) + _search_defined(_words(text))


def _search_registered(text: str) -> list[Zone]:
    """Among NGS's zones, and through PROJ."""
    text = text.strip()
    if labeled := re.fullmatch(r"[^[]*\((EPSG:\d+)\)", text):
        text = labeled[1]
    if re.fullmatch(r"[A-Za-z]+:\d+", text) or is_wkt(text):
        from surveycalc.geodesy.proj import zone_from_crs  # PROJ is slow to load, and SPCS83 needs none of it

        return [zone_from_crs(text if is_wkt(text) else text.upper())]
    zones = state_plane_zones()
    wanted = _words(text)
    if len(wanted) == 1 and (entry := zones.get(wanted[0].zfill(4))):
        return [entry.zone]
    if in_state := [entry.zone for entry in zones.values() if [entry.state.lower()] == wanted]:
        return in_state
    leading = [entry.zone for entry in zones.values() if _words(entry.zone.name)[: len(wanted)] == wanted]
    if leading:
        return leading
    return [
        entry.zone
        for code, entry in zones.items()
        if any(_each_begins_a_word(wanted, [*spelling, code]) for spelling in _spellings(code))
    ]


def _each_begins_a_word(parts: list[str], words: list[str]) -> bool:
    return all(any(word.startswith(part) for word in words) for part in parts)


@lru_cache(maxsize=256)
def find_zone(text: str) -> Zone:
    """The one zone that the text names."""
    if entry := defined_zones().get(text):
        return entry.zone
    wanted = _words(text)
    found = (_search_registered(text) or _search_defined(wanted)) if wanted else []
    exact = [zone for zone in found if zone.code in state_plane_zones() and wanted in _spellings(zone.code)]
    candidates = exact or found
    if len(candidates) == 1:
        return candidates[0]
    if found:
        names = listed([zone.label for zone in found], 10)
        raise InputError(f"{quoted(text)} fits several zones: {names}. Give the code of one.")
    raise InputError(
        f"No zone is called {quoted(text)}. Give an NGS code such as 3200, a name such as "
        "Washington South, a North Dakota county, or an EPSG code such as EPSG:32119."
    )

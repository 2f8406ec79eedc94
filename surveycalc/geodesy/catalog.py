"""Finding a zone by NGS code, name, authority code or WKT."""

import re

from surveycalc.errors import InputError, listed, quoted
from surveycalc.geodesy.spcs83 import state_plane_zones
from surveycalc.geodesy.zones import Zone

_COMPASS = {"n": "north", "s": "south", "e": "east", "w": "west", "c": "central"}
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6"}
_FILLER = {"zone", "nad83", "spcs83", "spcs", "spc", "fips"}


def _words(text: str) -> list[str]:
    words = re.findall(r"[a-z0-9]+", text.lower())
    return [_COMPASS.get(word) or _ROMAN.get(word) or word for word in words if word not in _FILLER]


def _spellings(code: str) -> list[list[str]]:
    """A zone's name in full ("Washington South") and with the state's postal code ("WA South")."""
    entry, zones = state_plane_zones()[code], state_plane_zones().values()
    words = _words(entry.zone.name)
    siblings = [_words(other.zone.name) for other in zones if other.state == entry.state]
    shared = sum(len(set(column)) == 1 for column in zip(*siblings, strict=False))
    return [words, [entry.state.lower(), *words[shared:]]]


def search_zones(text: str) -> list[Zone]:
    """The zones that a code, a state or part of a name could mean."""
    text = text.strip()
    if re.fullmatch(r"[A-Za-z]+:\d+", text) or "[" in text:
        from surveycalc.geodesy.proj import zone_from_crs  # PROJ is slow to load, and SPCS83 needs none of it

        return [zone_from_crs(text if "[" in text else text.upper())]
    zones, wanted = state_plane_zones(), _words(text)
    if len(wanted) == 1 and (entry := zones.get(wanted[0].zfill(4))):
        return [entry.zone]
    if in_state := [entry.zone for entry in zones.values() if [entry.state.lower()] == wanted]:
        return in_state
    if leading := [
        entry.zone for entry in zones.values() if _words(entry.zone.name)[: len(wanted)] == wanted
    ]:
        return leading
    return [
        entry.zone
        for code, entry in zones.items()
        if any(
            all(any(word.startswith(part) for word in [*spelling, code]) for part in wanted)
            for spelling in _spellings(code)
        )
    ]


def find_zone(text: str) -> Zone:
    """The one zone that the text names."""
    found, wanted = search_zones(text) if _words(text) else [], _words(text)
    exact = [zone for zone in found if zone.code in state_plane_zones() and wanted in _spellings(zone.code)]
    if len(exact or found) == 1:
        return (exact or found)[0]
    if found:
        names = listed([zone.label for zone in found], 10)
        raise InputError(f"{quoted(text)} fits several zones: {names}. Give the code of one.")
    raise InputError(
        f"No zone is called {quoted(text)}. Give an NGS code such as 3200, a name such as "
        "Washington South, or an EPSG code such as EPSG:32119."
    )

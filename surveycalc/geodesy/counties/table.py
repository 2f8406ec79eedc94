"""Each county's zones and range of heights, and finding a county by its name."""

import csv
import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from surveycalc.errors import InputError, listed, quoted

MOST_COUNTIES = 30
_FIRST_CITY_CODE = 500
"""In Maryland, Missouri, Nevada and Virginia, a FIPS code above this is an independent city's."""
_KINDS = ("city and borough", "census area", "county", "co", "parish", "borough", "municipio", "municipality")


@dataclass(frozen=True)
class County:
    """A county, or what stands for one: a parish, borough, municipio or independent city."""

    fips: str
    state: str
    name: str
    zones: tuple[str, ...]
    """Its SPCS83 zones. Alaska's follow meridians, so none is listed there."""
    latitude: float
    longitude: float
    ground_m: tuple[float, float] | None
    """The lowest and highest ground. Like the rest of the heights, it is known in the lower 48 states."""
    median_ground_m: float | None
    geoid_m: tuple[float, float] | None
    has_namesake: bool
    """Whether a city and a county of this name are both in the state."""

    @property
    def is_city(self) -> bool:
        return self.state in ("MD", "MO", "NV", "VA") and int(self.fips[2:]) > _FIRST_CITY_CODE

    @property
    def label(self) -> str:
        """As a project stores it, and as `find_county` takes it: "Travis, TX"."""
        city = " City" if self.is_city and self.has_namesake else ""
        return f"{self.name}{city}, {self.state}"

    @property
    def title(self) -> str:
        """As a sentence names it: "Travis County, TX"."""
        if self.is_city or self.state in ("AK", "AS", "DC", "GU", "MP", "PR", "VI"):
            return self.label
        kind = "Parish" if self.state == "LA" else "County"
        return f"{self.name} {kind}, {self.state}"


def _rows(file_name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(Path(__file__).with_name(file_name).read_text("utf-8").splitlines()))


def _range(low: str, high: str) -> tuple[float, float] | None:
    return (float(low), float(high)) if low else None


@cache
def all_counties() -> dict[str, County]:
    """By FIPS code."""
    rows = _rows("counties.csv")
    names = Counter((row["state"], row["county"]) for row in rows)
    return {
        row["fips"]: County(
            fips=row["fips"],
            state=row["state"],
            name=row["county"],
            zones=tuple(filter(None, row["zones"].split(";"))),
            latitude=float(row["latitude"]),
            longitude=float(row["longitude"]),
            ground_m=_range(row["lowest_m"], row["highest_m"]),
            median_ground_m=float(row["median_m"]) if row["median_m"] else None,
            geoid_m=_range(row["geoid_lowest_m"], row["geoid_highest_m"]),
            has_namesake=names[row["state"], row["county"]] > 1,
        )
        for row in rows
    }


@cache
def state_names() -> dict[str, str]:
    """By FIPS code."""
    return {row["fips"]: row["name"] for row in _rows("states.csv")}


def _words(text: str) -> str:
    """Without case, accents or punctuation, and with Saint abbreviated."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    words = re.findall(r"[a-z0-9]+", plain.replace("'", ""))
    return " ".join({"saint": "st", "sainte": "ste"}.get(word, word) for word in words)


@cache
def _state_spellings() -> list[tuple[str, str]]:
    """Each name and postal code with its state, the longest first: West Virginia is not Virginia."""
    spellings = [
        (_words(row[form]), row["state"]) for row in _rows("states.csv") for form in ("state", "name")
    ]
    return sorted(spellings, key=lambda pair: -len(pair[0]))


@cache
def _by_state() -> dict[str, list[County]]:
    counties = defaultdict(list)
    for county in all_counties().values():
        counties[county.state].append(county)
    return counties


def _is_called(county: County, words: str) -> bool:
    """Spaces do not count: De Kalb is DeKalb."""
    name = _words(county.name)
    if not county.is_city:
        spellings = [name, *(f"{name} {kind}" for kind in _KINDS)]
    elif county.has_namesake:
        spellings = [f"{name} city", f"city of {name}"]
    else:
        spellings = [name, f"{name} city", f"city of {name}"]
    return words.replace(" ", "") in [spelling.replace(" ", "") for spelling in spellings]


@cache
def _by_label() -> dict[str, County]:
    return {county.label: county for county in all_counties().values()}


def find_county(text: str) -> County:
    """From "Travis, TX", "Travis County, Texas" or the FIPS code 48453. The state is never guessed."""
    if county := _by_label().get(text) or all_counties().get(text.strip()):
        return county
    words = _words(text)
    for spelling, state in _state_spellings():
        if words.endswith(f" {spelling}"):
            name = words.removesuffix(f" {spelling}")
            for county in _by_state()[state]:
                if _is_called(county, name):
                    return county
            labels = {_words(county.label.partition(",")[0]): county.label for county in _by_state()[state]}
            near = [
                labels[match] for match in difflib.get_close_matches(name.removesuffix(" county"), labels)
            ]
            hint = f" Did you mean {' or '.join(near)}?" if near else ""
            raise InputError(f"{quoted(text)} is not a county of {state}.{hint}")
    named = [county.label for county in all_counties().values() if _is_called(county, words)]
    if named:
        raise InputError(
            f"Give the state of the county {quoted(text)}: {listed([quoted(each) for each in named])}."
        )
    raise InputError(f'{quoted(text)} is not a county with its state, such as "Travis, TX".')


def find_counties(texts: Iterable[str]) -> list[County]:
    """Each text may name several, with semicolons between. One that is named twice counts once."""
    names = [name.strip() for text in texts for name in text.split(";") if name.strip()]
    if len(names) > MOST_COUNTIES:
        raise InputError(f"A project has at most {MOST_COUNTIES} counties.")
    return list(dict.fromkeys(map(find_county, names)))


def search_counties(text: str, most: int) -> list[County]:
    """The counties whose label begins as the text does."""
    start = _words(text)
    if not start:
        return []
    return [county for words, county in _by_words() if words.startswith(start)][:most]


@cache
def _by_words() -> list[tuple[str, County]]:
    return sorted(
        ((_words(county.label), county) for county in all_counties().values()), key=lambda pair: pair[0]
    )


def titles(counties: Sequence[County]) -> str:
    return listed([county.title for county in counties], 3)

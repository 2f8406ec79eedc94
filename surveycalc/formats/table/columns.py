"""What a column holds, from its heading or from an order such as PNEZD."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from surveycalc.errors import InputError, listed, quoted

HEIGHTS = ("elevation", "ellipsoid_height", "geoid_height")
LENGTHS = ("northing", "easting", *HEIGHTS)
ANGLES = ("latitude", "longitude")
FACTORS = ("scale_factor", "combined_factor")
NUMERIC = (*LENGTHS, *ANGLES, *FACTORS)

# Each role's spellings, the surest first: of two columns that claim a role, the surer one gets it.
_SPELLINGS = {
    "name": "name pointname stationname stationid designation pointid pointnumber pointno pointnum ptid ptno "
    "ptnum ptname pntno point pt pnt station sta monument mark number num no id p",
    "northing": "northing northings north nrth n y",
    "easting": "easting eastings east e x",
    "latitude": "latitude lat northlatitude latitudenorth",
    "longitude": "longitude lon long lng westlongitude longitudewest longitudew lonw longw wlon wlong",
    "elevation": "elevation elevations elev orthometricheight orthometric orthoheight orthoht orthohgt ortho "
    "orthometricelevation heightorthometric elv el z height ht hgt altitude alt h",
    "ellipsoid_height": "ellipsoidheight ellipsoidalheight ellipsoidht ellipheight ellipht elliphgt ellht "
    "ellheight elhgt heightellipsoid heightellipsoidal ellipsoidelevation ellipsoidelev "
    "ellipsoid hae",
    "geoid_height": "geoidheight geoidht geoidhgt geoidseparation geoidsep geoidundulation undulation geoid",
    "scale_factor": "scalefactor pointscalefactor pointscale scale sf k",
    "combined_factor": "combinedfactor combinedscalefactor combinedscale combfactor combined csf cgf cf",
    "description": "description rawdescription fulldescription pointdescription descriptor descr desc "
    "featurecode code d",
    "pid": "pid ngspid",
    "datum": "datum horizontaldatum realization",
    "vertical_datum": "verticaldatum vertdatum",
    "geoid_model": "geoidmodel",
    "spcs_zone": "spcszone",
    "unfit_for_control": "unfitforcontrol",
}
ROLES = tuple(_SPELLINGS)
_KNOWN = {word: (role, rank) for role, words in _SPELLINGS.items() for rank, word in enumerate(words.split())}
_UNITS = {
    "usft": r"u ?s (survey )?(ft|feet|foot)|us(survey)?(ft|feet|foot)|(ft|feet|foot) ?us|survey (ft|feet|foot)|sft",
    "ift": r"(intl?|international) ?(ft|feet|foot)|(ft|feet|foot) (intl?|international)|ift",
    "m": r"m|meters?|metres?",
    "ft": r"ft|feet|foot",
}
_FRAMES = {
    "grid": r"grid|state plane|spcs?(?! zone)",
    "ground": r"ground|locali[sz]ed|local|surface|project datum",
}
_FILLER = re.compile(r"\b(coord(inate)?s?|in|deg(rees?)?|decimal|dd|dms)\b")
_DATUM = re.compile(
    r"\b(nad ?(?:83|27)(?: ?(?:na )?(?:\d{4}|harn|cors96|nsrs2007))?|wgs ?84|navd ?88|ngvd ?29)\b"
)
_LETTERS = {"P": "name", "N": "northing", "E": "easting", "Z": "elevation", "D": "description"}
CARRIED = "other"


@dataclass(frozen=True)
class Column:
    heading: str
    role: str = ""
    """Empty for a column that is only carried through."""
    unit: str = ""
    """As the file states it: m, usft, ift, or "ft" for a foot of unknown kind."""
    frame: str = ""
    """ "grid" or "ground", where the heading says so."""
    rank: int = 0
    datum: str = ""
    """The datum that the heading names."""
    west: bool = False
    """Whether the heading says that longitudes count westward."""


def _take(words: str, patterns: dict[str, str]) -> tuple[str, str]:
    for name, pattern in patterns.items():
        rest, count = re.subn(rf"\b({pattern})\b", " ", words)
        if count:
            return name, rest
    return "", words


def _words(heading: str) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", heading).lower()))


def is_unit(text: str) -> bool:
    return not _FILLER.sub("", _take(_words(text), _UNITS)[1]).strip()


def read_heading(heading: str) -> Column:
    unit, words = _take(_words(heading), _UNITS)
    frame, words = _take(words, _FRAMES)
    datum = _DATUM.search(words)
    parts = _FILLER.sub(" ", _DATUM.sub(" ", words)).split()
    if len(parts) > 1 and parts[0] in ("point", "pt") and _KNOWN.get("".join(parts[1:]), ("",))[0] in LENGTHS:
        parts = parts[1:]
    role, rank = _KNOWN.get("id" if heading == "#" else "".join(parts), ("", 0))
    if not role and len(parts) > 1:
        # "Northing (Y)" and "Northing (X)" are both northings; "Northing SD" is not.
        letters = [part for part in parts if len(part) == 1 and part in "xyzneh"]
        rest = "".join(part for part in parts if part not in letters)
        if len(letters) == 1:
            role, rank = _KNOWN.get(rest, ("", 0))
            role = role if role in NUMERIC else ""
    if role in FACTORS and frame == "ground":  # a "ground scale factor" is 1/CF
        role = ""
    west = role == "longitude" and bool({"w", "west"} & set(parts))
    return Column(
        heading,
        role,
        unit,
        frame if role in LENGTHS[:2] else "",
        rank,
        datum[0].upper() if datum else "",
        west,
    )


def has_position(columns: Sequence[Column]) -> bool:
    roles = {column.role for column in columns}
    return {"northing", "easting"} <= roles or {"latitude", "longitude"} <= roles


def read_header(headings: Sequence[str], frame: str = "") -> list[Column]:
    """One column for each role. Of grid and ground coordinates side by side, `frame` says which."""
    columns = [read_heading(heading) for heading in headings]
    symbols = [re.split(r"[ (\[_]", heading)[0] for heading in headings]
    if {"h", "H"} <= set(symbols):
        columns = [
            replace(c, role="ellipsoid_height") if s == "h" else c
            for c, s in zip(columns, symbols, strict=True)
        ]
    for role in ROLES:
        claims = sorted(
            ((bool(c.frame) and c.frame != (frame or "grid"), c.rank), index)
            for index, c in enumerate(columns)
            if c.role == role
        )
        if len(claims) > 1 and claims[0][0] == claims[1][0] and role in NUMERIC:
            names = listed([quoted(headings[index]) for _, index in claims])
            raise InputError(
                f"The columns {names} each look like the {role.replace('_', ' ')}. Rename all but one."
            )
        for _, index in claims[1:]:
            columns[index] = Column(headings[index])
    return columns


def read_order(order: str) -> list[str]:
    """Roles from letters (PENZD), or from column names with commas between; "other" is carried through."""
    if "," in order:
        roles = [word.strip().lower() for word in order.split(",")]
    else:
        roles = [_LETTERS.get(letter, letter) for letter in order.strip().upper()]
    if unknown := [quoted(role) for role in roles if role not in (*ROLES, CARRIED)]:
        raise InputError(
            f"The column order has {listed(unknown)}. Use the letters P, N, E, Z and D, or column names "
            "such as name,latitude,longitude,other,elevation."
        )
    roles = ["" if role == CARRIED else role for role in roles]
    if twice := [role.replace("_", " ") for role in ROLES if roles.count(role) > 1]:
        raise InputError(f"More than one column is the {listed(twice)}.")
    if not has_position([Column("", role) for role in roles]):
        raise InputError("The columns need a northing and an easting, or a latitude and a longitude.")
    return roles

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
_NO_ROLE = ("", 0)
_NUMBERED_HEADING = re.compile(r"column \d+")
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
    is_unnamed: bool = False
    """Whether the heading is only the column's number."""

    @classmethod
    def unnamed(cls, index: int) -> "Column":
        return cls(f"column {index + 1}", is_unnamed=True)


def _take_phrase(words: str, patterns: dict[str, str]) -> tuple[str, str]:
    """The name of the first pattern that is among the words, and the words without it."""
    for name, pattern in patterns.items():
        rest, count = re.subn(rf"\b({pattern})\b", " ", words)
        if count:
            return name, rest
    return "", words


def _words(heading: str) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", heading).lower()))


def is_unit(text: str) -> bool:
    _, rest = _take_phrase(_words(text), _UNITS)
    return not _FILLER.sub("", rest).strip()


def _role_and_rank(words: list[str]) -> tuple[str, int]:
    role, rank = _KNOWN.get("".join(words), _NO_ROLE)
    if role or len(words) < 2:
        return role, rank
    # "Northing (Y)" and "Northing (X)" are both northings; "Northing SD" is not.
    letters = [word for word in words if len(word) == 1 and word in "xyzneh"]
    if len(letters) != 1:
        return _NO_ROLE
    role, rank = _KNOWN.get("".join(word for word in words if word not in letters), _NO_ROLE)
    return (role if role in NUMERIC else ""), rank


def read_heading(heading: str) -> Column:
    unit, text = _take_phrase(_words(heading), _UNITS)
    frame, text = _take_phrase(text, _FRAMES)
    datum = _DATUM.search(text)
    words = _FILLER.sub(" ", _DATUM.sub(" ", text)).split()
    if heading == "#":
        words = ["id"]
    elif len(words) > 1 and words[0] in ("point", "pt"):
        role_of_rest, _ = _KNOWN.get("".join(words[1:]), _NO_ROLE)
        if role_of_rest in LENGTHS:  # such as "Point Northing"
            words = words[1:]
    role, rank = _role_and_rank(words)
    if role in FACTORS and frame == "ground":  # a "ground scale factor" is 1/CF
        role = ""
    return Column(
        heading=heading,
        role=role,
        unit=unit,
        frame=frame if role in ("northing", "easting") else "",
        rank=rank,
        datum=datum[0].upper() if datum else "",
        west=role == "longitude" and ("w" in words or "west" in words),
        is_unnamed=bool(_NUMBERED_HEADING.fullmatch(heading)),
    )


def has_position(columns: Sequence[Column]) -> bool:
    roles = {column.role for column in columns}
    return {"northing", "easting"} <= roles or {"latitude", "longitude"} <= roles


def read_header(headings: Sequence[str], frame: str = "") -> list[Column]:
    """One column for each role. Of grid and ground coordinates side by side, `frame` says which."""
    columns = [read_heading(heading) for heading in headings]
    symbols = [re.split(r"[ (\[_]", heading)[0] for heading in headings]
    if {"h", "H"} <= set(symbols):
        for index, symbol in enumerate(symbols):
            if symbol == "h":
                columns[index] = replace(columns[index], role="ellipsoid_height")

    def preference(column: Column) -> tuple[bool, int]:
        """The lowest wins: first the frame that is wanted, then the surer spelling."""
        is_other_frame = column.frame not in ("", frame or "grid")
        return is_other_frame, column.rank

    for role in ROLES:
        claims = sorted(
            (preference(column), index) for index, column in enumerate(columns) if column.role == role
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

"""One spelling for each datum, realization and geoid model, so that two of them can be compared."""

import re

REALIZATIONS = (
    "NAD 83(2011)",
    "NAD 83(NSRS2007)",
    "NAD 83(CORS96)",
    "NAD 83(FBN)",
    "NAD 83(HARN)",
    "NAD 83(1991)",
    "NAD 83(1986)",
    "NAD 83(PA11)",
    "NAD 83(MA11)",
    "NAD 83",
)
VERTICAL_DATUMS = ("NAVD 88", "NGVD 29", "PRVD 02", "VIVD 09", "GUVD 04")

_NAD83 = re.compile(r"(?:NAD|NORTHAMERICAN(?:DATUM)?(?:OF)?)(?:19)?83(?:NA)?([A-Z]*\d*)(?:EPOCH\d*)?")
_SHORT_TAGS = {"2007": "NSRS2007", "07": "NSRS2007", "11": "2011", "HPGN": "HARN"}


def _squeezed(text: str) -> str:
    return re.sub(r"[^A-Z0-9]", "", text.upper())


def datum_name(text: str) -> str:
    """ "NAD83/NA 2011" and "nad 83 (2011)" are both "NAD 83(2011)". An unknown name stays as it is."""
    key = _squeezed(text)
    if re.fullmatch(r"(NAD|NORTHAMERICAN(DATUM)?(OF)?)(19)?27", key):
        return "NAD 27"
    if not (match := _NAD83.fullmatch(key)):
        return " ".join(text.split())
    tag = _SHORT_TAGS.get(match[1], match[1])
    if re.fullmatch(r"\d\d", tag):
        tag = ("19" if tag >= "83" else "20") + tag
    return f"NAD 83({tag})" if tag else "NAD 83"


def datum_family(text: str) -> str:
    """The datum without its realization. Two families differ by meters to hundreds of meters."""
    name = datum_name(text)
    return "NAD 83" if name.startswith("NAD 83") else _squeezed(name).replace("NAD27", "NAD 27")


def vertical_datum_name(text: str) -> str:
    match = re.fullmatch(r"([A-Z]{2}VD)(?:19|20)?(\d\d)", _squeezed(text))
    return f"{match[1]} {match[2]}" if match else " ".join(text.split())


def geoid_model_name(text: str) -> str:
    key = _squeezed(text)
    return key if key.startswith("GEOID") else " ".join(text.split())

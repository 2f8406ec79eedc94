"""LandXML points, read and written. Coordinates run northing, easting, elevation."""

from dataclasses import replace
from datetime import datetime
from typing import IO
from xml.etree.ElementTree import Element

from surveycalc.errors import InputError, quoted
from surveycalc.formats.table.columns import Column
from surveycalc.formats.table.model import Hints, Table, table_of_records
from surveycalc.formats.text import require_count
from surveycalc.formats.write.listing import Listing
from surveycalc.formats.xml_text import elements, escaped
from surveycalc.version import __version__

# By the schema "foot" is international, but programs also write it for drawings in survey feet.
_UNITS = {"meter": "m", "USSurveyFoot": "usft", "foot": "ft"}
_METRIC = (
    '<Metric linearUnit="meter" areaUnit="squareMeter" '
    'volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="HPA"/>'
)
_IMPERIAL = (
    '<Imperial linearUnit="{}" areaUnit="squareFoot" '
    'volumeUnit="cubicYard" temperatureUnit="fahrenheit" pressureUnit="inHG"/>'
)


def linear_unit(units: Element) -> str:
    """The unit that a Units element states, as a column would: m, usft, ft, or nothing."""
    name = next((child.get("linearUnit", "") for child in units), "")
    if name and name not in _UNITS:
        raise InputError(f"The LandXML's unit, {quoted(name)}, is not read. Export it in meters or feet.")
    return _UNITS.get(name, "")


def read_landxml(text: str, hints: Hints) -> Table:
    require_count(text.count("<CgPoint "))
    records = list[dict[str, str]]()
    unit = ""
    height_unit = ""
    frame = ""
    stated = ""
    for element in elements(text, ["CgPoint", "Units", "CoordinateSystem"]):
        if element.tag == "Units":
            unit = linear_unit(element)
            height_unit = {"meter": "m", "feet": "ft"}.get(
                next((c.get("elevationUnit", "") for c in element), ""), ""
            )
        elif element.tag == "CoordinateSystem":
            stated = element.get("desc", "")[:500]
            frame = {"Grid coordinates": "grid", "Ground coordinates": "ground"}.get(
                element.get("desc", "").split(":")[0], ""
            )
        elif (values := (element.text or "").split()) or not element.get(
            "pntRef"
        ):  # a bare reference repeats a point
            if len(values) > 3:
                raise InputError(f"Point {len(records) + 1} has {len(values)} coordinates.")
            record = dict(zip(("northing", "easting", "elevation"), values, strict=False))
            described = element.get("desc", "")
            code = element.get("code", "")
            record |= {
                "name": element.get("name") or element.get("oID", ""),
                "description": described or code,
            }
            records.append(record | {"code": code if described and code != described else ""})
    if not records:
        raise InputError("The LandXML has no points (CgPoint).")
    columns = [Column("name", "name"), *(Column(role, role, unit, frame) for role in ("northing", "easting"))]
    columns += [
        Column("elevation", "elevation", height_unit or unit),
        Column("description", "description"),
        Column("code"),
    ]
    notes = ['The file\'s unit is "foot", which programs write for either foot.'] if unit == "ft" else []
    return replace(table_of_records("LandXML", "Point", columns, records, notes), stated_system=stated)


def write_landxml(listing: Listing, stream: IO[bytes]) -> None:
    frame = listing.plane_frame("LandXML")
    now = datetime.now()
    units = (
        _METRIC if frame.unit == "m" else _IMPERIAL.format("USSurveyFoot" if frame.unit == "usft" else "foot")
    )
    wkt = f' ogcWktCode="{escaped(text)}"' if (text := frame.wkt()) else ""
    stream.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" '
        f'date="{now:%Y-%m-%d}" time="{now:%H:%M:%S}">\n'
        f"<Units>{units}</Units>\n"
        f'<CoordinateSystem desc="{escaped(frame.description)}"{wkt}/>\n'
        f'<Application name="surveycalc" version="{__version__}"/>\n<CgPoints>\n'.encode()
    )
    for name, northing, easting, elevation, description in listing.pnezd():
        described = f' desc="{escaped(description)}"' if description else ""
        position = f"{northing} {easting} {elevation}".strip()
        stream.write(f'<CgPoint name="{escaped(name)}"{described}>{position}</CgPoint>\n'.encode())
    stream.write(b"</CgPoints>\n</LandXML>\n")

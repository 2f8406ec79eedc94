"""LandXML points, read and written. Coordinates run northing, easting, elevation."""

from dataclasses import replace
from datetime import datetime
from typing import IO
from xml.etree.ElementTree import Element

from surveycalc.errors import InputError, quoted
from surveycalc.formats.stated_system import StatedSystem, read_stated_system, system_values
from surveycalc.formats.table.columns import Column
from surveycalc.formats.table.model import Hints, Table, table_of_records
from surveycalc.formats.text import require_count
from surveycalc.formats.write.listing import Listing
from surveycalc.formats.xml_text import elements, escaped
from surveycalc.ground.frame import Frame
from surveycalc.version import __version__

# By the schema "foot" is international, but programs also write it for drawings in survey feet.
_UNITS = {"meter": "m", "USSurveyFoot": "usft", "foot": "ft"}
_HEIGHT_UNITS = {"meter": "m", "feet": "ft"}
_FEATURE_CODE = "surveycalc"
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


def _height_unit(units: Element) -> str:
    name = next((child.get("elevationUnit", "") for child in units), "")
    return _HEIGHT_UNITS.get(name, "")


def _stated_system(coordinate_system: Element) -> StatedSystem:
    properties = coordinate_system.findall(f"Feature[@code='{_FEATURE_CODE}']/Property")
    values = {each.get("label", ""): each.get("value", "") for each in properties}
    return read_stated_system(coordinate_system.get("desc", ""), values)


def _point_record(point: Element, coordinates: list[str]) -> dict[str, str]:
    description = point.get("desc", "")
    code = point.get("code", "")
    record = dict(zip(("northing", "easting", "elevation"), coordinates, strict=False))
    record["name"] = point.get("name") or point.get("oID", "")
    record["description"] = description or code
    record["code"] = code if description and code != description else ""
    return record


def read_landxml(text: str, hints: Hints) -> Table:
    require_count(text.count("<CgPoint "))
    records = list[dict[str, str]]()
    unit = ""
    height_unit = ""
    stated = StatedSystem()
    for element in elements(text, ["CgPoint", "Units", "CoordinateSystem"]):
        if element.tag == "Units":
            unit = linear_unit(element)
            height_unit = _height_unit(element)
        elif element.tag == "CoordinateSystem":
            stated = _stated_system(element)
        else:
            coordinates = (element.text or "").split()
            if not coordinates and element.get("pntRef"):
                continue  # a bare reference repeats a point
            if len(coordinates) > 3:
                raise InputError(f"Point {len(records) + 1} has {len(coordinates)} coordinates.")
            records.append(_point_record(element, coordinates))
    if not records:
        raise InputError("The LandXML has no points (CgPoint).")
    columns = [
        Column("name", "name"),
        Column("northing", "northing", unit, stated.kind),
        Column("easting", "easting", unit, stated.kind),
        Column("elevation", "elevation", height_unit or unit),
        Column("description", "description"),
        Column("code"),
    ]
    notes = ['The file\'s unit is "foot", which programs write for either foot.'] if unit == "ft" else []
    return replace(table_of_records("LandXML", "Point", columns, records, notes), stated_system=stated)


def _units_xml(frame: Frame) -> str:
    if frame.unit == "m":
        return _METRIC
    return _IMPERIAL.format("USSurveyFoot" if frame.unit == "usft" else "foot")


def _coordinate_system_xml(frame: Frame) -> str:
    attributes = f'desc="{escaped(frame.description)}"'
    if wkt := frame.wkt():
        attributes += f' ogcWktCode="{escaped(wkt)}"'
    properties = "".join(
        f'<Property label="{label}" value="{escaped(value)}"/>\n'
        for label, value in system_values(frame).items()
    )
    feature = f'<Feature code="{_FEATURE_CODE}">\n{properties}</Feature>'
    return f"<CoordinateSystem {attributes}>\n{feature}\n</CoordinateSystem>"


def write_landxml(listing: Listing, stream: IO[bytes]) -> None:
    frame = listing.plane_frame("LandXML")
    now = datetime.now()
    stream.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" '
        f'date="{now:%Y-%m-%d}" time="{now:%H:%M:%S}">\n'
        f"<Units>{_units_xml(frame)}</Units>\n"
        f"{_coordinate_system_xml(frame)}\n"
        f'<Application name="surveycalc" version="{__version__}"/>\n<CgPoints>\n'.encode()
    )
    for name, northing, easting, elevation, description in listing.pnezd():
        described = f' desc="{escaped(description)}"' if description else ""
        position = f"{northing} {easting} {elevation}".strip()
        stream.write(f'<CgPoint name="{escaped(name)}"{described}>{position}</CgPoint>\n'.encode())
    stream.write(b"</CgPoints>\n</LandXML>\n")

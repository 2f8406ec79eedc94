"""Low-distortion zones that PROJ's database lacks. Each file in `systems/` is one system, with a zone a row.

An extent is the box round the zone's counties. The `earlier_` columns are false origins that were published
before the final ones, and the `check_` columns a published point, on the earlier origins where there are any.
"""

import csv
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from pathlib import Path

import numpy as np

from surveycalc.geodesy.definition import Definition
from surveycalc.geodesy.extent import Extent
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.geodesy.zones import Zone


@dataclass(frozen=True)
class DefinedZone:
    definition: Definition
    zone: Zone
    state: str
    abbreviation: str
    counties: tuple[str, ...]
    earlier: Zone | None
    """The same zone on its earlier false origin."""
    check: Mapping[str, str]

    @property
    def earlier_words(self) -> str:
        assert self.earlier is not None
        center = self.zone.extent.center
        north, east = np.subtract(
            self.zone.projection.to_grid(*center), self.earlier.projection.to_grid(*center)
        )
        unit = self.zone.unit or Unit.METER
        return (
            f"the earlier false origin of {self.zone.name}, which Tables 3 and 4 of its report use. Table 1 defines "
            f"the zone: to reach it, add {north[0]:,.0f} m ({unit.from_meters(north[0]):,.4f} {unit}) to each northing "
            f"and {east[0]:,.0f} m ({unit.from_meters(east[0]):,.4f} {unit}) to each easting."
        )


def _minutes(text: str) -> int:
    whole, minutes = text.split()
    return (abs(int(whole)) * 60 + int(minutes)) * (-1 if whole.startswith("-") else 1)


def _entry(row: Mapping[str, str]) -> DefinedZone:
    origin = _minutes(row["latitude"]), _minutes(row["longitude"])
    false_origin = float(row["false_northing"]), float(row["false_easting"])
    definition = Definition(row["kind"], *origin, Decimal(row["scale"]), Unit(row["unit"]), *false_origin)
    extent = Extent(*(float(row[side]) for side in ("south", "north", "west", "east")))
    earlier = None
    if row.get("earlier_easting_m"):
        northing = float(row["earlier_northing_m"])
        easting = float(row["earlier_easting_m"])
        draft = replace(definition, unit=Unit.METER, false_northing=northing, false_easting=easting)
        earlier = draft.zone(row["code"], f"{row['name']} on its earlier false origin", extent, row["datum"])
    return DefinedZone(
        definition=definition,
        zone=definition.zone(row["code"], row["name"], extent, row["datum"]),
        state=row["state"],
        abbreviation=row["abbreviation"],
        counties=tuple(filter(None, row["counties"].split(";"))),
        earlier=earlier,
        check={
            name.removeprefix("check_"): text
            for name, text in row.items()
            if name.startswith("check_") and text
        },
    )


@cache
def defined_zones() -> dict[str, DefinedZone]:
    files = sorted(Path(__file__).with_name("systems").glob("*.csv"))
    return {
        row["code"]: _entry(row)
        for file in files
        for row in csv.DictReader(file.read_text("utf-8").splitlines())
    }


def earlier_origin_by_position(
    zone: Zone, northing_m: float, easting_m: float, latitude: float, longitude: float
) -> str:
    """Words for grid coordinates that match their latitude and longitude only on the earlier false origin."""
    entry = defined_zones().get(zone.code)
    if not entry or not entry.earlier:
        return ""
    north, east = entry.earlier.projection.to_grid(np.array([latitude]), np.array([longitude]))
    return (
        f"They fit {entry.earlier_words}" if np.hypot(north - northing_m, east - easting_m)[0] < 200 else ""
    )


def published_on_earlier_origin(zone: Zone, northing_m: Floats, easting_m: Floats) -> str:
    """Words for the report's own check point, which lies inside the zone on either origin."""
    entry = defined_zones().get(zone.code)
    if not entry or not entry.earlier or not entry.check:
        return ""
    north_gaps = np.abs(northing_m - float(entry.check["northing_m"]))
    east_gaps = np.abs(easting_m - float(entry.check["easting_m"]))
    if (north_gaps + east_gaps < 0.02).any():
        return f"The published centroid is among these points. It is on {entry.earlier_words}"
    return ""

"""Factors and conversions. Nothing is stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal

from ninja import Router
from pydantic import BaseModel, Field

from projects.api import results
from projects.api.errors import CALCULATE
from projects.api.values import Input, Key, Typed, UnitName, ZoneName
from projects.documents.edition import Edition
from projects.views.request import Request
from projects.zones.services import zone_named
from surveycalc.errors import InputError, at
from surveycalc.formats.table.columns import Column
from surveycalc.formats.table.model import Hints, table_of_records
from surveycalc.formats.table.points import Points, interpret
from surveycalc.formats.write.listing import Listing
from surveycalc.geodesy.geoid import parse_geoid_height
from surveycalc.geodesy.units import Unit
from surveycalc.ground.frame import Frame, Kind
from surveycalc.tasks.convert.conversion import convert
from surveycalc.tasks.convert.outside import outside_project
from surveycalc.tasks.convert.point_factors import factors

MOST_POINTS = 10_000
router = Router(tags=["Factors and conversion"])
_Datum = Annotated[
    Typed,
    Field(
        description="Of the points, where known. Another datum is refused, and another realization warned of."
    ),
]


class Point(Input):
    """A northing and easting, or for geographic coordinates a latitude and longitude."""

    name: Typed
    northing: Typed = ""
    easting: Typed = ""
    latitude: Typed = Field("", description="Decimal degrees, or 36 06 45.123 N.")
    longitude: Typed = Field("", description="West is negative, or marked W.")
    elevation: Typed = ""
    ellipsoid_height: Typed = ""
    geoid_height: Typed = ""


_Points = Annotated[list[Point], Field(min_length=1, max_length=MOST_POINTS)]
_EXAMPLE = {"name": "BL-83", "northing": "264080.376", "easting": "460003.918"}


class InZone(Input):
    coordinates: Literal["grid", "geographic"]
    zone: ZoneName
    unit: UnitName = Field(description="Of every length and height.")


class OnGround(Input):
    coordinates: Literal["ground"]
    project_id: Key
    revision: Key | Literal["current"] = Field(
        description='A number, or "current" for the project as it stands.'
    )
    unit: UnitName = Field(description="Of every length and height.")


class FactorsRequest(InZone):
    datum: _Datum = ""
    geoid_height_m: Typed = Field("", description="In meters, for points that have an elevation alone.")
    points: _Points = Field(examples=[[_EXAMPLE]])


class ConversionRequest(Input):
    source: InZone | OnGround = Field(
        discriminator="coordinates", examples=[{"coordinates": "grid", "zone": "3200", "unit": "m"}]
    )
    target: InZone | OnGround = Field(
        discriminator="coordinates", examples=[{"coordinates": "geographic", "zone": "3200", "unit": "m"}]
    )
    datum: _Datum = ""
    points: _Points = Field(examples=[[_EXAMPLE]])


class PointFactors(BaseModel):
    name: str
    latitude: str
    longitude: str
    grid_northing: str
    grid_easting: str
    scale_factor: str
    convergence: str = Field(description="In degrees. Geodetic azimuth = grid azimuth + convergence.")
    elevation_factor: str | None = Field(description="Null without a height, like the next two.")
    combined_factor: str | None
    distortion_ppm: str | None


class Factors(BaseModel):
    zone: str
    unit: UnitName
    factor_direction: Literal["ground_to_grid"]
    points: list[PointFactors]
    warnings: list[str]


class Side(BaseModel):
    coordinates: Kind
    zone: str
    datum: str
    unit: UnitName
    system: results.System | None = Field(description="For ground coordinates.")
    standing: results.Standing | None = Field(description="For ground coordinates.")


class ConvertedPoint(BaseModel):
    """In the target's coordinates and unit. Heights are never scaled."""

    name: str
    northing: str | None = None
    easting: str | None = None
    latitude: str | None = None
    longitude: str | None = None
    elevation: str | None = None
    ellipsoid_height: str | None = None
    geoid_height: str | None = None


class Conversion(BaseModel):
    source: Side
    target: Side
    points: list[ConvertedPoint]
    warnings: list[str]


def _read_points(points: Sequence[Point], kind: Kind, datum: str) -> Points:
    """Require the pair of coordinates that the request names. The file reader would accept either pair."""
    if kind == "geographic":
        wanted = ("latitude", "longitude")
        other = ("northing", "easting")
    else:
        wanted = ("northing", "easting")
        other = ("latitude", "longitude")
    records = [{**point.model_dump(), "datum": datum} for point in points]
    problems = []
    for number, record in enumerate(records, 1):
        has_wanted = all(record[name].strip() for name in wanted)
        has_other = any(record[name] for name in other)
        if has_other or not has_wanted:
            problems.append(
                f"Point {number}: {kind.capitalize()} coordinates are {' and '.join(wanted)}. "
                f"Give both, and no {' or '.join(other)}."
            )
    if problems:
        raise InputError(*problems)
    columns = [Column(name, name) for name in records[0]]
    return interpret(table_of_records("JSON", "Point", columns, records, []), Hints(decimal="point"))


def _rows(listing: Listing) -> list[dict[str, str | None]]:
    """Each row by its headings. An empty value becomes null, except a name."""
    headings = [heading for heading, _ in listing.columns]
    return [
        {
            heading: cell if heading == "name" else cell or None
            for heading, cell in zip(headings, row, strict=True)
        }
        for row in listing.rows()
    ]


@router.post("/factors", response={200: Factors, **CALCULATE})
def compute_factors(request: Request, body: FactorsRequest) -> Factors:
    """Scale, elevation and combined factors of up to 10,000 points, with the Gaussian mean radius."""
    zone = at("zone", zone_named, body.zone)
    geoid = parse_geoid_height(body.geoid_height_m, "geoid_height_m")
    points = _read_points(body.points, body.coordinates, body.datum)
    listing = factors(points, Frame(body.coordinates, zone, Unit(body.unit)), geoid)
    return Factors(
        zone=zone.code,
        unit=body.unit,
        factor_direction="ground_to_grid",
        points=[
            PointFactors.model_validate(
                row | {"grid_northing": row["northing"], "grid_easting": row["easting"]}
            )
            for row in _rows(listing)
        ],
        warnings=list(dict.fromkeys(filter(None, listing.warnings))),
    )


@dataclass(frozen=True)
class _ResolvedSide:
    frame: Frame
    system: results.System | None = None
    standing: results.Standing | None = None
    cautions: list[str] = field(default_factory=list)
    edition: Edition | None = None

    def described(self, datum: str) -> Side:
        assert self.frame.unit is not None
        return Side(
            coordinates=self.frame.kind,
            zone=self.frame.zone.code,
            datum=datum,
            unit=self.frame.unit.value,
            system=self.system,
            standing=self.standing,
        )


def _resolve(side: InZone | OnGround) -> _ResolvedSide:
    if isinstance(side, InZone):
        return _ResolvedSide(Frame(side.coordinates, zone_named(side.zone), Unit(side.unit)))
    project = results.project_numbered(side.project_id)
    revision = None if side.revision == "current" else results.revision_numbered(project, side.revision)
    edition = Edition.of(project, revision)
    computed = edition.data["results"]
    if "system" not in computed:
        raise InputError(
            *(f"Project {project.pk} has no ground system yet. {lack}" for lack in computed["lacks"])
        )
    standing = results.standing(project.pk, edition.revision)
    frame = Frame.of(edition.system, "ground", Unit(side.unit), edition.label)
    return _ResolvedSide(
        frame, results.system_of(computed), standing, results.cautions(standing, computed), edition
    )


@router.post("/convert", response={200: Conversion, **CALCULATE})
def convert_points(request: Request, body: ConversionRequest) -> Conversion:
    """Up to 10,000 points between grid, ground and geographic coordinates. Datums are never transformed."""
    source = at("source", _resolve, body.source)
    target = at("target", _resolve, body.target)
    listing = convert(_read_points(body.points, source.frame.kind, body.datum), source.frame, target.frame)
    assert listing.frame is not None
    for edition in filter(None, (source.edition, target.edition)):
        if warning := outside_project(listing, edition.data["settings"], edition.data["results"]):
            listing.warnings.append(warning)
    # The listing repeats a given latitude and longitude, but the answer has only the target's coordinates.
    repeats_source = body.source.coordinates == "geographic" and body.target.coordinates != "geographic"
    cleared = {"latitude": None, "longitude": None} if repeats_source else {}
    return Conversion(
        source=source.described(source.frame.datum),
        target=target.described(listing.frame.datum),
        points=[ConvertedPoint.model_validate(row | cleared) for row in _rows(listing)],
        warnings=list(dict.fromkeys([*source.cautions, *target.cautions, *listing.warnings])),
    )

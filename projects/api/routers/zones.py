from ninja import Query, Router
from pydantic import BaseModel, Field

from projects.api.errors import READ
from projects.api.values import Paging, Search, UnitName
from projects.views.request import Request
from projects.zones.models import OfficeZone
from surveycalc.geodesy import zones
from surveycalc.geodesy.catalog import find_zone

router = Router(tags=["Zones"])


class ZoneSearch(Paging):
    q: Search = Field("", description="A code, a state, a county, or part of a name.")


class Extent(BaseModel):
    """In degrees. West exceeds east across the 180th meridian."""

    south: float
    north: float
    west: float
    east: float


class Zone(BaseModel):
    code: str = Field(description="What to send as a zone. For one of the office's own, its WKT.")
    name: str
    projection: str
    datum: str
    unit: UnitName | None = Field(description="Of its definition. NGS's zones fix none.")
    extent: Extent


class ZonePage(BaseModel):
    count: int
    items: list[Zone]


def described_zone(zone: zones.Zone) -> Zone:
    return Zone(
        code=zone.code,
        name=zone.name,
        projection=zone.projection_name,
        datum=zone.datum,
        unit=zone.unit.value if zone.unit else None,
        extent=Extent(**vars(zone.extent)),
    )


@router.get("/zones", response={200: ZonePage, **READ})
def list_zones(request: Request, search: Query[ZoneSearch]) -> ZonePage:
    """The zones that match, then the office's own."""
    from surveycalc.geodesy.nearby import all_zones_called  # PROJ is slow to load

    own = OfficeZone.objects.filter(retired=False, name__icontains=search.q.strip())
    found = [*all_zones_called(search.q), *(find_zone(zone.definition) for zone in own)]
    return ZonePage(count=len(found), items=[described_zone(zone) for zone in found[search.window]])

"""Every route, who may open it, and who may send each of its forms. A new route needs a line in `ROUTES`."""

from dataclasses import dataclass, field

from django.urls import URLResolver, get_resolver, reverse

from tests.access.furnished import FIGURE_2, OHIO, PASSWORD, PASSWORDS, ROAD, picture
from tests.access.pages import Page, send
from tests.grids import sloping_geoid
from tests.published import ROOT

ADMINISTRATOR = frozenset({"administrator"})
SURVEYOR = ADMINISTRATOR | {"surveyor"}
VIEWER = SURVEYOR | {"viewer"}
ANYONE = VIEWER | {"anonymous", "deactivated"}
NOBODY = frozenset()


class Send:
    """One use of a form: the page's own values, with `values` over them.

    "{name}" in a value is one of the furnished office's keys, and a pair of a name and bytes is a file.
    `writes` says that it changes a row when it is allowed, which shows that it reaches the permission check.
    `answer` is the status of a form that writes, where it does not redirect.
    `preview` is sent first, for a form that saves only what it has shown.
    """

    def __init__(self, who, /, writes=True, preview=None, answer=302, **values):
        self.answer = answer
        self.who, self.writes, self.preview, self.values = who, writes, preview, values

    def data(self, administrator, url, keys):
        opened = send(administrator, url, **self.preview) if self.preview else administrator.get(url)
        page = Page(opened)
        values = {name: v.format(**keys) if isinstance(v, str) else v for name, v in self.values.items()}
        buttons = {given.get("name"): given.get("value") for tag, given in page.elements if tag == "button"}
        return (
            page.fields
            | values
            | ({"save": buttons["save"] or ""} if self.preview and "save" in buttons else {})
        )


@dataclass
class Route:
    get: frozenset | None
    """None where the route takes no GET."""
    sends: list[Send] = field(default_factory=list)
    at: dict = field(default_factory=dict)
    """The address's arguments, where they are not the furnished office's keys of the same name."""
    query: str = ""
    refusals: tuple[int, ...] = ()
    """The statuses that refuse, in place of the login page and 403."""
    needs_csrf: bool = True
    counts_visits: bool = False


def bearer_token_only(**options):
    """No browser session opens it by any method, so it needs no CSRF token."""
    return Route(NOBODY, refusals=(401, 405), needs_csrf=False, **options)


def form(who, /, **values):
    """A page that only those who may send it may open."""
    return Route(who, [Send(who, **values)])


def tool(**values):
    """A page that computes for any account, and keeps nothing."""
    return Route(VIEWER, [Send(VIEWER, writes=False, **values)])


def _edits(*forms, **options):
    """A page that any account reads and a surveyor changes."""
    return Route(VIEWER, [Send(SURVEYOR, **values) for values in forms], **options)


_READ = Route(VIEWER)
_CHECKED, _AWAITING = {"project_id": "{ncdot}"}, {"project_id": "{wsdot}"}
POINTS = "name,northing,easting,elevation\nA,419000,1369000,300\nB,419500,1369900,310\nC,418500,1370900,305"
_POINT = {"northing": "419000", "easting": "1369000"}
_LANDXML = (
    b'<LandXML><Units><Imperial linearUnit="USSurveyFoot"/></Units><Alignments><Alignment name="A" staStart="0">'
    b"<CoordGeom><Line><Start>419000 1369000</Start><End>419500 1369000</End></Line></CoordGeom>"
    b"</Alignment></Alignments></LandXML>"
)
_PRJ = (
    'PROJCS["Lot",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,'
    '298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],'
    'PARAMETER["False_Easting",50000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-84.5],'
    'PARAMETER["Scale_Factor",1.00003],PARAMETER["Latitude_Of_Origin",39.0],UNIT["Meter",1.0]]'
)
_CONVERT = {"text": POINTS, "source": "grid", "source_zone": "3402", "source_unit": "usft"}
_NEW_PASSWORD = {"password": "brass cap 9921", "again": "brass cap 9921"}
_LINK = {"needs_csrf": False, "counts_visits": True}

ROUTES = {
    # Without a login
    "health": Route(ANYONE),
    "setup": Route(NOBODY, [Send(NOBODY, **PASSWORDS)], at={"token": "{setup_token}"}, refusals=(404,)),
    "login": form(ANYONE, username="checker", password=PASSWORD),
    "login-state": Route(ANYONE),
    "logout": Route(None, [Send(VIEWER, writes=False)]),
    "forgotten-password": form(ANYONE, email="reader@example.org"),
    "new-password": Route(ANYONE, [Send(ANYONE, **_NEW_PASSWORD)], at={"token": "{reset_token}"}),
    "shared": Route(ANYONE, [Send(ANYONE, writes=False, text="A,264000,453000")], **_LINK),
    "shared-file": Route(ANYONE, at={"name": "ground.prj"}, **_LINK),
    "shared-superseded": Route(ANYONE, at={"name": "datum-description.pdf"}, **_LINK),
    # Accounts and the office
    "password": form(VIEWER, present=PASSWORD, **_NEW_PASSWORD),
    "email": form(VIEWER, present=PASSWORD, email="new@example.org"),
    "people": Route(ADMINISTRATOR),
    "new-person": form(ADMINISTRATOR, username="new", name="New", initials="N", **PASSWORDS),
    "person": form(ADMINISTRATOR, role="administrator"),
    "reset-password": form(ADMINISTRATOR, **_NEW_PASSWORD),
    "office": form(ADMINISTRATOR, name="Renamed"),
    "grids": form(ADMINISTRATOR, file=("g2018u0.gtx", sloping_geoid(10, 10, -30))),
    "install-geoid": Route(None, [Send(ADMINISTRATOR, writes=False)]),
    "map-outlines": Route(VIEWER, at={"part": "states"}),
    "counties": Route(VIEWER, query="?q=Travis,+TX"),
    "remove-terrain": Route(None, [Send(ADMINISTRATOR)]),
    "tokens": form(VIEWER, name="Another script", answer=200),
    "revoke-token": Route(None, [Send(ADMINISTRATOR)], refusals=(302, 404)),  # only its owner finds it
    # Projects
    "export-project": _READ,
    "import-project": form(
        SURVEYOR, file=("project.zip", (ROOT / "tests/data/formats/project-1.zip").read_bytes())
    ),
    "home": _READ,
    "examples": Route(None, [Send(SURVEYOR)]),
    "new-project": form(SURVEYOR, name="New", method="custom", **OHIO),
    "from-note": form(SURVEYOR, preview={"text": FIGURE_2, "name": "Old plan"}, create=""),
    "project": _edits({"add_line": "", "line-start": "P0", "line-end": "P2"}),
    "factor": _edits({"recompute": "", "factor": "1.00009"}),
    "note": Route(VIEWER, [Send(SURVEYOR, established_by="NCGS")], at=_CHECKED),
    "search": Route(VIEWER, query="?q=6903"),
    "help": _READ,
    "help-page": Route(VIEWER, at={"name": "checks"}),
    "help-image": Route(VIEWER, at={"name": "preview"}),
    "settings": form(SURVEYOR, name="Renamed"),
    "archive": Route(None, [Send(SURVEYOR)]),
    "log": _READ,
    "control": _edits({"station": "{station_id}"}),
    "import-control": form(SURVEYOR, preview={"text": POINTS}),
    "new-station": form(SURVEYOR, name="New", elevation="300", **_POINT),
    "station": form(SURVEYOR, description="Reset"),
    "alignments": _edits({"remove": "{alignment_id}"}),
    "new-alignment": form(SURVEYOR, name="-Y-", text=ROAD),
    "alignment": form(SURVEYOR, name="-Y-"),
    "import-alignments": form(SURVEYOR, preview={"file": ("road.xml", _LANDXML)}),
    "field-checks": _edits(
        {"add": "", "name": "P1", "grid_northing": "419920.7", "grid_easting": "1371512.8"},
        {"remove": "{check_id}"},
    ),
    "traverses": _edits({"act": "remove-traverse:{traverse_id}"}, {"act": "add:Traverse Lot A"}),
    "new-traverse": form(
        SURVEYOR, name="Spur", notes="from,to,azimuth,distance,elevation\nP0,X,90-00-00,100,300"
    ),
    "traverse": form(SURVEYOR, name="Lot B"),
    "traverse-points": _READ,
    "network-points": _READ,
    "network": _edits(
        {"save": "", "ppm": "3"},
        {"act": "remove-file:{file_id}"},
        {"act": "off:", "observation": "any", "reason": "Wrong prism"},
    ),
    "distortion": _edits({"buffer": "100 m"}, {"remove": ""}),
    "distortion-systems": _edits({"adopt": "designed"}, at={"project_id": "{ldp}"}),
    # Review and documents
    "queue": _READ,
    "review": _edits({"sign": "", "reason": "Known"}),
    "review, once checked": _edits({"unlock": "", "why": "New control"}, at=_CHECKED),
    "revision": _edits(
        {"check": "", "acknowledged": "on"},
        {"return": "", "remark": "Wrong"},
        {"comment": "", "text": "Why?"},
        at=_AWAITING,
    ),
    "link": Route(None, [Send(SURVEYOR, writes=False), Send(SURVEYOR, withdraw="")], at=_CHECKED),
    "documents": _READ,
    "document": Route(VIEWER, at={"name": "report.html"}),
    "revision-document": Route(VIEWER, at=_CHECKED | {"name": "datum-description.html"}),
    "superseded-document": Route(VIEWER, at=_CHECKED | {"name": "datum-description.pdf"}),
    # Tools
    "identify": tool(fingerprint="0000-0000-0000-0000"),
    "point": Route(VIEWER, query="?position=39.1,-84.5&height=250+m&geoid_height=-33"),
    "convert": tool(**_CONVERT),
    "project-convert": tool(text=POINTS),
    "compare": tool(first=POINTS, second=POINTS.replace("000,", "001,"), unit="usft"),
    "ecef": tool(
        geographic="",
        **{
            f"geographic-{k}": v
            for k, v in {"latitude": "39", "longitude": "-84", "height": "0", "unit": "m"}.items()
        },
    ),
    "calibration": tool(fit="", given="local", unit="usft", measured=POINTS, project=POINTS),
    "inverse": tool(text=POINTS),
    "along-alignment": tool(first="11+00", second="5 RT"),
    # Zones
    "zones": _edits({"text": _PRJ}),
    "zone": Route(VIEWER, query="?code=office+zone+{zone_id}"),
    "zone-check": _READ,
    "retire-zone": Route(None, [Send(SURVEYOR)]),
    # The register
    "register": _READ,
    "register-csv": _READ,
    "register-map": _READ,
    "register-map-marks": Route(VIEWER, query="?latitude=39.13&longitude=-84.6"),
    "register-overdue": _READ,
    "register-import": form(SURVEYOR, preview={"text": POINTS, **OHIO}),
    "register-datums": Route(
        VIEWER,
        [
            Send(ADMINISTRATOR, define="", name="Old datum", offset="2 m", datum="NAVD 88"),
            Send(SURVEYOR, writes=False, convert=""),
        ],
    ),
    "manuals": Route(VIEWER, [Send(VIEWER)]),
    "manual": _READ,
    "manual-pdf": _READ,
    "new-monument": form(SURVEYOR, number="New", kind="horizontal"),
    "monument": _edits({"act": "remove-azimuth:{azimuth_id}"}, {"act": "remove-photograph:{photograph_id}"}),
    "edit-monument": form(SURVEYOR, name="Renamed"),
    "new-position": form(SURVEYOR, source="GNSS", far="on", **OHIO, **_POINT),
    "new-height": form(SURVEYOR, source="Levels", elevation="301", vertical_datum="NAVD 88"),
    "new-azimuth": form(SURVEYOR, name="Spire", grid_azimuth="10 00 00"),
    "new-photograph": form(SURVEYOR, photograph=("cap.png", picture())),
    "new-recovery": form(SURVEYOR, condition="disturbed"),
    "photograph": _READ,
    "data-sheet": _READ,
    "pick-control": form(SURVEYOR, monument="{monument_id}"),
    "enter-control": form(SURVEYOR, preview={"station": "BASE"}),
    # The API. tests/api has each role's token.
    "api:openapi-json": Route(ANYONE, needs_csrf=False),
    "api:openapi-view": Route(ANYONE, needs_csrf=False),
    **dict.fromkeys(
        ("api-root", "api:api-root", "api-unknown"),
        Route(NOBODY, at={"name": "x"}, refusals=(404,), needs_csrf=False),
    ),
    **{
        f"api:{name}": bearer_token_only(at={"name": "report.html"})
        for name in (
            *(
                "list_zones",
                "compute_factors",
                "convert_points",
                "list_projects",
                "create_project",
                "read_project",
            ),
            *(
                "change_settings",
                "list_stations",
                "add_stations",
                "pick_monuments",
                "change_station",
                "remove_station",
            ),
            *(
                "list_revisions",
                "read_revision",
                "list_revision_stations",
                "list_documents",
                "download_document",
            ),
            *("list_revision_documents", "download_revision_document"),
            *("list_monuments", "read_monument", "report_recovery", "import_file"),
        )
    },
}
"""By the route's name. Words after a comma tell a second case of one route apart."""


def patterns(resolver=None, namespace="", arguments=()):
    """Each route's name (its pattern, if it has none) and the names of its arguments."""
    for entry in (resolver or get_resolver()).url_patterns:
        own = (*arguments, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from patterns(entry, namespace + (f"{entry.namespace}:" if entry.namespace else ""), own)
        else:
            yield namespace + (entry.name or str(entry.pattern)), own


def address(case, keys):
    name, route = case.partition(",")[0], ROUTES[case]
    given = keys | {argument: value.format(**keys) for argument, value in route.at.items()}
    return reverse(name, kwargs={a: given[a] for a in dict(patterns())[name]}) + route.query.format(**keys)


def pages(keys):
    """The address of every route that takes a GET from someone."""
    return list(dict.fromkeys(address(case, keys) for case, route in ROUTES.items() if route.get))

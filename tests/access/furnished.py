"""An office with one of everything, entered through its pages. `text` gives the words for every text field."""

import csv
import io
from types import SimpleNamespace
from unittest import mock

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.test import Client
from PIL import Image

from projects.accounts.models import User
from projects.accounts.services import setup_path
from projects.api.models import Token
from projects.distortion.models import TerrainModel
from projects.documents.catalog import sheets_for
from projects.documents.edition import Edition
from projects.documents.services import pdf_of
from projects.models import Project
from projects.register import building
from projects.register.models import Manual, Monument
from projects.review.services import sign_as_calculated, sign_as_checked
from projects.sharing.models import Link
from projects.zones.models import OfficeZone
from surveycalc.geodesy.catalog import find_zone
from surveycalc.geodesy.crs_text import zone_text
from surveycalc.geodesy.units import Unit
from tests.access.pages import save, send
from tests.ground.test_ncdot import FIGURE_2
from tests.terrain import box, level

PASSWORD = "plumb bob 4417"
PASSWORDS = {"password": PASSWORD, "again": PASSWORD}
ROAD = "START 10+00 N 419700 E 1369700\nLINE N 90 E 2000"
OHIO = {"zone": "3402", "unit": "usft", "datum": "NAD 83", "vertical_datum": "NAVD 88"}
_CAROLINA = [(264113.168, 448635.633), (263823.350, 453199.446), (264080.372, 460003.879)]
_WASHINGTON = [(183825.054, 493356.839), (184870.909, 496118.084), (186620.932, 497703.008)]
_OHIO = [(419784.372, 1369818.747), (419920.703, 1371512.837), (420900.000, 1370500.000)]


def plain(label, limit):
    return label[:limit]


def picture():
    Image.new("RGB", (40, 30), "green").save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def table(*rows):
    csv.writer(content := io.StringIO()).writerows(rows)
    return content.getvalue()


def logged_in(user, **options):
    client = Client(headers={"host": "localhost"}, **options)
    client.force_login(user, settings.AUTHENTICATION_BACKENDS[-1])
    return client


def session_of(username):
    """A login to use again and again. Make it outside whatever is rolled back, so that its row lasts."""
    return logged_in(User.objects.get(username=username)).cookies[settings.SESSION_COOKIE_NAME].value


def resumed(session, **options):
    client = Client(headers={"host": "localhost"}, **options)
    client.cookies[settings.SESSION_COOKIE_NAME] = session
    return client


def _texts(text, **limits):
    return {name: text(name.replace("_", " ").capitalize(), limit) for name, limit in limits.items()}


def station_name(text):
    """A station's name must be one line without control codes."""
    return "".join(filter(str.isprintable, text))


def _people(text):
    def described(username):
        own = _texts(text, initials=6, licence_state=20)
        own["licence_number"] = (
            f"{text('License', 28)}{len(username)}"  # two with one license cannot both sign
        )
        return (
            own
            | PASSWORDS
            | {"username": username, "name": text(username.title(), 80), "email": f"{username}@example.org"}
        )

    link, client = setup_path(), Client(headers={"host": "localhost"})
    save(client, link, office_name=text("Office", 80), **described("calculator"))
    for username, role in (("checker", "surveyor"), ("reader", "viewer")):
        save(client, "/people/new/", role=role, **described(username))
    standards = f"{text('Standard', 30).replace(';', '').splitlines()[0]}; 1:10000; 20; before"
    office = _texts(text, address=200, tile_credit=120)
    save(
        client,
        "/office/",
        may_issue_alone="on",
        closure_standards=standards,
        logo=("logo.png", picture()),
        **office,
    )
    return client, link.split("/")[-2]


def _project(client, text, method, places, settings=(), **system):
    title = _texts(text, number=40, location=120) | {"name": text(method, 120)}
    save(client, "/projects/new/", method=method, **title, **OHIO | system)
    project = Project.objects.latest("pk")
    url = project.get_absolute_url()
    for number, (northing, easting) in enumerate(places):
        words = _texts(text, pid=60, description=500) | {"name": station_name(f"{text('P', 59)}{number}")}
        save(client, f"{url}control/new/", northing=northing, easting=easting, elevation="300", **words)
    words = _texts(text, geoid_model=60) | dict(settings)
    save(client, f"{url}settings/", geoid_height_m="-30", **words)
    return project


def _surveys(client, text, project):
    """A custom factor, an alignment, a field check, a traverse, a network and a study."""
    url, names = project.get_absolute_url(), list(project.stations.values_list("name", flat=True))
    factor = {"factor": "1.00009137", "factor_direction": "grid_to_ground", "origin": "station"}
    save(
        client,
        f"{url}factor/",
        recompute="",
        origin_station=names[0],
        **factor,
        **_texts(text, factor_source=200),
    )
    save(client, f"{url}alignments/new/", name=text("-L-", 30), text=ROAD)
    point = dict.fromkeys(["ground_northing", "grid_northing"], "419784.372")
    point |= dict.fromkeys(["ground_easting", "grid_easting"], "1369818.747")
    save(client, f"{url}field-checks/", add="", **point, **_texts(text, name=60, remark=120))
    turn = station_name(text("T-1", 59)) + "T"
    notes = table(
        ("from", "to", "azimuth", "distance", "elevation"),
        (names[0], turn, "90-00-00", "1694.245", "300"),
        (turn, names[1], "0-00-00", "136.343", "300"),
    )
    save(client, f"{url}traverses/new/", name=text("Lot A", 40), notes=notes)
    save(client, f"{url}control/new/", name="BASE", northing="419000", easting="1370000", elevation="300")
    ties = b".UNITS FeetUS\nB BASE-Q 90-00-00\nD BASE-Q 100.00\nD BASE-Q 100.01\nD BASE-Q 100.9\n"
    save(client, f"{url}network/", save="", file=(f"{text('ties', 60)}.dat", ties))
    project.refresh_from_db()
    key = project.results["network"]["residuals"][0]["key"]
    save(client, f"{url}network/", act="off:", observation=key, reason=text("Wrong prism", 300))
    area = (f"{text('area', 60)}.geojson", box(-84.61, 39.12, -84.59, 39.14).encode())
    terrain = (f"{text('terrain', 60)}.tif", level(100, bounds=(-84.7, 39.0, -84.5, 39.2)))
    save(client, f"{url}distortion/", area_file=area, terrain_file=terrain)


def _register(client, text):
    save(client, "/register/datums/", define="", name=text("City datum", 60), offset="1 m", datum="NAVD 88")
    for number, (northing, easting) in enumerate(_OHIO):
        words = _texts(text, name=60, order=20, established_by=60, description=500, to_reach=500)
        words |= {"number": f"{text('M', 29)}{number}", "pid": f"{text('AB', 5)}{number}"}
        url = save(client, "/register/new/", kind="horizontal", **words)
        source = _texts(text, source=200)
        save(client, f"{url}position/", northing=northing, easting=easting, **OHIO, **source)
        height = _texts(text, remark=120, geoid_model=60, vertical_datum=60)
        save(client, f"{url}height/", elevation="300", unit="usft", **height, **source)
    save(client, f"{url}azimuth/", name=text("Tower", 60), grid_azimuth="35 55 03")
    photograph = (f"{text('cap', 60)}.png", picture())
    save(client, f"{url}photograph/", photograph=photograph, caption=text("Cap", 120))
    save(client, f"{url}recovery/", condition="disturbed", **_texts(text, who=120, note=2000))
    with mock.patch.object(building, "start_builder"):
        save(client, "/register/manuals/", title=text("Manual", 80), since="2020")
    return Monument.objects.latest("pk")


def sign(project, text=plain, *, check):
    calculator, checker = (User.objects.get(username=name) for name in ("calculator", "checker"))
    project.refresh_from_db()
    reason = text("Known", 2000)
    number = sign_as_calculated(
        actor=calculator, project_id=project.pk, version=project.version, reason=reason
    ).number
    if check:
        sign_as_checked(
            actor=checker,
            project_id=project.pk,
            number=number,
            remark=text("Agreed", 2000),
            acknowledged=True,
        )
    project.refresh_from_db()


def furnish(text=plain):
    """The custom project is a draft, NCDOT's is checked twice and its first revision published, and WSDOT's awaits."""
    client, setup_token = _people(text)
    definition = zone_text(find_zone("3402"), "esri", Unit.US_FOOT).split('"', 2)
    name = text("County zone", 100).replace('"', "").replace("{", "")  # PROJ refuses these in a name
    save(client, "/zones/", text=f'{definition[0]}"{name}"{definition[2].replace("-82.5", "-84.5")}')
    zone = OfficeZone.objects.get()

    tie = {"tie_station": text("10+00", 30), "tie_northing": "263900", "tie_easting": "453000"}
    tie |= _texts(text, established_by=60, tie_alignment=30)
    ncdot = _project(client, text, "ncdot", _CAROLINA, tie, zone="3200", unit="m")
    words = _texts(text, reference_network=60, vertical_datum_reason=300)
    wsdot = _project(
        client, text, "wsdot", _WASHINGTON, words, zone="4602", unit="m", **_texts(text, vertical_datum=60)
    )
    own = [(northing, 1_940_000 + easting % 10_000) for northing, easting in _OHIO]
    ldp = _project(client, text, "ldp", own, zone=f"office zone {zone.pk}")
    _surveys(client, text, custom := _project(client, text, "custom", _OHIO))
    title = _texts(text, name=120, number=40, location=120)
    read = send(client, "/projects/from-note/", text=f"{FIGURE_2}\n{text('', 500)}", **title)
    save(client, "/projects/from-note/", read, create="")
    recorded = Project.objects.latest("pk")

    sign(ncdot, text, check=True)
    save(client, f"{ncdot.get_absolute_url()}revisions/1/link/")
    revision = ncdot.revisions.get()
    pdf_of(Edition(revision.data, revision), sheets_for(revision.data)[0])
    save(client, f"{ncdot.get_absolute_url()}settings/", tolerance_ratio="40001")
    sign(ncdot, text, check=True)
    sign(wsdot, text, check=False)
    save(client, f"{wsdot.get_absolute_url()}revisions/1/", comment="", text=text("Which cap?", 2000))
    send(client, "/tokens/", name=text("A script", 60))
    monument, reader = _register(client, text), User.objects.get(username="reader")
    return SimpleNamespace(
        projects={project.method: project for project in (ncdot, wsdot, ldp, custom, recorded)},
        keys={
            "project_id": custom.pk,
            **{project.method: project.pk for project in (ncdot, wsdot, ldp, recorded)},
            "number": 1,
            "station_id": custom.stations.last().pk,
            "alignment_id": custom.alignments.get().pk,
            "traverse_id": custom.traverses.get().pk,
            "check_id": custom.field_checks.get().pk,
            "file_id": custom.observation_files.get().pk,
            "terrain_id": TerrainModel.objects.get().pk,
            "token_id": Token.objects.get().pk,
            "zone_id": zone.pk,
            "monument_id": monument.pk,
            "photograph_id": monument.photographs.get().pk,
            "azimuth_id": monument.azimuth_marks.get().pk,
            "manual_id": Manual.objects.get().pk,
            "person_id": reader.pk,
            "token": Link.objects.get().token,
            "setup_token": setup_token,
            "reset_token": default_token_generator.make_token(reader),
        },
    )


def finish_manual():
    """In place of the minutes that a real one can take."""
    Manual.objects.update(state="done", percent=100, pdf=b"%PDF-1.7", sheets=1)

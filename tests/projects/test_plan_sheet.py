import copy
import io
import re
from itertools import combinations

import ezdxf
import numpy as np
import pytest
from pypdf import PdfReader

from projects.documents.catalog import sheets_for
from projects.documents.edition import Edition
from projects.documents.files import FILES
from projects.documents.plan import PlanPoint, draw_plan
from projects.documents.plan_sheet.frame import BORDER
from projects.documents.plan_sheet.layout import lay_out
from projects.documents.plan_sheet.shapes import Layer, Text
from projects.documents.render import html_to_pdf, render_pdf
from projects.documents.tables.programs import program_tables
from projects.retracement.services import save_alignments
from surveycalc.alignment.typed import read_typed
from surveycalc.formats.dxf_text import text_of_drawing
from surveycalc.formats.write.dxf import new_drawing
from surveycalc.formats.write.labels import Box
from surveycalc.formats.write.lettering import text_width
from surveycalc.geodesy.angles import parse_coordinate
from surveycalc.geodesy.units import Unit
from surveycalc.ground.record import system_from_record
from tests.ground.test_station_figures import WASHINGTON, results_of
from tests.projects.conftest import change, sign_and_check

NORTHWARD = "START 1+000 N 255000 E 453300\nLINE N 0 00 00 E 9000\nCURVE RT R 2000 L 1000\nLINE 12000"


@pytest.fixture
def road(project, calculator):
    alignment = read_typed(NORTHWARD, "-L-", "m")
    save_alignments(
        actor=calculator,
        project_id=project.pk,
        version=project.version,
        alignments=[alignment],
        source="typed",
        is_typed=True,
    )
    change(project, calculator, tie_station="9+000")
    return project


def texts(shapes):
    return [shape for shape in shapes if isinstance(shape, Text)]


def words_of(edition):
    return " ".join(t.text for page in lay_out(edition, shows_superseded=True) for t in texts(page.shapes))


def dxf_of(edition):
    return ezdxf.read(io.StringIO(FILES["plan-sheet.dxf"].make(edition).decode()))


def box_of(text):
    left = text.at.real - text.width * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
    return Box(left, text.at.imag - 0.2 * text.size, left + text.width, text.at.imag + 0.72 * text.size)


def test_the_pdf_and_the_dxf_say_the_same_on_11_by_17(road):
    edition = Edition.of(road)
    (sheet,) = (sheet for sheet in sheets_for(edition.data) if sheet.slug == "plan-sheet")
    (page,) = PdfReader(io.BytesIO(render_pdf(edition, sheet))).pages
    assert (page.mediabox.width, page.mediabox.height) == (17 * 72, 11 * 72)
    printed = "".join(page.extract_text().split())
    drawn = [text.dxf.text for text in dxf_of(edition).query('TEXT[layer!="DATUM-NOTE"]')]
    assert [text for text in drawn if "".join(text.split()) not in printed] == []
    # 2000 tan(0.25) is the curve's tangent.
    assert {"PRELIMINARY", "DATUM DESCRIPTION", "263823.350", "510.684", "Yadkin"} <= set(drawn)


def test_the_model_is_on_the_ground_and_the_viewport_shows_it_to_scale(road):
    edition = Edition.of(road)
    drawing = dxf_of(edition)
    assert not drawing.audit().has_errors
    model = drawing.modelspace()
    points = [point.dxf.location for point in model.query("POINT")]
    assert len(points) == 18
    assert (453199.446, 263823.350, 301.82) in [point.xyz for point in points]
    (line,) = model.query('LWPOLYLINE[layer=="V-ALGN"]')
    _, arc, _ = line.virtual_entities()
    assert (*arc.dxf.center.vec2, arc.dxf.radius) == pytest.approx((455300, 264000, 2000), abs=1e-5)

    plan = lay_out(edition, shows_superseded=True)[0].plan
    assert plan.view.degrees
    (viewport,) = drawing.paperspace("Sheet 1").query('VIEWPORT[layer=="G-ANNO-VPRT"]')
    ratio = re.search(r"Scale 1:([\d,]+)", words_of(edition))[1].replace(",", "")
    assert 1000 * viewport.dxf.view_height / viewport.dxf.height == pytest.approx(int(ratio))
    for point, mark in zip(points, plan.marks, strict=True):
        x, y, _ = viewport.get_transformation_matrix().transform(point)
        assert complex(x, y) * 72 / 25.4 == pytest.approx(plan.view.to_paper(mark.ground), abs=1e-4)
    assert text_of_drawing(FILES["plan-sheet.dxf"].make(edition).decode()).splitlines() == [
        line for line in edition.note if line
    ]


@pytest.mark.parametrize(
    ("unit", "header"), [("usft", (21, 0)), ("ift", (2, 0)), ("m", (6, 1)), (None, (0, 0))]
)
def test_only_a_drawing_in_meters_is_metric(unit, header):
    drawing = new_drawing(unit and Unit(unit))
    assert (drawing.header["$INSUNITS"], drawing.header["$MEASUREMENT"]) == header


@pytest.mark.parametrize("count", [18, 60, 700])
def test_every_station_and_finding_is_printed_and_no_text_touches_another(road, count):
    data = copy.deepcopy(Edition.of(road).data)
    results = data["results"]
    first = results["stations"][0]
    results["stations"] += [
        first | {"name": f"P{n}", "ground_northing": first["ground_northing"] + 7 * n}
        for n in range(18, count)
    ]
    results["checks"] += [
        {"status": "fail", "title": f"Check {n}", "finding": "It is out. " * 20} for n in range(count // 30)
    ]
    pages = lay_out(Edition(data), shows_superseded=True)
    words = words_of(Edition(data))
    assert {row["name"] for row in results["stations"]} <= set(words.split())
    assert all(f"Failed check: Check {n}." in words for n in range(count // 30))
    assert words.count("PRELIMINARY") == 2 * len(pages)
    assert ("Not named at this scale" in words) == bool(pages[0].plan.unnamed)
    for page in (pages[0], pages[-1]):
        shapes = [*page.shapes, *(page.plan.shapes if page.plan else ())]
        boxes = [(box_of(text), text.text) for text in texts(shapes) if text.layer is not Layer.STAMP]
        assert all(BORDER.holds(box) for box, _ in boxes)
        assert [(a, b) for (one, a), (other, b) in combinations(boxes, 2) if one.touches(other)] == []


@pytest.mark.usefixtures("unprinted")
def test_a_superseded_dxf_is_stamped_and_an_older_revision_says_it_was_drawn_later(
    project, calculator, checker
):
    first = sign_and_check(project, calculator, checker)
    assert "Drawn after signing" not in words_of(Edition(first.data, first))
    older = copy.deepcopy(first.data)
    del older["has_plan_sheet"], older["alignments"]
    for row in older["results"]["stations"]:
        del row["printed_grid"], row["printed_elevation"]
    assert "Drawn after signing" in words_of(Edition(older, first))

    change(project, calculator, name="Renamed")
    sign_and_check(project, calculator, checker)
    first = project.revisions.get(number=1)
    drawing = dxf_of(Edition(first.data, first))
    on_paper = [text.dxf.text for text in drawing.paperspace("Sheet 1").query("TEXT")]
    assert ("SUPERSEDED" in on_paper, "PRELIMINARY" in on_paper) == (True, False)
    assert "SUPERSEDED BY REVISION 2" in [text.dxf.text for text in drawing.modelspace().query("TEXT")]


@pytest.mark.parametrize("has_offset", [False, True])
def test_each_programs_values_take_a_station_between_grid_and_ground(project, has_offset):
    results = results_of(WASHINGTON) if has_offset else project.results
    system = system_from_record(results["system"])
    unit = system.ground_unit
    station = results["stations"][0]
    grid = complex(unit.from_meters(station["northing_m"]), unit.from_meters(station["easting_m"]))
    ground = complex(station["ground_northing"], station["ground_easting"])
    civil, bentley, carlson, *others = (dict(program.fields) for program in program_tables(results))
    assert len(others) == 3

    def point(fields, northing, easting):
        return complex(float(fields[northing]), float(fields[easting]))

    reference = point(civil, "Grid Northing", "Grid Easting")
    assert reference == (0 if has_offset else 263823.350 + 453199.446j)
    from_reference = ground - point(civil, "Local Northing", "Local Easting")
    assert reference + from_reference * float(civil["Grid Scale Factor"]) == pytest.approx(grid, abs=1e-4)
    shift = point(bentley, "Offset Y", "Offset X")
    assert float(bentley["Helmert A"]) * ground + shift == pytest.approx(grid, abs=1e-4)
    position = (
        np.array([parse_coordinate(carlson[axis.title()], axis)]) for axis in ("latitude", "longitude")
    )
    base = complex(*(unit.from_meters(axis[0]) for axis in system.zone.projection.to_grid(*position)))
    scaled = (grid - base) / float(carlson["Scale Factor"])
    assert point(carlson, "Northing", "Easting") + scaled == pytest.approx(ground, abs=2e-4)


def test_names_on_a_crowded_plan_cover_nothing_and_those_left_out_are_counted():
    spots = np.random.default_rng(1).uniform(0, (300, 3000), (120, 2))
    plan = draw_plan(
        [PlanPoint(complex(*s), f"WM-{n}", monument=False) for n, s in enumerate(spots)], [], "m", ""
    )
    names = [
        Box.around(complex(float(x), float(y) - 4), text_width(name, 11), 9)
        for x, y, name in re.findall(r'<text x="(\S+)" y="(\S+)"[^>]*>(WM-\d+)<', plan)
    ]
    symbols = [
        Box.around(complex(float(x), float(y)), 5, 5) for x, y in re.findall(r'cx="(\S+)" cy="(\S+)"', plan)
    ]
    assert f"{len(names)} of 120 named" in plan
    assert not any(name.touches(other) for name in names for other in (*names, *symbols) if other is not name)


def test_a_document_is_set_closer_rather_than_end_on_a_few_lines():
    lines = "<br>".join(["A line"] * 58)
    page = f'<html data-fit="usual"><body><main><p>{lines}</p>%s</main></body></html>'
    counts = [
        len(PdfReader(io.BytesIO(html_to_pdf(page % end))).pages)
        for end in ("", '<div id="end-of-sheets"></div>')
    ]
    assert counts == [2, 1]

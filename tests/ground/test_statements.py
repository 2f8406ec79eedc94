"""A note and a working state only what was entered, sourced or computed, at the precision that it has."""

import re
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

import pytest

from surveycalc.alignment.typed import read_typed
from surveycalc.formats.note_remarks import remark_lines
from surveycalc.formats.provenance import read_provenance
from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.formats.write.dxf import note_dxf
from surveycalc.ground.inputs import Settings, Station
from surveycalc.ground.record import system_from_record
from surveycalc.tasks.project.compute import compute
from surveycalc.tasks.project.note import read_note
from tests.datasheets import KNOB, NEIGHBORS, read
from tests.formats.test_readers import EXPLORER, OPUS
from tests.ground.cases import NCDOT, WASHINGTON, changed, check, results_of, stations, status
from tests.published import sample

IN_FEET = Settings("ncdot", "3200", "usft", "NAD 83(2011)", "NAVD 88", reference="KNOB", note_form="later")
CONTROL = [*read(KNOB, IN_FEET), *read(NEIGHBORS, IN_FEET)]
TIE = {"tie_station": "10+00", "tie_northing": "1010000", "tie_easting": "1265000"}


def note_of(results):
    return " ".join(results["note"])


def titles(results):
    return [each["title"] for each in results["checks"]]


def test_a_real_datasheet_prints_as_it_is_published():
    control = [
        *read(sample("ngs/datasheet-nc.txt").read_bytes(), IN_FEET),
        Station("B", "3200", "usft", "843000.12", "1965000.34", elevation="700.1"),
    ]
    results = results_of(IN_FEET, control, reference="HILLSBORO", datum="NAD 83(2001)")
    assert 'ESTABLISHED BY NGS FOR MONUMENT "HILLSBORO"' in note_of(results)
    assert "NORTHING: 841426.30 US ft. EASTING: 1963992.68 US ft. ELEVATION: 860 US ft. (SCALED)" in note_of(
        results
    )
    assert results["system"]["origin"] == {"name": "HILLSBORO", "northing": 841426.30, "easting": 1963992.68}


@pytest.mark.parametrize(
    ("name", "pid", "quality"),
    [
        ("datasheet-nm-pasted-from-pdf.txt", "FO1302", "VERTCON"),
        ("datasheets-az-twelve-marks.txt", "DG5946", "GPS-derived"),
        ("datasheets-az-twelve-marks.txt", "FR0789", "adjusted"),
        ("datasheets-az-twelve-marks.txt", "DK8419", None),
    ],
)
def test_real_datasheets_give_each_elevations_quality(name, pid, quality):
    found = read_provenance(read_points(sample(f"ngs/{name}").read_bytes(), Hints()), name)
    (facts,) = (each for each in found if each["read_from"].startswith(f"{name}, NGS datasheet {pid}"))
    assert (facts["position_quality"], facts.get("elevation_quality")) == ("adjusted", quality)


def test_each_kind_of_file_gives_the_place_and_the_qualities_that_it_states():
    west, east = read(NEIGHBORS, IN_FEET, "control.csv")
    assert west.provenance == {"read_from": "control.csv, row 2"}
    assert east.provenance == {"read_from": "control.csv, row 3", "elevation_quality": "GPS-derived"}
    assert read(OPUS, IN_FEET)[0].provenance["elevation_quality"] == "GPS-derived"
    assert "established_by" not in read(OPUS, IN_FEET)[0].provenance
    assert read(EXPLORER, IN_FEET)[0].provenance["read_from"] == "NGS Data Explorer ZZ0001, mark 1"


@pytest.mark.parametrize(
    ("unit", "words"),
    [
        ("usft", "NORTHING: 1010183.44 US ft. EASTING: 1265163.10 US ft. ELEVATION: 2953 US ft. (SCALED)"),
        ("m", "NORTHING: 307904.530 m EASTING: 385622.484 m ELEVATION: 900 m (SCALED)"),
        ("ift", "NORTHING: 1010185.466 INTERNATIONAL ft."),  # 307904.530 / 0.3048
    ],
)
def test_the_published_digits_print_in_each_unit_and_are_the_origin(unit, words):
    results = results_of(IN_FEET, CONTROL, unit=unit)
    assert words in note_of(results)
    assert results["system"]["origin"]["northing"] == float(words.split()[1])


def test_a_hand_calculator_gives_every_localized_digit_from_the_printed_ones():
    results = results_of(IN_FEET, CONTROL)
    origin = Decimal(re.search(r"NORTHING: (\S+)", note_of(results))[1])
    factor = Decimal(re.search(r"GRID IS: (\S+)", note_of(results))[1])
    for row in results["stations"]:
        by_hand = origin + (Decimal(row["printed_grid"][0]) - origin) / factor
        assert row["ground_northing"] == pytest.approx(float(by_hand), abs=1e-7)
        assert f"{row['ground_northing']:.3f}" == str(by_hand.quantize(Decimal("0.001"), ROUND_HALF_UP))


def test_a_converted_elevation_gains_no_digits():
    rows = results_of(IN_FEET, CONTROL)["stations"]
    assert [row["printed_elevation"] for row in rows] == [
        ["2953", "scaled"],
        ["2969.55", ""],  # 905.12 m
        ["2934.0", "GPS-derived"],  # 894.3 m
    ]


def test_the_factor_does_not_depend_on_the_unit_that_is_printed():
    factors = {results_of(IN_FEET, CONTROL, unit=unit)["factor"]["value"] for unit in ("m", "usft")}
    assert len(factors) == 1


def test_feet_that_are_not_the_stations_meters_are_not_used():
    moved = changed(CONTROL, "KNOB", northing="307904.533", latitude="", longitude="")
    assert "NORTHING: 1010183.455 US" in note_of(results_of(IN_FEET, moved))


@pytest.mark.parametrize(("geoid", "printed"), [("-32.0", ["905.12", "h − N"]), ("", [])])
def test_an_elevation_is_not_made_from_a_statewide_geoid_height(geoid, printed):
    control = changed(CONTROL, "WEST", elevation="", ellipsoid_height="873.123", geoid_height=geoid)
    assert results_of(IN_FEET, control, unit="m")["stations"][1]["printed_elevation"] == printed


def test_a_lock_made_from_unrounded_conversions_keeps_them():
    origin = {"name": "KNOB", "northing": 1010183.4455, "easting": 1265163.0996}
    locked = results_of(IN_FEET, CONTROL)
    del locked["on_stated_digits"]
    locked["system"]["origin"] = origin
    results = compute(IN_FEET, CONTROL, locked)
    assert results["system"]["origin"] == origin
    assert "NORTHING: 1010183.4455 US" in note_of(results)
    assert results["stations"][0]["printed_grid"] == ["1010183.4455", "1265163.0996"]
    assert results["stations"][0]["northing_m"] == pytest.approx(307904.530, abs=1e-7)


def test_an_agency_that_nobody_gave_is_left_out_with_a_warning():
    results = results_of(NCDOT, established_by="")
    assert 'STATE PLANE COORDINATES FOR MONUMENT "R-2120-8"' in note_of(results)
    assert status(results, "Who established") == "warning"
    assert read_note(note_of(results)).settings.established_by == ""


def test_the_agency_is_taken_from_the_source():
    results = results_of(IN_FEET, CONTROL)
    assert "ESTABLISHED BY NGS FOR" in note_of(results)
    assert "Who established the monument" not in titles(results)


@pytest.mark.parametrize(
    ("entered", "expected"),
    [
        ("NCDOT", "warning"),
        ("ngs", "pass"),
        ("National Geodetic Survey", "pass"),
        ("NC Geodetic Survey", "pass"),
    ],
)
def test_an_entered_agency_prints_and_is_compared_with_the_source(entered, expected):
    results = results_of(IN_FEET, CONTROL, established_by=entered)
    assert f"ESTABLISHED BY {entered.upper()} FOR" in note_of(results)
    assert status(results, "Who established") == expected


def test_ncdot_on_an_ngs_mark_stored_without_its_source_is_doubted():
    results = results_of(IN_FEET, changed(CONTROL, "KNOB", provenance={}), established_by="NCDOT")
    assert "NGS's mark ZZ0003" in check(results, "Who established")["finding"]


def test_a_datum_label_that_the_source_contradicts_is_named():
    control = [replace(station, datum="NAD 83(1986)") for station in CONTROL]
    found = check(results_of(IN_FEET, control, datum="NAD 83(1986)"), "Datums as in")
    assert found["finding"] == "KNOB is labeled NAD 83(1986), and its source says NAD 83(2011)."


def test_a_tie_without_an_alignment_names_none():
    results = results_of(IN_FEET, CONTROL, **TIE)
    assert "KNOB TO STA. 10+00 IS" in results["note"]
    assert status(results, "tie's alignment") == "warning"
    settings = read_note("\n".join(results["note"])).settings
    assert (settings.tie_alignment, settings.tie_station) == ("", "10+00")


@pytest.mark.parametrize(("northing", "name"), [("1010000", "-Y- STA. 10+00"), ("1010001", "STA. 10+00")])
def test_a_tie_takes_the_name_of_the_only_alignment_if_it_lies_there(northing, name):
    alignment = read_typed("START 10+00 N 1010000 E 1265000\nLINE N 10 00 00 E 500", "-Y-", "usft")
    settings = replace(IN_FEET, **TIE | {"tie_northing": northing})
    assert compute(settings, CONTROL, alignments=[alignment])["tie"]["name"] == name


def test_wsdots_note_names_no_network_that_nobody_gave():
    results = results_of(Settings("wsdot", "4602", "m", "NAD 83(1991)", "NAVD 88"))
    assert "NETWORK" not in note_of(results)
    assert (status(results, "Reference network"), status(results, "survey method")) == (
        "warning",
        "unchecked",
    )
    assert "REFERENCE NETWORK: WA-HARN." in results_of(WASHINGTON)["note"]
    assert "Reference network" not in titles(results_of(WASHINGTON))


def test_the_harn_is_doubted_for_control_on_a_later_realization():
    results = results_of(WASHINGTON, stations(WASHINGTON, datum="NAD 83(2011)"), datum="NAD 83(2011)")
    assert status(results, "Reference network") == "warning"


def test_wsdots_worksheet_keeps_its_meters_in_a_project_in_feet():
    results = results_of(WASHINGTON, unit="usft")
    assert "THE WORKSHEET GIVES STATE PLANE COORDINATES IN METERS." in results["note"]
    first = results["stations"][0]
    assert (first["printed_grid_m"][0], first["printed_grid"][0]) == ("183825.054", "603099.365")
    assert first["ground_northing"] == results_of(WASHINGTON)["stations"][0]["ground_northing"]
    earlier_wording = re.sub(
        r"THE WORKSHEET.*OTHER STATE PLANE COORDINATES",
        "STATE PLANE COORDINATES OF THE CONTROL",
        note_of(results),
    )
    assert read_note(earlier_wording).system.grid_unit == "usft"


def test_one_typed_geoid_height_is_credited_to_no_station():
    control = stations(WASHINGTON, geoid_height="")
    derivation = results_of(WASHINGTON, control, geoid_height_m="-20.35")["derivation"]
    (step,) = (step for step in derivation["steps"] if "geoid" in step["title"])
    assert (step["result"], "WA-" in step["note"]) == ("-20.35 m", False)
    assert "WA-" not in derivation["figures"]["answer_heights"].partition("531.082 m.")[2]
    mixed = results_of(WASHINGTON, changed(control, "WA-1", geoid_height="-20.412"), geoid_height_m="-20.35")
    assert (
        "Minimum geoid height: WA-1, -20.412 m. Maximum: the value entered for the project, -20.35 m."
        in mixed["derivation"]["figures"]["answer_heights"]
    )


def test_wsdots_answer_gives_a_height_as_it_was_entered():
    control = changed(
        stations(WASHINGTON), "WA-5", elevation="1750 usft", provenance={"elevation_quality": "scaled"}
    )
    answer = results_of(WASHINGTON, control)["derivation"]["figures"]["answer_heights"]
    assert "Maximum: WA-5, 1750 usft = 533.4011 m (scaled)." in answer


LOW_DISTORTION = Settings("ldp", "381010", "ift", "NAD 83", "NAVD 88")
GIVEN = {
    "factor": "0.99997",
    "factor_direction": "ground_to_grid",
    "origin": "station",
    "origin_station": "KNOB",
}


@pytest.mark.parametrize(
    ("settings", "control"),
    [
        (replace(IN_FEET, datum="NAD 83(1986)", vertical_datum="Assumed", **TIE), CONTROL),
        (replace(IN_FEET, unit="ift", note_form="figure2", established_by="NCDOT"), CONTROL),
        (replace(IN_FEET, method="custom", **GIVEN), CONTROL),
        (replace(WASHINGTON, unit="usft", datum="NAD 83(2011)", reference_network=""), stations(WASHINGTON)),
        (LOW_DISTORTION, []),
    ],
)
@pytest.mark.parametrize("write", ["\r\n".join, lambda lines: note_dxf(lines).decode()], ids=["text", "dxf"])
def test_a_note_reads_back_with_its_open_checks(settings, control, write):
    results = compute(settings, control)
    reading = read_note(
        write([*results["note"], "PRELIMINARY - NOT CHECKED", *remark_lines(results["checks"])])
    )
    assert reading.system == system_from_record(results["system"])
    assert reading.settings.vertical_datum.upper() == settings.vertical_datum.upper()
    for each in results["checks"]:
        assert (each["title"] in " ".join(reading.warnings)) == (each["status"] in ("fail", "warning"))


def test_a_recorded_note_keeps_the_elevations_quality():
    reading = read_note(note_of(results_of(IN_FEET, CONTROL)))
    assert "ELEVATION: 2953 US ft. (SCALED)" in compute(reading.settings, reading.stations)["note"]


def test_a_projection_that_differs_from_its_zone_is_refused():
    reading = read_note(note_of(compute(LOW_DISTORTION, [])).replace("1.000081", "1.000018"))
    assert reading.system is None
    assert "scale factor at natural origin" in reading.missing[0]

import contextlib
import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from surveycalc.errors import InputError
from surveycalc.ground.record import system_from_record
from surveycalc.tasks.project.compute import compute
from surveycalc.tasks.project.note import read_note
from tests.ground.cases import NCDOT, WASHINGTON, results_of
from tests.ground.test_ncdot import FIGURE_2

SHORT = """PROJECT DATUM DESCRIPTION: LOCALIZED PROJECT COORDINATES ARE BASED ON THE NAD83(2011) STATE PLANE COORDINATES
ESTABLISHED BY NCDOT FOR STATION "930026-1" N: 775,478.429(US FT) E: 2,764,350.475(US FT) - USING AN AVERAGE COMBINED
GRID FACTOR (LOCALIZED TO GRID) OF 0.999933327. VERTICAL DATUM IS NAVD88."""
LATER = (
    FIGURE_2.replace("NAD 83", "NAD 83/NA 2011")
    .replace(" ft.", "(ft)")
    .replace("THE AVERAGE", "ELEVATION: 2950.00(ft) THE AVERAGE")
    .replace("GROUND TO GRID", "(GROUND TO GRID)")
    .replace("-L- STA.", "-L- STATION")
    .replace("73 DEG 52 MIN 47.4 SEC", "73°52'47.4\"")
)


@pytest.mark.parametrize(
    "text",
    [
        FIGURE_2,
        LATER,
        FIGURE_2.replace(" ", "\r\n"),
        FIGURE_2.lower().replace("b-2803 c-2", "B-2803 C-2"),
        FIGURE_2.replace('"B-2803 C-2"', "“B-2803 C-2”")
        .replace("1378152", "1,378,152")
        .replace("999020", "999,020"),
        FIGURE_2.replace('"', "'"),
        FIGURE_2.replace('"', ""),
        FIGURE_2.replace("999020", "999,\n020")
        .replace("B-2803 C-2 TO -L-", "B-2803 C-\n2 TO -L- POT")
        .replace("BEARING AND", "BEARING &"),
    ],
)
def test_figure_2_however_it_is_written(run, file, text):
    outcome = run("note", file(text))
    system = json.loads(outcome.out)
    assert (system["zone"], system["combined_factor"], system["ground_unit"]) == (
        "3200",
        "0.999968993",
        "usft",
    )
    assert system["origin"] == {"name": "B-2803 C-2", "northing": 999020.219, "easting": 1378152.105}
    assert "S 73°52′47.4″ W 960.14 usft" in outcome.err
    assert "warning" not in outcome.err


def test_the_short_form_gives_the_check_value(run, file):
    system = file(run("note", file(SHORT)).out, "s.json")
    (row,) = run("convert", file("2,776189.2731,2764945.3886"), "--system", system, "--to", "grid").rows
    assert (row["northing"], row["easting"]) == ("776189.2257", "2764945.3489")


def test_figure_2_prints_again_word_for_word():
    reading = read_note(FIGURE_2)
    assert "\n".join(compute(reading.settings, reading.stations)["note"]) == FIGURE_2


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("GROUND TO GRID IS: 0.999968993", "", "Factor: not found"),
        ("GROUND TO GRID IS", "IS", "Factor: not found"),
        ("0.999968993", "0.9999B8993", "letter B"),
        ("0.999968993", "0.999 968 993", "Factor"),
        ("1378152.105 ft.", "1378152.105", "no unit"),
        ("NAD 83", "NAD 27", "NAD 27"),
        ("NAD 83", "", "Horizontal datum"),
        ("999020.219", "99902O.219", "letter O"),
        ("999020.219", "9990200.219", "outside"),
        ("NGVD 1929", SHORT, "one note only"),
    ],
)
def test_what_is_missing_or_doubtful_is_said_and_never_guessed(run, file, old, new, cause):
    assert cause in run("note", file(FIGURE_2.replace(old, new))).refusal


def test_an_implausible_factor_gets_a_warning(run, file):
    assert "only when inverted" in run("note", file(SHORT.replace("0.999933327", "1.000066677"))).err
    doubt = run("note", file(SHORT.replace("0.999933327", "0.9993"))).err
    assert "implausible" in doubt
    assert "inverted" not in doubt


CUSTOM = replace(
    NCDOT, method="custom", factor="1.00005532", factor_direction="grid_to_ground", origin="zero"
)


@pytest.mark.parametrize(
    "settings",
    [
        NCDOT,
        replace(NCDOT, unit="usft", note_form="later", datum="NAD 83(2011)", established_by="NCGS"),
        replace(NCDOT, unit="ift", datum="NAD 83(NSRS2007)", vertical_datum="Assumed"),
        WASHINGTON,
        replace(WASHINGTON, unit="usft", datum="NAD 83(HARN)"),
        CUSTOM,
        replace(
            CUSTOM,
            origin="station",
            origin_station="R-2120-8",
            ground_unit="ift",
            factor_direction="ground_to_grid",
        ),
        replace(CUSTOM, origin="point", origin_northing="263000.5", origin_easting="453000", unit="m"),
        replace(CUSTOM, offset_northing="-100000", offset_easting="0", offset_unit="usft"),
    ],
)
def test_every_note_we_print_reads_back_to_the_same_system(settings):
    results = results_of(settings)
    assert read_note("\n".join(results["note"])).system == system_from_record(results["system"])


@pytest.mark.sweep
@given(
    st.sampled_from([FIGURE_2, SHORT, "\n".join(results_of(CUSTOM)["note"])]),
    st.floats(0, 1),
    st.integers(0, 30),
    st.text(max_size=3),
)
def test_any_damage_ends_in_a_reading_or_our_own_error(seed, share, length, insert):
    with contextlib.suppress(InputError):
        reading = read_note(seed[: int(share * len(seed))] + insert + seed[int(share * len(seed)) + length :])
        assert bool(reading.system) != bool(reading.missing)


@pytest.mark.parametrize(
    ("words", "datum"),
    [
        ("NAD 83/NSRS 2007", "NSRS2007"),
        ("NAD 83/CORS 96", "CORS96"),
        ("NAD 83 (NA 2011)", "2011"),
        ("NAD-83-2011", "2011"),
        ("NAD 83/95", "1995"),
    ],
)
def test_the_realization_is_kept_whole(words, datum):
    assert read_note(FIGURE_2.replace("NAD 83", words)).system.datum == f"NAD 83({datum})"


def test_the_point_type_is_not_part_of_the_alignments_name():
    assert read_note(FIGURE_2.replace("-L- STA.", "-L- POT STA.")).settings.tie_alignment == "-L-"

import json

from tests.datasheets import KNOB
from tests.published import WSDOT

SECOND_MARK = """ ZZ0004  DESIGNATION -  EAST
 ZZ0004* NAD 83(2011) POSITION- 36 30 00.00000(N) 081 29 00.00000(W)   ADJUSTED
 ZZ0004* NAVD 88 ORTHO HEIGHT -   890.000 (meters)     2919.94  (feet) ADJUSTED
"""


def datum(run, file, *more):
    control = file(KNOB + SECOND_MARK)
    return run(
        "datum", control, "--zone", "3200", "--unit", "usft", "--method", "ncdot", "--nrs", "KNOB", *more
    )


def test_the_origin_is_the_published_one_and_the_working_names_a_scaled_elevation(run, file):
    outcome = datum(run, file)
    assert json.loads(outcome.out)["origin"] == {"name": "KNOB", "northing": 1010183.44, "easting": 1265163.1}
    assert "The elevation is scaled at KNOB." in outcome.err
    assert "Who established" not in outcome.err


def test_an_agency_that_the_source_contradicts_is_warned_of(run, file):
    outcome = datum(run, file, "--established-by", "NCDOT")
    assert (outcome.code, 'warning: "Who established the monument"' in outcome.err) == (0, True)


def test_the_survey_method_chooses_wsdots_rule(run, file):
    two = file("\n".join(WSDOT.read_text().splitlines()[:3]))
    words = "datum", two, "--zone", "4602", "--unit", "m", "--method", "wsdot"
    assert "Four stations" not in run(*words).err
    assert (
        'FAILED "Four stations' in run(*words, "--survey-method", "rtk", "--reference-network", "WA-HARN").err
    )

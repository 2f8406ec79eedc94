import numpy as np
import pytest

from surveycalc.errors import InputError
from surveycalc.geodesy.counties.outlines import counties_at, distance_outside_m
from surveycalc.geodesy.counties.table import all_counties, find_counties, find_county
from surveycalc.tasks.project.proposal import Given, propose


@pytest.mark.parametrize(
    ("text", "fips"),
    [
        ("Travis, TX", "48453"),
        ("travis county texas", "48453"),
        ("Travis Co., Tx", "48453"),
        ("48453", "48453"),
        ("Dona Ana, New Mexico", "35013"),
        ("Saint Tammany Parish, LA", "22103"),
        ("Prince Georges, MD", "24033"),
        ("De Kalb, GA", "13089"),
        ("Fairfax, VA", "51059"),
        ("Fairfax City, VA", "51600"),
        ("City of St. Louis, MO", "29510"),
        ("James City, VA", "51095"),
        ("Norfolk, Virginia", "51710"),
        ("Jefferson, West Virginia", "54037"),
        ("Washington, Oregon", "41067"),
    ],
)
def test_a_county_is_found_as_people_write_it(text, fips):
    assert find_county(text).fips == fips


def test_every_county_is_found_by_its_label_and_its_title():
    for county in all_counties().values():
        assert find_county(county.label) is county
    for county in list(all_counties().values())[::20]:
        assert find_county(county.title) is county


@pytest.mark.parametrize(
    ("text", "words"),
    [("Travis", 'Give the state.*"Travis, TX"'), ("Travs, TX", "Did you mean Travis, TX"), ("TX", "such as")],
)
def test_a_county_is_never_guessed(text, words):
    with pytest.raises(InputError, match=words):
        find_county(text)


def test_several_counties_count_once_each():
    found = find_counties(["Travis, TX; hays county, tx;", "48453"])
    assert [county.label for county in found] == ["Travis, TX", "Hays, TX"]


@pytest.mark.parametrize(
    ("latitude", "longitude", "label"),
    [
        (30.2747, -97.7404, "Travis, TX"),  # the Texas Capitol
        (24.5551, -81.7800, "Monroe, FL"),  # Key West
        (35.2506, -75.5288, "Dare, NC"),  # Cape Hatteras
        (38.0293, -78.4767, "Charlottesville, VA"),  # a city inside a county
        (52.8400, 173.1800, "Aleutians West, AK"),  # Attu, beyond 180°
        (49.2827, -123.1207, None),  # Vancouver
    ],
)
def test_a_known_place_is_in_its_county(latitude, longitude, label):
    (county,) = counties_at(np.array([latitude]), np.array([longitude]))
    assert (county and county.label) == label


def test_the_distance_from_a_county_is_in_meters():
    """Laramie County's south line is the 41st parallel, and half a degree there is 55.5 km."""
    distance = distance_outside_m([find_county("Laramie, WY")], np.array([40.5]), np.array([-104.7]))
    assert distance[0] == pytest.approx(55_500, abs=500)


@pytest.mark.parametrize(
    ("county", "method", "zone", "unit", "datum"),
    [
        ("Travis, TX", "mean", "4203", "usft", "NAD 83(2011)"),
        ("Yadkin, NC", "ncdot", "3200", "usft", "NAD 83(2011)"),
        ("Okanogan, WA", "wsdot", "4601", "usft", "NAD 83(1991)"),
        ("Maricopa, AZ", "mean", "0202", "ift", "NAD 83(2011)"),
        ("Burleigh, ND", "ldp", "381010", "ift", "NAD 83(2011)"),
        ("Maui, HI", "mean", "5102", None, "NAD 83(PA11)"),
    ],
)
def test_a_county_proposes_its_system(county, method, zone, unit, datum):
    values = propose(Given(counties=[find_county(county)])).values
    assert (values["method"], values.get("unit"), values["datum"]) == (method, unit, datum)
    assert f"({zone})" in values["zone"]

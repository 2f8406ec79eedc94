import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from projects import services
from projects.models import Project
from surveycalc.errors import InputError
from surveycalc.ground.inputs import Station
from tests.projects.conftest import NORTH_CAROLINA, browser_of, change, text_of, values_of


def paste(browser, project, text="", **values):
    url = f"/projects/{project.pk}/control/import/"
    preview = browser.post(url, values_of(browser.get(url).context["form"]) | {"text": text} | values)
    return browser.post(url, values_of(preview.context["form"]) | {"file": "", "save": ""})


def test_an_incomplete_project_saves_and_says_what_it_lacks(browser):
    browser.post("/projects/new/", NORTH_CAROLINA | {"zone": "north carolina", "datum": "nad83(2011)"})
    project = Project.objects.get()
    assert (project.zone, project.datum) == ("3200", "NAD 83(2011)")
    assert "at least two control stations" in text_of(browser.get(project.get_absolute_url()))


def test_a_station_keeps_its_digits_unit_and_datum(browser, project, calculator):
    upload = SimpleUploadedFile(
        "a.csv", b"Name,N (usft),E (usft),Elev,Geoid (m)\n007,865560.4400,1486871.85,990.20,-33.10"
    )
    paste(browser, project, file=upload)
    change(project, calculator, unit="usft", datum="NAD 83(2011)")
    station = project.stations.get(name="007")
    assert (station.northing, station.unit, station.geoid_height, station.datum) == (
        "865560.4400",
        "usft",
        "-33.10 m",
        "NAD 83",
    )
    assert project.results["stations"][6]["printed_grid"][0] == "865560.441"  # R-2120-8, typed in meters
    assert [check["title"] for check in project.results["checks"] if check["status"] == "fail"] == [
        "One datum, realization and geoid model"
    ]


def test_relabeling_corrects_the_stations_datum(project, calculator):
    change(project, calculator, relabel=True, datum="NAD 83(2011)")
    assert set(project.stations.values_list("datum", flat=True)) == {"NAD 83(2011)"}


def test_a_tie_keeps_its_unit_when_the_projects_changes(project, calculator):
    change(project, calculator, tie_station="10+00", tie_northing="263823.350", tie_easting="454399.446")
    change(project, calculator, unit="usft")
    assert "E 3937.00 ft." in " ".join(project.results["note"])


def test_bad_rows_save_nothing_and_the_paste_is_kept(browser, project):
    page = text_of(
        paste(browser, project, "GOOD,264000.1,450000.1,300\nBAD,26411O.168,450000,300\nNAN,264000,nan,300")
    )
    assert "Row 2, northing" in page
    assert "Row 3, easting" in page
    assert "GOOD,264000.1,450000.1,300" in page
    assert project.stations.count() == 18


def test_a_station_of_the_same_name_is_replaced_only_when_asked(browser, project):
    assert "already has a station" in text_of(paste(browser, project, "r-2120-2,264563.000,448642.000,332"))
    paste(browser, project, "r-2120-2,264563.000,448642.000,332", replacing="on")
    assert project.stations.get(name="R-2120-2").northing == "264563.000"
    assert project.stations.count() == 18


def test_editing_a_station_recomputes_and_logs_before_and_after(browser, project):
    url = f"/projects/{project.pk}/control/{project.stations.get(name='R-2120-8').pk}/"
    browser.post(
        url, values_of(browser.get(url).context["form"]) | {"name": "NRS", "combined_factor": "0.99994476"}
    )
    project.refresh_from_db()
    assert (project.reference, project.combined_factor) == ("NRS", "0.999945080")
    event = project.events.first()
    assert event.actor_name == "The calculator"
    assert ["Combined factor", "0.999944680", "0.999945080"] in event.changes


def test_a_station_can_be_typed_by_latitude_and_longitude(browser, project):
    url = f"/projects/{project.pk}/control/new/"
    form = values_of(browser.get(url).context["form"]) | {"name": "HILLSBORO", "latitude": "36 03 42.56888 N"}
    assert "though the latitude is given" in text_of(browser.post(url, form))
    browser.post(url, form | {"longitude": "79 07 18.55999 W"})
    project.refresh_from_db()
    assert float(project.results["stations"][-1]["grid_easting"]) == pytest.approx(598626.165, abs=0.001)


def test_removing_the_reference_station_falls_back_to_the_suggestion(browser, project):
    browser.post(
        f"/projects/{project.pk}/control/",
        {"version": project.version, "station": project.stations.get(name="R-2120-8").pk},
    )
    project.refresh_from_db()
    assert project.results["system"]["origin"]["name"] == "R-2120-9"
    assert any(
        "263823.350" in before
        for what, before, _ in project.events.first().changes
        if what == "Station R-2120-8"
    )


def test_a_picked_line_is_checked_until_it_is_dropped(browser, project):
    line = {"line-start": "R-2120-1", "line-end": "R-2120-19"}
    assert "R-2120-1 to R-2120-19 †" in text_of(
        browser.post(project.get_absolute_url(), line | {"add_line": ""}, follow=True)
    )
    assert "†" not in text_of(browser.post(project.get_absolute_url(), line | {"drop_line": ""}, follow=True))


def test_a_form_opened_before_anothers_save_does_not_overwrite_it(browser, project, checker):
    url = f"/projects/{project.pk}/settings/"
    opened = values_of(browser.get(url).context["form"]) | {"location": "Typed earlier"}
    change(project, checker, location="Saved meanwhile")
    response = browser.post(url, opened)
    assert "The checker: Changed the settings. Location: Saved meanwhile" in text_of(response)
    assert Project.objects.get().location == "Saved meanwhile"
    browser.post(url, values_of(response.context["form"]))
    assert Project.objects.get().location == "Typed earlier"


def test_an_archived_project_is_kept_but_cannot_change(browser, project, calculator, checker):
    browser.post(f"/projects/{project.pk}/archive/")
    assert "US 421" not in text_of(browser.get("/"))
    assert "US 421" in text_of(browser_of(checker).get("/?q=R-2120-8"))
    with pytest.raises(InputError, match="archived"):
        change(project, calculator, name="Other")
    browser.post(f"/projects/{project.pk}/archive/", {"restore": ""})
    assert "US 421" in text_of(browser.get("/"))


def test_the_query_count_does_not_grow_with_the_stations(calculator):
    def queries(count):
        project = services.create_project(actor=calculator, values=NORTH_CAROLINA)
        control = [
            Station(f"S{i}", "3200", "m", f"{264000 + i % 7}", f"{450000 + 10 * i}", elevation="300")
            for i in range(count)
        ]
        with CaptureQueriesContext(connection) as captured:
            services.add_stations(actor=calculator, project_id=project.pk, stations=control)
            change(project, calculator, reference="S2")
        return len(captured)

    assert queries(500) == queries(5)


def test_more_than_5000_stations_are_refused(browser, project):
    assert "limit of 5,000" in text_of(
        paste(browser, project, "\n".join(f"S{i},264000.1,450000.1" for i in range(4990)))
    )
    assert project.stations.count() == 18


def test_resending_a_stale_form_keeps_the_other_persons_change_to_a_field_left_alone(
    browser, project, checker
):
    url = f"/projects/{project.pk}/control/{project.stations.get(name='R-2120-3').pk}/"
    opened = values_of(browser.get(url).context["form"])
    browser_of(checker).post(url, opened | {"northing": "263560.400"})
    refused = browser.post(url, opened | {"description": "Rebar"})
    browser.post(url, values_of(refused.context["form"]))
    station = project.stations.get(name="R-2120-3")
    assert (station.northing, station.description) == ("263560.400", "Rebar")


def test_going_on_to_sign_saves_the_choice_first(browser, project):
    form = values_of(browser.get(project.get_absolute_url()).context["form"])
    page = text_of(
        browser.post(
            project.get_absolute_url(), form | {"reference": "R-2120-7", "recompute": "and sign"}, follow=True
        )
    )
    assert "Scale origin: now R-2120-7" in page
    assert "MONUMENT &quot;R-2120-7&quot;" in page


def test_a_typed_origin_is_never_reread_in_another_zone(project, calculator):
    origin = {"origin": "point", "origin_northing": "263823.350", "origin_easting": "453199.446"}
    change(project, calculator, method="custom", factor="0.9999", factor_direction="ground_to_grid", **origin)
    with pytest.raises(InputError, match="typed in the old zone: Origin northing"):
        change(project, calculator, zone="4502")
    with pytest.raises(InputError, match="does not use"):
        change(project, calculator, origin="zero")


def test_relabeling_works_after_the_setting_was_corrected(project, calculator):
    change(project, calculator, datum="NAD 83(2011)")
    change(project, calculator, relabel=True)
    assert set(project.stations.values_list("datum", flat=True)) == {"NAD 83(2011)"}


def test_nothing_is_saved_before_its_preview_and_columns_can_be_corrected(browser, project):
    url = f"/projects/{project.pk}/control/import/"
    form = values_of(browser.get(url).context["form"]) | {"text": "NEW,450000.1,264000.1,300", "save": ""}
    swapped = browser.post(url, form)
    assert "swapped" in text_of(swapped)
    corrected = {"column": ["name", "easting", "northing", "elevation"], "save": ""}
    preview = browser.post(url, values_of(swapped.context["form"]) | corrected)
    assert "NEW</text>" in text_of(preview)
    assert project.stations.count() == 18
    browser.post(url, values_of(preview.context["form"]) | corrected)
    assert project.stations.get(name="NEW").northing == "264000.1"


def test_an_unheaded_factor_column_is_asked_about(browser, project):
    url = f"/projects/{project.pk}/control/import/"
    asked = browser.post(
        url, values_of(browser.get(url).context["form"]) | {"text": "NEW 264000.1 450000.1 300 0.99994417"}
    )
    assert "looks like a factor" in text_of(asked)
    assert asked.context["form"].roles[4] == "combined_factor"


def test_a_change_of_method_never_turns_the_factor_round(project, calculator):
    origin = {"origin": "station", "origin_station": "R-2120-8"}
    change(
        project, calculator, method="custom", factor="1.00005532", factor_direction="grid_to_ground", **origin
    )
    with pytest.raises(InputError, match="is grid to ground"):
        change(project, calculator, method="recorded")

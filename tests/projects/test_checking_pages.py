"""What the checker is shown, and where a project is said to stand."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from projects import services
from projects.accounts.models import Office, User
from projects.changes import setting_label
from projects.guidance import next_step
from projects.models import Event
from projects.review import services as review
from projects.review.models import Comment, Revision
from projects.review.verdict import Verdict
from projects.sharing.services import publish
from tests.projects.conftest import NORTH_CAROLINA, browser_of, change, person, sign, sign_and_check, text_of

pytestmark = pytest.mark.usefixtures("unprinted")


def words_of(response):
    return " ".join(re.sub(r"<[^>]*>", " ", text_of(response)).split())


def give_back(project, checker, reason="Use another station."):
    number = project.revisions.first().number
    review.return_revision(actor=checker, project_id=project.pk, number=number, reason=reason)
    project.refresh_from_db()


@pytest.mark.parametrize(
    ("statuses", "words", "tone"),
    [
        ("pass", "Every check that was made passes.", "pass"),
        ("pass unchecked", "No check fails. 1 could not be made.", "unchecked"),
        ("warning warning", "No check fails. 2 warn.", "warning"),
        ("unchecked warning fail", "1 check fails. 1 warns. 1 could not be made.", "fail"),
        ("fail fail", "2 checks fail.", "fail"),
    ],
)
def test_the_verdict_counts_all_that_did_not_pass(statuses, words, tone):
    verdict = Verdict([{"status": status} for status in statuses.split()])
    assert (verdict.words, verdict.tone) == (words, tone)


def test_the_verdict_leads_then_the_return_and_every_change_since_it(project, calculator, checker):
    review.add_comment(actor=checker, revision=sign(project, calculator), text="It is in the road.")
    give_back(project, checker)
    change(project, calculator, reference="R-2120-9")
    sign(project, calculator)
    change(project, calculator, location="Yadkin")  # withdraws revision 2, which nobody read
    page = words_of(browser_of(checker).get(sign(project, calculator).get_absolute_url()))
    in_order = [
        "No check fails.",
        "Since you returned revision 1",
        "Use another station.",
        "It is in the road.",
        "Location Added: Yadkin",
        "Network Reference Station R-2120-8 → R-2120-9",
        "The note that you are signing",
        "Second computation 7 of 7 agree",
        "Your decision",
    ]
    assert sorted(in_order, key=page.index) == in_order


def test_changes_are_also_shown_from_the_last_revision_that_was_checked(
    project, checked, calculator, checker
):
    Office.objects.update(may_issue_alone=True)
    change(project, calculator, location="Yadkin")
    sign(project, calculator)
    review.issue_alone(actor=calculator, project_id=project.pk, number=2, acknowledged=True)
    sign(project, calculator)
    give_back(project, checker)
    page = browser_of(checker).get(sign(project, calculator).get_absolute_url())
    found = [(each.earlier.number, each.changes) for each in page.context["comparisons"]]
    assert found == [(3, []), (2, []), (1, [["Location", "", "Yadkin"]])]


def test_a_stored_change_is_named_in_full(browser, project, calculator):
    changes = [["Northing of that station", "1", "2"]]
    Event.objects.create(project=project, actor=calculator, action="Changed the settings", changes=changes)
    page = words_of(browser.get(f"{project.get_absolute_url()}log/")).replace("&#x27;", "'")
    assert f"{setting_label('tie_northing')} 1 → 2" in page
    assert "that station" not in page


def test_a_comment_on_a_check_stays_under_it_and_loses_nothing_typed(project, calculator, checker):
    revision = sign(project, calculator)
    url, checkers = revision.get_absolute_url(), browser_of(checker)
    first, second, *_ = (check["title"] for check in Verdict.of(revision).open)
    assert checkers.post(url, {"comment": "", "on_check_0": "Is it coming?"}).url == f"{url}#verdict"
    page = words_of(checkers.get(url))
    assert page.index(first) < page.index("The checker : Is it coming?") < page.index(second)
    assert (
        checkers.post(url, {"comment": "", "text": "Fine", "acknowledged": "on"})
        .context["form"]["acknowledged"]
        .value()
    )
    refused = checkers.post(url, {"return": "", "remark": "No", "on_check_1": "Kept", "text": "x" * 2001})
    assert "Kept</textarea>" in text_of(refused)
    assert Revision.objects.get().state == "calculated"
    checkers.post(url, {"return": "", "remark": "No", "on_check_1": "Confirm it."})
    assert [each.text for each in Comment.objects.all()] == [
        f"{first}: Is it coming?",
        "Fine",
        f"{second}: Confirm it.",
    ]
    assert Revision.objects.get().state == "returned"


def test_a_project_says_where_it_stands_at_every_turn(browser, project, calculator, checker):
    def stands(words, step):
        project.refresh_from_db()
        for url in ("/", f"{project.get_absolute_url()}log/"):
            assert words in words_of(browser.get(url))
        assert step in next_step(project, calculator).words

    sign_and_check(project, calculator, checker)
    stands("Checked, revision 1", "put it on the plans")
    change(project, calculator, location="Yadkin")
    stands("Checked, revision 1, with changes", "sign the changes")
    assert project.status == "draft"
    assert "status checked" not in text_of(browser.get("/"))
    sign(project, calculator)
    stands("Awaiting check, revision 2 Checked revision 1 is in force", "a second surveyor")
    give_back(project, checker)
    stands("Returned, revision 2 Checked revision 1 is in force", "answer the checker")
    Office.objects.update(may_issue_alone=True)
    sign(project, calculator)
    review.issue_alone(actor=calculator, project_id=project.pk, number=3, acknowledged=True)
    stands("No second check, revision 3", "put it on the plans")
    change(project, calculator, location="Surry")  # the lock is still revision 1's
    stands("No second check, revision 3, with changes", "sign the changes")
    review.unlock_factor(actor=calculator, project_id=project.pk, version=project.version, reason="Longer")
    stands("No second check, revision 3, factor unlocked", "sign the new factor")
    log = words_of(browser.get(f"{project.get_absolute_url()}log/?sign-off"))
    assert ("Unlocked the factor" in log, "Open revision 2" in log, "Added control" in log) == (
        True,
        True,
        False,
    )


def test_the_list_takes_no_query_a_row(browser, checked, calculator):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            browser.get("/")
        return len(captured)

    services.create_project(actor=calculator, values=NORTH_CAROLINA)
    few = queries()
    for _ in range(3):
        services.create_project(actor=calculator, values=NORTH_CAROLINA)
    assert queries() == few


def test_the_count_is_what_this_person_can_check_and_the_queue_names_the_findings(
    project, calculator, checker
):
    def counted():
        everyone = User.objects.order_by("pk")
        return [
            each.username
            for each in everyone
            if "rounded-pill count" in text_of(browser_of(each).get("/queue/"))
        ]

    third = person("third", "surveyor")
    person("viewer", "viewer")
    person("twin", "surveyor")
    User.objects.filter(username__in=["calculator", "twin"]).update(licence_number="77")
    change(project, calculator, tolerance_ratio=500_000)
    sign(project, calculator, "Known")
    assert counted() == ["checker", "third"]
    page = words_of(browser_of(checker).get("/queue/"))
    assert "For you to check" in page
    assert "Fail Lines better than 1:500,000 Warning" in page
    assert "Signed by you" in words_of(browser_of(calculator).get("/queue/"))
    review.name_checker(actor=calculator, project_id=project.pk, number=1, checker=third)
    assert counted() == ["third"]
    assert "For others to check" in words_of(browser_of(checker).get("/queue/"))
    User.objects.filter(pk=third.pk).update(role="viewer")
    assert counted() == ["checker"]


def test_the_holder_of_a_link_is_told_what_fails(client, project, calculator, checker):
    change(project, calculator, tolerance_ratio=500_000)
    sign(project, calculator, "Accepted for the ramps.")
    revision = review.sign_as_checked(actor=checker, project_id=project.pk, number=1, acknowledged=True)
    page = words_of(client.get(publish(actor=checker, revision=revision).get_absolute_url()))
    assert "Failed check: Lines better than 1:500,000" in page
    assert "Accepted for the ramps." in page

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import cell, command, stored, type_into
from tests.plans import MONDAY, plan, task

PLAN = plan(
    task("a", 3, name="Survey"),
    task("b", 5, "a", name="Dig", uses={"crew": 1}),
    task("c", 20, "b", name="Build"),
    resources=[{"id": "crew", "name": "Crew"}],
    start=MONDAY,
)


def tab(page, name):
    page.get_by_role("tab", name=name).click()


def test_a_crew_gets_its_own_calendar_which_follows_a_new_name(page):
    steps.import_plan(page, PLAN)
    tab(page, "Calendar")
    command(page, "Add another")
    page.keyboard.type("Six\t")
    page.get_by_label("Sat").check()
    tab(page, "Resources")
    type_into(page, 1, "calendar", "six", "resources")
    tab(page, "Tasks")
    expect(cell(page, 2, "finish")).to_have_text("Tue 9 Mar 2027")
    tab(page, "Calendar")
    page.get_by_label("Its name").fill("Site")
    page.keyboard.press("Tab")
    saved = stored(page)
    assert (saved["calendars"][0]["name"], saved["resources"][0]["calendar"]) == ("Site", saved["calendars"][0]["id"])
    command(page, "Remove")
    assert "calendar" not in stored(page)["resources"][0]


def test_public_holidays_are_added_by_country(page):
    steps.import_plan(page, PLAN)
    tab(page, "Calendar")
    page.get_by_label("Country").select_option(label="Germany")
    page.get_by_label("Region").select_option("BE")
    command(page, "Add public holidays")
    expect(page.locator("#standing")).to_contain_text("Mon 12 Apr 2027")
    assert {"2027-03-08", "2027-03-26", "2027-03-29"} < set(stored(page)["calendar"]["holidays"])


def test_progress_is_measured_against_the_baseline_and_replanned(page):
    steps.import_plan(page, PLAN)
    tab(page, "Progress")
    command(page, "Save as baseline")
    page.get_by_label("Status date").fill("2027-03-08")
    command(page, "Fill in as planned")
    expect(cell(page, 1, "actual_finish", "progress")).to_have_text("2027-03-03")
    expect(cell(page, 2, "days_left", "progress")).to_have_text("3")
    expect(page.locator("#slip")).to_contain_text("No slip")
    type_into(page, 2, "days_left", "5", "progress")
    expect(cell(page, 3, "slip", "progress")).to_have_text("+2d")
    steps.optimise(page, 0.5)
    expect(page.locator("#finish")).to_contain_text("2 days behind the baseline")
    page.wait_for_function(f"({steps.BARS})('Done') === 2")


@pytest.mark.parametrize("zone", ["Australia/Sydney", "America/New_York"])
def test_dates_read_the_same_in_every_time_zone_across_a_clock_change(open_page, zone):
    """New York's clocks change on 14 March, and Sydney's on 4 April."""
    page = open_page(timezone_id=zone)
    steps.import_plan(page, PLAN)
    expect(cell(page, 3, "start")).to_have_text("Thu 11 Mar 2027")
    expect(cell(page, 3, "finish")).to_have_text("Wed 7 Apr 2027")
    expect(page.locator(".gantt-scale .lower").first).to_be_attached()
    days = " ".join(page.locator(".gantt-scale .lower").all_inner_texts())
    assert " ".join(map(str, [*range(1, 32), *range(1, 8)])) in days
    shaded = page.wait_for_function("() => document.querySelector('.gantt-plot').data?.[0].x").json_value()
    assert [day for day in shaded if 0 <= day < 38] == [day for day in range(38) if day % 7 > 4]

import re

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import command
from tests.plans import MONDAY, plan, task


def tab(page, name):
    page.locator(".tabs").get_by_role("link", name=name).click()


def invite(page, open_page, name, role):
    tab(page, "Share")
    page.get_by_label("Role").select_option(role)
    command(page, "Invite by link instead")
    theirs = open_page(page.get_by_label("Invitation link").input_value())
    theirs.get_by_label("Username").fill(name)
    theirs.get_by_label("Password", exact=True).fill("a long password")
    theirs.get_by_label("Password again").fill("a long password")
    command(theirs, "Create account")
    return theirs


@pytest.fixture
def shed(page):
    tasks = task("a", 2, name="Dig", uses={"r": 1}), task("b", 3, name="Build", uses={"r": 1})
    steps.import_plan(page, plan(*tasks, resources={"r": 1}, start=MONDAY, name="Shed"))


@pytest.mark.usefixtures("shed")
def test_two_editors_lose_nothing_and_the_plan_survives_deleting(page, open_page):
    ann = invite(page, open_page, "ann", "Editor")
    tab(page, "Plan")
    steps.type_into(ann, 1, "name", "Excavate")
    assert steps.names(steps.stored(ann)["activities"]) == ["Excavate", "Build"]
    steps.type_into(page, 2, "name", "Erect")
    expect(page.locator("#conflict")).to_be_visible()
    expect(steps.cell(page, 2, "name")).to_have_text("Erect")
    command(page, "Keep mine")
    assert steps.names(steps.stored(page)["activities"]) == ["Dig", "Erect"]

    tab(page, "History")
    hers = page.locator("#history li", has_text="ann ·")
    expect(hers).to_contain_text("Changed the name of task “Excavate”")
    hers.get_by_role("button", name="Restore").click()
    expect(steps.cell(page, 1, "name")).to_have_text("Excavate")

    page.goto(f"{page.url}delete/")
    command(page, "Delete")
    assert ann.reload().status == 404
    page.get_by_role("link", name="Deleted").click()
    command(page, "Bring back Shed")
    expect(steps.cell(page, 1, "name")).to_have_text("Excavate")
    assert ann.reload().ok


@pytest.mark.usefixtures("shed")
def test_a_viewer_and_a_guest_can_only_read(page, open_page):
    viewer = invite(page, open_page, "vera", "Viewer")
    steps.type_into(viewer, 1, "name", "Scribble")
    expect(steps.cell(viewer, 1, "name")).to_have_text("Dig")

    steps.optimise(page, 0.3)
    command(page, "Share by link")
    guest = open_page(link := page.get_by_label("Link to Run 1", exact=True).input_value(), **steps.PHONE)
    referers = []
    guest.on("request", lambda request: referers.append(request.headers.get("referer", "")))
    guest.reload()
    viewer.goto(page.locator("#links a").get_attribute("href"))
    for reader in (guest, viewer):
        expect(reader.locator("#length")).to_contain_text("5 working days")
        expect(reader.locator(".gantt-labels")).to_contain_text("Build")
        expect(reader.get_by_role("button", name=re.compile("Adopt|Share|Save|Work it out"))).to_have_count(0)
    assert steps.fits_the_screen(guest)
    assert referers
    assert not any("/shared/" in referer for referer in referers)
    command(page, "Revoke the link to Run 1")
    expect(page.get_by_text("no longer works")).to_be_visible()
    assert guest.goto(link).status == 404


def test_the_loser_of_an_operation_keeps_their_typing(page, open_page):
    page.goto("/operations/")
    command(page, "New operation")
    other = open_page()
    other.goto(page.url)
    other.get_by_label("Give or take").fill("1")
    command(other, "Save")
    expect(other.get_by_text("Saved.")).to_be_visible()
    page.get_by_label("Name", exact=True).fill("Storm")
    command(page, "Save")
    expect(page.locator("#conflict")).to_contain_text(re.compile("Changed the .*stay"))
    expect(page.get_by_label("Name", exact=True)).to_have_value("Storm")
    command(page, "Save mine instead")
    expect(page.get_by_role("heading", name="Storm")).to_be_visible()


def test_keeping_both_joins_rows_cells_modes_and_predecessors(page, open_page):
    modes = [{"name": "Slow", "duration": 4}, {"name": "Fast", "duration": 2}]
    tasks = task("a", 2, name="Dig"), task("b", 3, "a", name="Build"), {"id": "c", "name": "Paint", "modes": modes}
    steps.import_plan(page, plan(*tasks, task("d", 1, name="Sweep"), start=MONDAY))
    other = open_page()
    other.goto(page.url)
    steps.cell(other, 1, "name").click()
    command(other, "Insert row")
    steps.type_into(other, 1, "name", "Survey")
    steps.type_into(other, 3, "duration", "7")
    steps.type_into(other, 5, "duration", "5")
    assert len(steps.stored(other)["activities"]) == 5

    steps.type_into(page, 2, "name", "Erect")
    steps.type_into(page, 3, "after", "2")
    steps.type_into(page, 5, "name", "Quick")
    steps.cell(page, 6, "name").click()
    command(page, "Delete row")
    steps.type_into(page, 6, "name", "Party")
    with page.expect_navigation():
        command(page, "Keep both")
    both = steps.stored(page)["activities"]
    assert steps.names(both) == ["Survey", "Dig", "Erect", "Paint", "Party"]
    assert (both[2]["duration"], both[2]["after"], both[3]["after"]) == (7, ["a"], ["b"])
    assert [(mode["name"], mode["duration"]) for mode in both[3]["modes"]] == [("Slow", 5), ("Quick", 2)]

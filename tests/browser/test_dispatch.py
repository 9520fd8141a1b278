from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import command


def sign_in(door, skill, hours):
    door.locator("#skills").get_by_role("button", name=skill).click()
    command(door, str(hours))
    expect(door.locator("#verdict")).to_be_visible()
    return door.locator("#task").inner_text()


def test_from_set_up_to_two_desks_and_a_second_optimisation(page, open_page):
    page.get_by_role("link", name="Dispatch").click()
    command(page, "New operation")
    page.fill("[name=task-0-name]", "Sandbags")
    command(page, "Add a task")
    for field, text in {"name": "<b>Soup", "work": "60", "deadline": "10", "skilled_share": "30"}.items():
        page.fill(f"[name=task-1-{field}]", text)
    expect(page.locator("#sketch .caption")).to_contain_text("only if their skills are well used")
    page.get_by_label("Seconds to search").fill("1")
    command(page, "Optimise")
    page.get_by_role("link", name="Open the desks").click()
    expect(page.locator("#guide")).to_contain_text("Run 1")

    doors = []
    for name in ("North", "South"):
        page.get_by_label("Desk name").fill(name)
        command(page, "Add a desk")
        doors.append(open_page(page.get_by_label(f"Link for {name}").input_value(), **steps.PHONE))
    north, south = doors
    assert sign_in(north, "Sandbags", 4) in ("Sandbags", "<b>Soup")
    other = {"Sandbags": "<b>Soup", "<b>Soup": "Sandbags"}[sign_in(south, "None of these", 2)]
    south.get_by_label("Send elsewhere").select_option(label=other)
    expect(south.locator("#task")).to_have_text(other)
    expect(north.locator("#count")).to_have_text("2 here now")
    assert steps.fits_the_screen(north)

    page.reload()
    page.get_by_label("Task to correct").select_option(label="Sandbags")
    page.get_by_label("Person-hours left").fill("0")
    command(page, "Correct")
    command(page, "Re-optimise from now")
    command(north, "Next person")
    assert sign_in(north, "Sandbags", 4) == "<b>Soup"
    command(north, "Undo")
    expect(page.locator("#guide")).to_have_text("Run 2")
    expect(page.locator("#here")).to_have_text("2of 2 signed in")


def test_a_tap_whose_answer_is_lost_counts_once(page, open_page):
    page.get_by_role("link", name="Dispatch").click()
    command(page, "New operation")
    page.get_by_role("link", name="Board").click()
    command(page, "Add a desk")
    door = open_page(page.locator("#desks input[readonly]").input_value(), **steps.PHONE)
    door.route("**/entries/", lambda route: (route.fetch(), route.abort()), times=1)
    assert sign_in(door, "First task", 4) == "First task"
    expect(door.locator("#whom")).to_have_text("No. 1 goes to")
    expect(door.locator("#count")).to_have_text("1 here now")

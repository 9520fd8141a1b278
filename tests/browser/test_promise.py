import re

from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import BARS, command, type_into


def test_from_ranges_and_people_to_a_promised_date(page):
    steps.new_project(page)
    page.get_by_role("tab", name="Resources").click()
    steps.paste(page, "Name\tSkills\tShare\nAnn\tPython\t\nBo\tPython\t50%")
    page.get_by_role("tab", name="Calendar").click()
    page.get_by_label("Start", exact=True).fill("2027-03-01")
    page.get_by_role("tab", name="Tasks").click()
    steps.type_keys(page, "Server\t10/20/40\t\t\tPython\nClient\t2/3/4\t\t\tPython\nManual\t1\t\tAnn\n")
    page.get_by_role("tab", name="Cash").click()
    type_into(page, 2, "cost", "1,000", "cash")
    page.get_by_role("tab", name="Limits").click()
    type_into(page, 1, "priority", "high", "limits")
    assert [mode["duration"] for mode in steps.stored(page)["activities"][1]["modes"]] == [[2, 3, 4], [4, 6, 8]]

    page.get_by_role("link", name="Optimise", exact=True).click()
    page.get_by_text("Due date and money").click()
    page.get_by_label("Due date").fill("2027-04-09")
    page.get_by_label("Seconds to search").fill("1")
    command(page, "Optimise")
    expect(page.locator("#promised .value")).to_have_text("Mon 12 Apr 2027")
    expect(page.locator("#p50 dd")).to_have_text("Thu 1 Apr 2027")
    expect(page.locator("#on-time")).to_have_text("79.8%")
    expect(page.locator("#promise tbody tr").first).to_contain_text("Server")
    page.wait_for_function(BARS, arg="Ranges")
    page.locator(".gantt-labels").get_by_text("Manual").click()
    expect(page.locator("#inspector")).to_contain_text("waits for Ann, busy with “Server”")
    command(page, "By person")
    expect(page.locator(".gantt-labels div")).to_have_text(["Ann", "1Server", "3Manual", "Bo", "2Client"])
    command(page, "Work it out")
    expect(page.locator("#relief li")).to_have_text("One more Ann1 day")

    page.get_by_label("Start to pin").fill("2027-03-01")
    command(page, "Save and optimise around them")
    expect(page.locator("#chain li")).to_have_text([re.compile("^Manual.*pinned"), re.compile("^Server")])
    page.get_by_text("Compare", exact=True).click()
    page.get_by_role("link", name="With Run 1").click()
    expect(page.locator("#moved")).to_contain_text("Starts 1 working day later")
    page.get_by_role("link", name="Run 2").click()
    command(page, "Adopt as the plan")
    expect(page.locator("#standing")).to_contain_text("None")
    command(page, "Undo that")
    expect(page.locator("#standing")).to_contain_text("on 1 resource")


def test_the_example_offers_plans_to_choose_from(page):
    page.get_by_role("link", name="Customer portal (invented example)", exact=True).click()
    page.get_by_role("link", name="Optimise", exact=True).click()
    page.get_by_label("Also show me").check()
    page.get_by_label("Seconds to search").fill("3")
    command(page, "Optimise")
    expect(page.locator("#trade-offs .point").nth(1)).to_be_visible()
    expect(page.locator("#utilities .js-line")).to_have_count(3)
    length = page.locator("#trade-offs tbody tr").last.locator("td").nth(1).inner_text().split()[0]
    page.locator("#trade-offs .point").last.click(force=True)
    expect(page.locator("#length .value")).to_have_text(f"{length} working days")
    expect(page.locator("#cash .caption")).to_contain_text("€")
    page.get_by_text("The chromosome").click()
    expect(page.locator("#chromosome tr")).to_have_count(3)

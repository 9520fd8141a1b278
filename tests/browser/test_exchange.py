import re

from playwright.sync_api import expect

from tests.browser import steps
from tests.plans import crowded

FIRST = "Garden room\n\nAufgabe;Schätzung;Anfang;Vorgänger\n<b>Dig;2,5;01/03/2027;\nPour;3;02/03/2027;1\n"
NEWER = "Aufgabe;Dauer;Anfang;Vorgänger\nSurvey;1;2027-03-01;\n<b>Dig;2,5;;1\nPour;4;;2\n"


def choose(page, text):
    page.set_input_files("[name=file]", {"name": "garden.csv", "mimeType": "text/csv", "buffer": text.encode()})


def test_preview_report_and_a_newer_version(page):
    choose(page, FIRST)
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    page.get_by_label("Day first").click()
    expect(page.get_by_role("status")).to_contain_text("Read 2 tasks")
    page.get_by_label("Schätzung").select_option("duration")
    expect(page.get_by_role("row", name="<b>Dig")).to_contain_text("2.5d")
    steps.command(page, "Import")
    expect(page.get_by_role("row", name="Pour")).to_contain_text(re.compile("2027-03-02.*2027-03-03.*link", re.S))

    report = page.url
    page.get_by_role("link", name="Open the plan").click()
    page.wait_for_selector("#editor[data-ready]")
    steps.type_into(page, 1, "duration", "2/3/6")
    steps.stored(page)
    page.goto(report)
    choose(page, NEWER)
    expect(page.locator(".changes")).to_contain_text("Duration: 3d → 4d")
    steps.command(page, "Import")
    expect(page.get_by_text("Ranges added here were kept: “<b>Dig”.")).to_be_visible()
    page.get_by_role("link", name="Open the plan").click()
    assert [task["duration"] for task in steps.stored(page)["activities"]] == [1, [2, 3, 6], 4]


def test_the_printed_chart_runs_over_several_pages(page):
    steps.import_plan(page, crowded(100))
    page.goto(f"{page.url.partition('?')[0]}print/")
    expect(page.locator("tbody .bar")).to_have_count(100)
    assert 2 <= len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= 6

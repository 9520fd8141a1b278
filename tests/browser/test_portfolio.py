import re

from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import command
from tests.plans import plan, task


def test_from_projects_to_a_chosen_portfolio(page):
    for name, income in ("Bridge", 900), ("<i>Tunnel</i>", 70):
        tasks = (
            task("plan", 100, name=f"Plan {name}", uses={"r": 1}),
            task("do", 100, "plan", uses={"r": 1}, income=income),
        )
        steps.import_plan(page, plan(*tasks, resources=[{"id": "r", "name": "Engineer"}], name=name))
        page.goto("/")
    page.get_by_role("link", name="Portfolios").click()
    page.get_by_label("Bridge").check()
    page.get_by_label("Tunnel").check()
    command(page, "New portfolio")
    expect(page.locator("#matches select")).to_have_count(2)
    page.get_by_label("Price: Engineer").fill("100")
    page.get_by_label("Most to hire: Engineer").fill("1")
    page.get_by_label("Seconds to search").fill("1")
    command(page, "Optimise")
    expect(page.locator("#status")).to_have_text("Done")
    expect(page.locator("#npv .value")).to_have_text("900")
    expect(page.locator(".rejected")).to_contain_text(re.compile("<i>Tunnel</i>.*lowers the total by 30", re.S))
    page.locator(".gantt-labels").get_by_text("Bridge").click()
    expect(page.locator(".gantt-labels")).to_contain_text("Plan Bridge")
    assert steps.download(page, "Result as XLSX").startswith(b"PK")

    command(page, "Force in <i>Tunnel</i>")
    expect(page.locator("#versus")).to_contain_text("30 lower than in Run 1. Now in: <i>Tunnel</i>")
    expect(page.locator("#hires .value")).to_have_text("1 more")

    page.get_by_role("link", name="Set-up").click()
    page.get_by_text("Advanced").click()
    command(page, "Tune the Classic method")
    expect(page.locator("#factors .js-plotly-plot")).to_have_count(6)
    command(page, "Run Classic with these levels")
    expect(page.locator("#npv .value")).to_have_text("900")

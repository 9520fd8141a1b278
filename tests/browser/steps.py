"""What a user does, in a few words."""

import json
from pathlib import Path

from playwright.sync_api import expect

from optimizer import formats

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
BARS = "(name) => document.querySelector('.gantt-plot').data?.find((trace) => trace.name === name).x.length"


def import_file(page, content, name="plan.xml"):
    page.set_input_files("[name=file]", {"name": name, "mimeType": "application/octet-stream", "buffer": content})
    page.wait_for_selector("#editor[data-ready]")


def import_plan(page, problem):
    import_file(page, formats.write(problem, ".json"), "plan.json")


def new_project(page):
    page.get_by_role("button", name="New project").click()
    page.wait_for_selector("#editor[data-ready]")


def optimise(page, seconds):
    page.get_by_role("link", name="Optimise", exact=True).click()
    page.get_by_label("Seconds to search").fill(str(seconds))
    page.get_by_role("button", name="Optimise").click()


def download(page, name):
    page.locator("#downloads summary").click()
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    return Path(started.value.path()).read_bytes()


def cell(page, position, field, table="tasks"):
    """`position` counts the rows on screen from 1."""
    return page.locator(f"#{table} .tabulator-row").nth(position - 1).locator(f"[tabulator-field={field}]")


def type_into(page, position, field, text, table="tasks"):
    cell(page, position, field, table).click()
    page.keyboard.type(f"{text}\n")


def type_keys(page, text):
    """Playwright would insert a tab character as text."""
    for position, part in enumerate(text.split("\t")):
        if position:
            page.keyboard.press("Tab")
        page.keyboard.type(part)


def paste(page, text):
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def command(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def stored(page):
    """The plan as the server has it, once everything is saved."""
    expect(page.locator("#save-state")).to_have_text("Saved")
    return json.loads(page.request.get(f"{page.url.partition('?')[0]}export.json").body())


def names(items):
    return [item["name"] for item in items]


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]

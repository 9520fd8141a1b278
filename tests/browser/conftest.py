import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# The headless shell, drawing without a simulated GPU, costs about half the time of the whole browser.
PLAIN = ["--disable-gpu", "--disable-software-rasterizer"]
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("TRIPOD_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No browser: install Chromium, or set TRIPOD_BROWSER.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET + PLAIN)


@pytest.fixture(scope="session")
def sessions():
    """The site outlives the browser, where a process has other tests in between."""
    return {}


@pytest.fixture(scope="package")
def session(browser, site, sessions):
    if site not in sessions:
        sessions[site] = first_account(browser, site)
    return sessions[site]


def first_account(browser, site):
    """Its cookies. It is made through the link that `tripod start` printed."""
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(site.first_account_link)
        page.get_by_label("Username").fill("planner")
        page.get_by_label("Password", exact=True).fill("a long password")
        page.get_by_label("Password again").fill("a long password")
        page.get_by_role("button", name="Create account").click()
        expect(page.get_by_role("link", name="Customer portal (invented example)")).to_be_visible()
        return context.storage_state()


@pytest.fixture
def open_page(browser, site, session):
    """Fails the test on any script error, breach of the content policy or request to another site."""
    contexts, faults = [], []

    def open_one(link=None, **options):
        """With a private link, as someone who has no account."""
        options = {"viewport": {"width": 1400, "height": 900}} | options
        context = browser.new_context(storage_state=None if link else session, base_url=site.address, **options)
        contexts.append(context)
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        context.on("weberror", lambda error: faults.append(error.error.stack))
        context.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
        context.on(
            "request",
            lambda request: request.url.startswith((site.address, "blob:", "data:")) or faults.append(request.url),
        )
        page = context.new_page()
        page.goto(link or "/")
        return page

    yield open_one
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(open_page):
    return open_page()

"""Times, in a real browser on a warm and idle site, the click on Optimise to the first point of the curve."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright

_QUIET_BROWSER = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.first_point", description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--clicks", type=int, default=7)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as data, sync_playwright() as playwright:
        command = [sys.executable, "-m", "planner", "start", "--port", "0", "--data", data]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as site:
            try:
                link = next(found[0] for line in site.stdout or () if (found := re.search(r"http\S+/join/\S+", line)))
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET_BROWSER)
                page = browser.new_page()
                _import(page, link, options.file)
                _click_and_wait(page)  # Lets the worker finish starting.
                times = [_click_and_wait(page) for _ in range(options.clicks)]
            finally:
                site.terminate()
    print(f"First point after {median(times):.2f} s (median of {len(times)}); at most {max(times):.2f} s.")


def _import(page: Page, link: str, file: Path) -> None:
    page.goto(link)
    for name, text in (("username", "benchmark"), ("password1", "a throwaway one"), ("password2", "a throwaway one")):
        page.fill(f"[name={name}]", text)
    page.get_by_role("button", name="Create account").click()
    page.set_input_files("[name=file]", file)
    page.wait_for_selector("#editor[data-ready]")


def _click_and_wait(page: Page) -> float:
    page.get_by_role("link", name="Optimise", exact=True).click()
    page.fill("[name=seconds]", "4")
    began = time.perf_counter()
    page.get_by_role("button", name="Optimise").click()
    page.wait_for_function("() => document.querySelector('.curve-plot .point')")
    took = time.perf_counter() - began
    page.wait_for_selector("#status[data-status=done]")
    return took


if __name__ == "__main__":
    main()

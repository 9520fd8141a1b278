"""A throwaway site, and a browser on it."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from playwright.sync_api import Page, sync_playwright

TRIPOD = [sys.executable, "-m", "planner"]
_QUIET_BROWSER = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@dataclass(frozen=True)
class Site:
    address: str
    data: str
    page: Page
    """Signed in."""
    token: str

    def import_file(self, file: Path) -> int:
        """Leaves the page in the editor, and returns the project's id."""
        self.page.goto(self.address)
        self.page.set_input_files("[name=file]", file)
        self.page.wait_for_selector("#editor[data-ready]")
        return int(self.page.url.split("/")[-2])

    def call(self, method: str, path: str, body: object = None, token: str = "") -> Any:
        headers = {"Authorization": f"Bearer {token or self.token}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        request = Request(f"{self.address}/api/v1/{path}", data, headers, method=method)
        with build_opener(ProxyHandler({})).open(request) as response:
            return json.load(response)


@contextmanager
def running_site() -> Iterator[Site]:
    with tempfile.TemporaryDirectory() as data, sync_playwright() as playwright:
        command = [*TRIPOD, "start", "--port", "0", "--data", data]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                link = next(found for line in process.stdout or () if (found := re.search(r"(http\S+)/join/\S+", line)))
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET_BROWSER)
                page = browser.new_page(viewport={"width": 1400, "height": 900})
                page.goto(link[0])
                for name in ("username", "password1", "password2"):
                    page.fill(f"[name={name}]", "benchmark" if name == "username" else "a throwaway one")
                page.get_by_role("button", name="Create account").click()
                token = subprocess.check_output([*TRIPOD, "token", "benchmark", "--data", data], text=True).strip()
                yield Site(link[1], data, page, token)
            finally:
                process.terminate()

"""Times, in a real browser on a warm and idle site, the editor and the run page of a large plan."""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from playwright.sync_api import Page

from benchmarks.plans import random_plan
from benchmarks.site import running_site
from benchmarks.tables import print_table
from optimizer import formats

REPEATS = 5
DRAWN = "() => document.querySelector('#editor[data-ready]') && document.querySelector('.gantt-plot').data"
FRAMES = """async (selector) => {
    const [scroller, times] = [document.querySelector(selector), []];
    for (let frame = 0; frame < 150; frame++) {
        scroller.scrollTop += 40;
        times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, i) => time - times[i]).sort((a, b) => a - b);
}"""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pages", description=__doc__)
    parser.add_argument("--tasks", type=int, default=2000)
    tasks = parser.parse_args().tasks
    with running_site() as site, tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "plan.json").write_bytes(formats.write(random_plan(tasks, 40), ".json"))
        site.import_file(file)
        page = site.page
        figures = {
            "The editor and its Gantt chart open": _median(lambda _: (page.reload(), page.wait_for_function(DRAWN))),
            "An edit shows its new dates": f"{median(_edit(page, 30 + 5 * turn) for turn in range(REPEATS)):.2f} s",
            "A frame, scrolling the table": _frames(page, "#tasks .tabulator-tableholder"),
            "A frame, scrolling the chart": _frames(page, ".gantt-scroll"),
        }
        print_table([f"{tasks:,} tasks", "Takes"], (figures | _run(page)).items())


def _median(action: Callable[[int], object]) -> str:
    def timed(turn: int) -> float:
        began = time.perf_counter()
        action(turn)
        return time.perf_counter() - began

    return f"{median(map(timed, range(REPEATS))):.2f} s"


def _edit(page: Page, days: int) -> float:
    row = page.locator("#tasks .tabulator-row").nth(1)
    before = row.locator("[tabulator-field=finish]").inner_text()
    row.locator("[tabulator-field=duration]").click()
    page.keyboard.type(str(days))
    page.wait_for_timeout(500)
    began = time.perf_counter()
    page.keyboard.press("Enter")
    page.wait_for_function(
        "(old) => document.querySelectorAll('#tasks .tabulator-cell[tabulator-field=finish]')[1].innerText !== old",
        arg=before,
    )
    return time.perf_counter() - began


def _frames(page: Page, selector: str) -> str:
    page.locator(selector).scroll_into_view_if_needed()
    times = page.evaluate(FRAMES, selector)
    return f"{median(times):.0f} ms; 95% under {times[int(0.95 * len(times))]:.0f} ms"


def _run(page: Page) -> dict[str, str]:
    sizes: list[int] = []
    page.get_by_role("link", name="Optimise", exact=True).click()
    page.on("response", lambda reply: sizes.append(len(reply.body())) if "/live/" in reply.url else None)
    began = time.perf_counter()
    page.get_by_role("button", name="Optimise").click()
    page.wait_for_function("() => document.querySelector('.curve-plot .point')")
    first_point = time.perf_counter() - began
    page.wait_for_selector("#status[data-status=done]", timeout=120_000)
    opening = _median(
        lambda _: (page.reload(), page.wait_for_function("() => document.querySelector('.gantt-plot').data"))
    )
    whole, *later = [size for size in sizes if size > 20_000]
    return {
        "From Optimise to the curve's first point": f"{first_point:.2f} s",
        "A finished run's page opens": opening,
        "A live answer: the first, then the median": f"{whole / 1000:,.0f} kB, {median(later) / 1000:,.0f} kB",
    }


if __name__ == "__main__":
    main()

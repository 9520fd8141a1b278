"""A tour of the site, with markup in every name: it must stay text, and every page must pass axe-core."""

import json
import re
from importlib import resources
from types import SimpleNamespace

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.sites import wait_for

MARKUP = """<b>Zq</b><img src=x>"'&amp; """
# Where the marker shows without its tag, the tag was read as markup, or escaped twice.
MISREAD = """() => {
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), found = [];
  while (texts.nextNode()) {
    const { data, parentNode } = texts.currentNode;
    if (parentNode.tagName !== "SCRIPT" && /(?<!<b>)Zq/.test(data)) found.push(parentNode.outerHTML);
  }
  for (const plot of document.querySelectorAll(".js-plotly-plot")) {
    if (JSON.stringify([plot.data, plot.layout]).includes("<b>Zq")) found.push(`chart in ${plot.closest("[id]").id}`);
  }
  return [...found, ...[...document.querySelectorAll("img[src=x]")].map((image) => image.parentNode.outerHTML)];
}"""
UNFOLD = "(which) => document.querySelectorAll(which).forEach((each) => (each.open = true))"
DRAWN = "() => [...document.querySelectorAll('.gantt:not([hidden]) .gantt-plot')].every((plot) => plot.data)"


def marked(value):
    if isinstance(value, dict):
        return {key: MARKUP + each if key in ("name", "notes") else marked(each) for key, each in value.items()}
    return [marked(each) for each in value] if isinstance(value, list) else value


@pytest.fixture(scope="module")
def tour(site, session, browser):
    """The address of each page for a user, and of each for a guest."""
    token = site.token("planner")
    with browser.new_context(storage_state=session, base_url=site.address) as context:
        csrf = next(cookie["value"] for cookie in context.cookies() if cookie["name"] == "tripod_csrf")

        def submit(address, **form):
            return context.request.post(address, form=form, headers={"X-CSRFToken": csrf})

        def call(path, method="POST", token=token, **options):
            headers = {"Authorization": f"Bearer {token}"}
            response = context.request.fetch(f"/api/v1/{path}", method=method, headers=headers, **options)
            assert response.ok, response.text()
            return response.json()

        def create(kind, example):
            document = marked(json.loads(resources.files("planner").joinpath(f"examples/{example}.json").read_bytes()))
            file = {"name": "a.json", "mimeType": "application/json", "buffer": json.dumps(document).encode()}
            return f"{kind}/{call(f'{kind}/', multipart={'file': file})['id']}/"

        homes = project, portfolio, operation = [
            create(*each)
            for each in (
                ("projects", "customer_portal"),
                ("portfolios", "software_house"),
                ("operations", "river_flood"),
            )
        ]
        runs = [call(f"{home}runs/", data={"seconds": 0.5})["id"] for home in (*homes, project)]
        panel = call(
            f"{project}panels/", data=marked({"name": "", "blind": False, "experts": [{"name": n} for n in "ABC"]})
        )
        question = panel["questions"][0]["id"]
        for number, expert in enumerate(panel["experts"], 1):
            answer = {"question": question, "value": [number, 5 * number, 9 * number], "reason": MARKUP}
            call("expert/answers/", "PUT", expert["token"], data=[answer])
        call(f"panels/{panel['id']}/close-round/", data={})
        submit(f"/questions/{panel['questions'][1]['id']}/", state="overruled", value="1 / 2 / 30", reason=MARKUP)
        desk = call(f"{operation}desks/", data={"name": MARKUP})
        call("desk/entries/", token=desk["token"], data={"key": "1", "action": "sign_in", "stay": 4, "name": MARKUP})
        wait_for(lambda: all(call(f"runs/{run}/", "GET")["status"] == "done" for run in runs))
        links = [re.search(r"/shared/\w+/", submit(f"/runs/{run}/share/").text())[0] for run in runs[:3]]
        submit(f"/runs/{runs[0]}/adopt/")
        submit(f"/{create('operations', 'river_flood')}delete/")
        submit("/account/tokens/", name=MARKUP)
        tasks = f"Name\tDuration\n{MARKUP}\t2\n".encode()
        file = {"name": "<b>tasks.csv", "mimeType": "text/csv", "buffer": tasks}
        preview = context.request.post("/projects/import/", multipart={"file": file}, headers={"X-CSRFToken": csrf}).url
        assert "/imports/" in preview
        invitation = re.search(r"/join/[\w-]+/", submit(f"/{project}share/invite/", role="1").text())[0]
    named = [
        *("", "portfolios/", "operations/", "deleted/", "account/", f"questions/{question}/"),
        *(project + tab for tab in ("", "optimise/", "results/", "panels/new/", "history/", "share/", "delete/")),
        *(project + tab for tab in ("imports/", "print/", "calendars/")),
        *(portfolio + tab for tab in ("", "results/")),
        *(operation + tab for tab in ("", "results/", "board/")),
        *(f"panels/{panel['id']}/{tab}" for tab in ("", "experts/", "weights/", "settings/", "apply/")),
        *(f"runs/{run}/" for run in runs[:3]),
        *(f"runs/{runs[3]}/compare/?with={runs[0]}", f"runs/{runs[2]}/card/"),
    ]
    return SimpleNamespace(
        named=[f"/{address}" for address in named]
        + [preview, panel["experts"][0]["link"], desk["link"], invitation, *links],
        plain=["/api/", "/sign-in/", "/forgot/"],
    )


def visit(page, address):
    assert page.goto(address).ok, address
    page.wait_for_function("() => !document.querySelector('#editor:not([data-ready]), #api-docs:not(:has(.opblock))')")
    page.wait_for_function(DRAWN)


def faults_that_axe_finds(page):
    # The tables behind the charts are all built alike, and long, so one stands for them.
    page.evaluate(UNFOLD, "details:not(.menu, .behind), #promise .behind")
    # Only colours differ in the dark.
    for scheme, rules in {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}.items():
        page.emulate_media(color_scheme=scheme)
        for fault in Axe().run(page, options={"resultTypes": ["violations"], **rules}).response["violations"]:
            if fault["impact"] in ("serious", "critical"):
                yield f"{scheme} {fault['id']}: {[node['target'] for node in fault['nodes'][:4]]}"


def misread_markup(page):
    page.evaluate(UNFOLD, "details")
    assert "<b>Zq</b>" in page.locator("main").text_content(), page.url
    return page.evaluate(MISREAD)


def test_every_page_keeps_markup_as_text_and_passes_axe_light_and_dark(page, tour):
    faults = []
    for address in tour.named + tour.plain:
        visit(page, address)
        if address not in tour.named[-2:]:  # These share the frame of the first shared result.
            faults += [f"{address} {fault}" for fault in faults_that_axe_finds(page)]
        if address in tour.named:
            faults += [f"{address} misreads {markup}" for markup in misread_markup(page)]
    assert not faults, "\n".join(faults)

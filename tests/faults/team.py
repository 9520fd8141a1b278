"""People at work on a real site while it suffers a fault."""

import json
import re
import threading
import time
from contextlib import contextmanager
from http.client import HTTPException
from importlib import resources
from itertools import count
from urllib.error import HTTPError

from optimizer.dispatch import Operation
from optimizer.portfolio import Portfolio
from tests.plans import crowded
from tests.servers import wait_for
from tests.sites import fetch

KINDS = ("projects", "portfolios", "operations")
SECONDS_TO_RESUME = 30


def flood():
    return Operation.from_dict(json.loads((resources.files("planner") / "examples/river_flood.json").read_text()))


def crowded_portfolio():
    """Too hard to be proven best, so a search uses all its time."""
    projects = [{"id": str(seed), "activities": crowded(12, seed).to_dict()["activities"]} for seed in range(8)]
    for number, project in enumerate(projects):
        project["activities"][-1]["income"] = 300 + 20 * number
    pools = [{"id": id, "unit_cost": 25} for id in "abc"]
    fields = {"horizon": 90, "discount_rate": 0.002, "resources": pools, "projects": projects}
    return Portfolio.from_dict(Portfolio.header() | fields)


def is_no_worse(result, earlier):
    if "cost" in result:  # A mean of simulations, of which the final answer gets more.
        return result["cost"] <= 1.1 * earlier["cost"]
    if entries := {"savings", "npvs"} & result.keys():
        return all(len(result[name]) >= len(earlier[name]) for name in entries)
    figure = "npv" if "npv" in result else "utility"
    return result[figure] >= earlier[figure] - 1e-9


class Team:
    """A manager with a problem of each kind and a plan to edit, and an expert."""

    def __init__(self, site):
        self.site, self._token, self._numbers = site, site.token("manager"), count(1)
        (self.browser,) = site.sign_in("manager")
        problems = zip(KINDS, (crowded(), crowded_portfolio(), flood()), strict=True)
        self._problems = {kind: site.upload(self._token, problem, kind) for kind, problem in problems}
        self._edited = site.upload(self._token, crowded(3))
        panel = self.call(f"projects/{self._problems['projects']}/panels/", {"experts": [{"name": "Eva"}]})
        self._expert = panel["experts"][0]["token"]
        self._questions = [question["id"] for question in site.call(self._expert, "expert/")["questions"]]
        self._edits, self._estimates, self.refusals = set(), {}, []

    def call(self, path, body=None):
        return self.site.call(self._token, path, body)

    def submit(self, kind="projects", seconds=12, **fields):
        return self.call(f"{kind}/{self._problems[kind]}/runs/", {"seconds": seconds, "threads": 1} | fields)["id"]

    def under_way(self, kinds=KINDS):
        """A run of each kind, as it is once it has stored an answer."""
        return [self.once(run, lambda now: now["result"]) for run in [self.submit(kind) for kind in kinds]]

    def once(self, run, condition):
        return wait_for(lambda: condition(now := self.call(f"runs/{run}/")) and now)

    def ended(self, run):
        return self.once(run, lambda now: now["status"] not in ("queued", "running"))

    def see_resume(self, runs):
        deadline = time.monotonic() + SECONDS_TO_RESUME
        for run in runs:
            self.site.wait_for_log(f"Run {run['id']} begins: {run['job']}, attempt 2")
        assert time.monotonic() < deadline

    def see_finish(self, runs):
        """Each from its best so far."""
        for before in runs:
            after = self.ended(before["id"])
            assert (after["status"], after["error"]) == ("done", "")
            assert after["progress"][: len(before["progress"])] == before["progress"]
            assert after["progress"][-1]["seconds"] > after["seconds"] / 2
            assert is_no_worse(after["result"], before["result"])

    @contextmanager
    def saving(self):
        """Edits and estimates are saved all the while, and some are before and after."""
        leaving = threading.Event()

        def keep_saving():
            while not leaving.wait(0.2):
                try:
                    self.save()
                except HTTPError as error:
                    self.refusals.append((error.code, error.read().decode()))
                except (OSError, HTTPException):  # The site is gone.
                    return

        self.refusals = []
        self.save()
        (thread := threading.Thread(target=keep_saving)).start()
        try:
            yield
        finally:
            leaving.set()
            thread.join()

    def save(self):
        """Adds to a task's notes and answers a question, and remembers what the site said that it had saved."""
        number, page = next(self._numbers), self._editor()
        first = page["sheet"]["tasks"][0]
        first["notes"] = f"{first.get('notes', '')} {number}"
        edit = {"revision": page["revision"], "sheet": page["sheet"]}
        fetch(f"{self.site.address}/projects/{self._edited}/sheet/", edit, self.browser)
        self._edits.add(number)
        question = self._questions[number % len(self._questions)]
        self.site.call(self._expert, "expert/answers/", [{"question": question, "value": [number] * 3}], method="PUT")
        self._estimates[question] = number

    def refusal_of_a_large_plan(self):
        try:
            self.site.upload(self._token, crowded(2000))
        except HTTPError as error:
            return error.read().decode()

    def check_that_nothing_is_lost(self):
        """A request that got no reply may have been saved too."""
        assert self._edits <= set(map(int, self._editor()["sheet"]["tasks"][0].get("notes", "").split()))
        stored = {each["id"]: each["answer"] for each in self.site.call(self._expert, "expert/")["questions"]}
        assert all(stored[question]["value"][1] >= number for question, number in self._estimates.items())
        self.save()

    def _editor(self):
        page = fetch(f"{self.site.address}/projects/{self._edited}/", headers=self.browser)
        return json.loads(re.search(r'<script id="data" type="application/json">(.*?)</script>', page)[1])

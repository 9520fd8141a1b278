"""Checks a result against its plan with plain loops, sharing no scheduling code with the search."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from optimizer.fuzzy.numbers import Triangle, cautious
from optimizer.scheduling.clock import Clock
from optimizer.scheduling.plan import Mode, Plan
from optimizer.scheduling.result import Placement, Result

_TOLERANCE = 1e-6


class VerificationError(AssertionError):
    """A result breaks its plan's rules. That is a fault in Tripod, never in the input."""


def verify_placements(plan: Plan, rows: Sequence[Placement], *, ignore_resources: bool = False) -> set[str]:
    """Returns the activities that miss their deadlines."""
    check = _Check(plan)
    ids = sorted(row.id for row in rows)
    require(ids == sorted(task.id for task in plan.outline.tasks), "the tasks are not each listed once")
    for row in rows:
        check.place(row)
    check.links()
    if not ignore_resources:
        check.resources()
        for row in rows:
            check.pins(row)
    return check.missed_deadlines()


def verify(plan: Plan, result: Result, *, ignore_resources: bool = False) -> None:
    missed = verify_placements(plan, result.activities, ignore_resources=ignore_resources)
    makespan = max(row.finish for row in result.activities)
    require(math.isclose(makespan, result.makespan), f"the makespan is {makespan}, not {result.makespan}")
    require(result.lower_bound <= makespan + _TOLERANCE, "the lower bound exceeds the makespan")
    require(missed == set(result.missed_deadlines), f"the missed deadlines are {sorted(missed)}")


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise VerificationError(fault)


class _Check:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.clock = plan, Clock(plan)
        self.days_off = {resource.id: self.clock.days_off(resource) for resource in plan.resources}
        self.moments: dict[str, dict[str, int]] = {"S": {}, "F": {}}
        self.load_changes: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
        self.spending: dict[str, list[float]] = defaultdict(list)

    def place(self, row: Placement) -> None:
        modes = self.plan.outline.by_id[row.id].modes
        require(1 <= row.mode <= len(modes), f"{row.id} has no mode {row.mode}")
        start, finish = round(row.start * self.clock.per_day), round(row.finish * self.clock.per_day)
        require(start >= 0 and math.isclose(start, row.start * self.clock.per_day), f"{row.id} starts off the clock")
        require(self._work(row.id, modes[row.mode - 1], start) == finish, f"{row.id} does not finish at {row.finish}")
        for activity in self.plan.outline.lineage(row.id):
            self.moments["S"][activity.id] = min(start, self.moments["S"].get(activity.id, start))
            self.moments["F"][activity.id] = max(finish, self.moments["F"].get(activity.id, finish))

    def _work(self, id: str, mode: Mode, start: int) -> int:
        """Books a task's resources, and returns its finish."""
        goal = self.plan.goal
        duration = cautious(mode.duration, goal.alpha, goal.risk)
        uses = {resource: cautious(use, goal.alpha, goal.risk) for resource, use in mode.uses.items()}
        away = {day for resource, use in uses.items() if use.high > 0 for day in self.days_off[resource]}
        planned = self.clock.steps(duration.mean)
        require(not planned or start // self.clock.per_day not in away, f"{id} starts on a day off")
        for resource, use in uses.items():
            self.spending[resource].append(use.mean)
            phases = [(planned, use.mean)]
            if goal.reserve and isinstance(mode.duration, Triangle):
                phases = list(zip(map(self.clock.steps, duration), use, strict=True))
            now, done = start, 0
            for until, amount in phases:
                for begin, end in self._worked(now, until - done, away):
                    self.load_changes[resource][begin].append(amount)
                    self.load_changes[resource][end].append(-amount)
                    now = end
                done = until
        return max((end for _, end in self._worked(start, planned, away)), default=start)

    def _worked(self, now: int, steps: int, away: set[int]) -> Iterator[tuple[int, int]]:
        while steps:
            day = now // self.clock.per_day
            evening = (day + 1) * self.clock.per_day if away else now + steps
            if day not in away:
                stint = min(steps, evening - now)
                yield now, now + stint
                steps -= stint
            now = evening

    def links(self) -> None:
        for activity in self.plan.activities:
            release = self.clock.first_step_from(activity.not_before or 0)
            require(self.moments["S"][activity.id] >= release, f"{activity.id} starts before it may")
            for link in activity.after:
                earliest = self.moments[link.type[0]][link.id] + self.clock.steps(link.lag)
                kept = self.moments[link.type[1]][activity.id] >= earliest
                require(kept, f"{activity.id} breaks its {link.type} link from {link.id}")

    def pins(self, row: Placement) -> None:
        task = self.plan.outline.by_id[row.id]
        require(not task.pinned_mode or row.mode == (task.mode or 1), f"{row.id} has left its pinned mode")
        if task.pinned_start is not None:
            require(
                self.moments["S"][row.id] == self.clock.first_step_from(task.pinned_start), f"{row.id} has left its pin"
            )

    def resources(self) -> None:
        for resource in self.plan.resources:
            if not resource.renewable:
                spent = math.fsum(self.spending[resource.id])
                require(_within(spent, resource.capacity), f"{resource.id} is overspent")
            elif resource.level:
                changes, capacities = self.load_changes[resource.id], dict(self.clock.capacities(resource))
                load = capacity = 0.0
                for step in sorted(changes.keys() | capacities.keys()):
                    load, capacity = math.fsum([load, *changes[step]]), capacities.get(step, capacity)
                    require(_within(load, capacity), f"{resource.id} carries {load} of {capacity} at step {step}")

    def missed_deadlines(self) -> set[str]:
        return {
            activity.id
            for activity in self.plan.activities
            if activity.deadline is not None
            and self.moments["F"][activity.id] > self.clock.last_step_by(activity.deadline)
        }


def _within(amount: float, capacity: float) -> bool:
    return amount <= capacity * (1 + 1e-12) + _TOLERANCE

"""Free capacity over time, for trying single tasks in other places."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from optimizer.scheduling.network import Network
from optimizer.scheduling.work import TOLERANCE, Hold, Work


class Shortage(NamedTuple):
    hold: Hold
    begin: int
    end: float
    """The steps in which there is too little. The end is infinite if there never is enough again."""


class Profile:
    """Of the levelled resources, with some work booked on them."""

    def __init__(self, network: Network, works: Iterable[Work] = (), starts: Iterable[int] = ()) -> None:
        levels = {n: network.clock.capacities(each) for n, each in enumerate(network.plan.resources) if each.level}
        self._steps = {resource: [step for step, _ in rows] for resource, rows in levels.items()}
        self._free = {resource: [free for _, free in rows] for resource, rows in levels.items()}
        self._horizon = network.clock.horizon
        for work, start in zip(works, starts, strict=False):
            self.book(work, start)

    def first_fit(self, work: Work, start: int, until: float = math.inf) -> tuple[int, Shortage | None]:
        """The first start from one on at which work fits, and the last shortage before it. It gives up at `until`."""
        last = None
        while start < min(until, self._horizon):
            if not (
                shortage := next(filter(None, (self.shortage(work, hold, start) for hold in self.holds(work))), None)
            ):
                break
            worked = work.pauses.worked_before(int(min(shortage.end, self._horizon * 4)))
            last, start = shortage, work.pauses.step_of(worked - shortage.hold.begin)
        return start, last

    def book(self, work: Work, start: int, sign: int = 1) -> None:
        for hold in self.holds(work):
            free = self._free[hold.resource]
            for begin, end in work.stretches(start, hold.begin, hold.end):
                for row in range(self._split(hold.resource, begin), self._split(hold.resource, end)):
                    free[row] -= sign * hold.amount

    @contextmanager
    def without(self, work: Work, start: int) -> Iterator[None]:
        self.book(work, start, -1)
        yield
        self.book(work, start)

    def holds(self, work: Work) -> list[Hold]:
        return [hold for hold in work.holds if hold.resource in self._steps]

    def shortage(self, work: Work, hold: Hold, start: int, extra: int = 0) -> Shortage | None:
        """The first that a hold would meet, were it `extra` worked steps longer."""
        steps, free = self._steps[hold.resource], self._free[hold.resource]
        for begin, end in work.stretches(start, hold.begin, hold.end + extra):
            row = bisect_right(steps, begin) - 1
            while row < len(steps) and steps[row] < end:
                if free[row] < hold.amount - TOLERANCE:
                    return Shortage(hold, max(begin, steps[row]), steps[row + 1] if row + 1 < len(steps) else math.inf)
                row += 1
        return None

    def _split(self, resource: int, step: int) -> int:
        steps, free = self._steps[resource], self._free[resource]
        row = bisect_right(steps, step)
        if steps[row - 1] == step:
            return row - 1
        steps.insert(row, step)
        free.insert(row, free[row - 1])
        return row

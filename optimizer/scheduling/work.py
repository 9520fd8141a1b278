"""A mode in steps of the clock: how long it takes, what it holds and when it pauses."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from optimizer.fuzzy.numbers import Triangle, cautious
from optimizer.scheduling.clock import Clock
from optimizer.scheduling.plan import Mode, Plan


class Pauses:
    """The stretches of the clock in which a piece of work rests. The steps outside them are *worked*."""

    def __init__(self, spans: Iterable[tuple[int, int]] = ()) -> None:
        self.spans: list[tuple[int, int]] = []
        for begin, end in sorted(spans):
            if self.spans and self.spans[-1][1] == begin:
                begin = self.spans.pop()[0]
            self.spans.append((begin, end))
        self.rested = [0]
        """The steps of rest before each span, then in all."""
        for begin, end in self.spans:
            self.rested.append(self.rested[-1] + end - begin)
        self.worked = [begin - rested for (begin, _), rested in zip(self.spans, self.rested, strict=False)]
        """The worked steps before each span."""

    def worked_before(self, step: int) -> int:
        passed = bisect_left(self.spans, (step, step))
        if passed and step < self.spans[passed - 1][1]:
            return self.worked[passed - 1]
        return step - self.rested[passed]

    def step_of(self, worked: int) -> int:
        """Where on the clock a worked step lies."""
        return worked + self.rested[bisect_right(self.worked, worked)]

    def stretches(self, begin: int, end: int) -> Iterator[tuple[int, int]]:
        """The unbroken spans of the clock that a range of worked steps covers."""
        passed = bisect_right(self.worked, begin)
        while begin < end:
            until = min(end, self.worked[passed]) if passed < len(self.worked) else end
            yield begin + self.rested[passed], until + self.rested[passed]
            begin, passed = until, passed + 1


class Hold(NamedTuple):
    """An amount of a renewable resource, held between two worked steps counted from the start."""

    resource: int
    begin: int
    end: int
    amount: float


@dataclass(frozen=True)
class Work:
    steps: int
    pauses: Pauses
    holds: tuple[Hold, ...] = ()
    spends: tuple[tuple[int, float], ...] = ()
    """The amount used up of each non-renewable resource."""

    @property
    def reach(self) -> int:
        """The worked steps until it has let go of everything, which under reserve is after its finish."""
        return max([self.steps, *(hold.end for hold in self.holds)])

    def earliest_start(self, start_from: int, finish_from: int) -> int:
        if not self.pauses.spans:
            return max(start_from, finish_from - self.steps)
        last_worked = self.pauses.worked_before(finish_from - 1)
        return self.pauses.step_of(max(self.pauses.worked_before(start_from), last_worked - self.steps + 1))

    def finish(self, start: int) -> int:
        if not self.pauses.spans:
            return start + self.steps
        return self.pauses.step_of(self.pauses.worked_before(start) + self.steps - 1) + 1

    def stretches(self, start: int, begin: int, end: int) -> Iterator[tuple[int, int]]:
        first = self.pauses.worked_before(start)
        return self.pauses.stretches(first + begin, first + end)


NO_WORK = Work(0, Pauses())


class WorkBuilder:
    """Applies a plan's clock and level of caution to its modes."""

    def __init__(self, plan: Plan, clock: Clock) -> None:
        self._plan, self._clock = plan, clock
        self._positions = {resource.id: position for position, resource in enumerate(plan.resources)}
        self._days_off = [clock.days_off(resource) for resource in plan.resources]
        self._pauses = {frozenset[int](): NO_WORK.pauses}

    def build(self, mode: Mode) -> Work:
        goal = self._plan.goal
        duration = cautious(mode.duration, goal.alpha, goal.risk)
        steps = self._clock.steps(duration.mean)
        uses = {self._positions[id]: cautious(use, goal.alpha, goal.risk) for id, use in mode.uses.items()}
        uses = {resource: use for resource, use in uses.items() if use.high > 0}
        reserved = goal.reserve and isinstance(mode.duration, Triangle)
        ends = [self._clock.steps(days) for days in duration] if reserved else [steps]
        holds, spends = [], []
        for resource, use in uses.items():
            if not self._plan.resources[resource].renewable:
                spends.append((resource, use.mean))
                continue
            phases = zip([0, *ends], ends, use if reserved else [use.mean], strict=False)
            holds += [Hold(resource, begin, end, amount) for begin, end, amount in phases if begin < end and amount]
        return Work(steps, self._pauses_for(uses if steps else ()), tuple(holds), tuple(spends))

    def _pauses_for(self, resources: Iterable[int]) -> Pauses:
        away = frozenset(resource for resource in resources if self._days_off[resource])
        if away not in self._pauses:
            days = {day for resource in away for day in self._days_off[resource]}
            self._pauses[away] = Pauses((day * self._clock.per_day, (day + 1) * self._clock.per_day) for day in days)
        return self._pauses[away]

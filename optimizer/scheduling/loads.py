"""What a schedule asks of each resource, beside what there is."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from optimizer.scheduling.pauses import NO_PAUSES, Pauses
from optimizer.scheduling.plan import Resource
from optimizer.scheduling.schedule import Schedule
from optimizer.scheduling.work import TOLERANCE


class Level(NamedTuple):
    """A span of steps in which neither a resource's load nor its capacity changes."""

    begin: int
    end: int
    load: float
    capacity: float

    @property
    def overloaded(self) -> bool:
        return self.load > self.capacity + TOLERANCE


@dataclass(frozen=True)
class Load:
    resource: Resource
    levels: list[Level]
    """From step 0 to the end of the work. Empty for a non-renewable resource."""
    spent: float
    rests: Pauses = NO_PAUSES
    """Of its calendar. One overload runs on across them."""

    @property
    def overloads(self) -> list[tuple[int, int]]:
        spans: list[tuple[int, int]] = []
        for level in self.levels:
            if level.overloaded:
                goes_on = spans and self.rests.worked_before(spans[-1][1]) == self.rests.worked_before(level.begin)
                begin = spans.pop()[0] if goes_on else level.begin
                spans.append((begin, level.end))
        return spans

    @property
    def overspent(self) -> bool:
        return self.spent > self.resource.capacity + TOLERANCE

    @property
    def peak(self) -> float:
        return max((level.load for level in self.levels), default=0)


def loads_of(schedule: Schedule) -> list[Load]:
    """One for each of the plan's resources, in order."""
    resources = schedule.network.plan.resources
    changes: list[defaultdict[int, float]] = [defaultdict(float) for _ in resources]
    spent = [0.0] * len(resources)
    for work, start in zip(schedule.works, schedule.starts, strict=False):
        for hold in work.holds:
            for begin, end in work.stretches(start, hold.begin, hold.end):
                changes[hold.resource][begin] += hold.amount
                changes[hold.resource][end] -= hold.amount
        for resource, amount in work.spends:
            spent[resource] += amount
    clock, calendars = schedule.network.clock, schedule.network.plan.calendars_in_use
    return [
        Load(each, _levels(schedule, each, change), total, clock.pauses_of({each.calendar}.intersection(calendars)))
        if each.renewable
        else Load(each, [], total)
        for each, change, total in zip(resources, changes, spent, strict=True)
    ]


def _levels(schedule: Schedule, resource: Resource, changes: defaultdict[int, float]) -> list[Level]:
    last = max([schedule.makespan, *changes])
    capacities = {step: level for step, level in schedule.network.clock.capacities(resource) if step < last}
    levels, load, capacity = [], 0.0, 0.0
    for begin, end in pairwise(sorted({last, *changes, *capacities})):
        load, capacity = load + changes[begin], capacities.get(begin, capacity)
        levels.append(Level(begin, end, round(load, 9) + 0.0, capacity))
    return levels


def overloaded_tasks(schedule: Schedule, loads: list[Load]) -> dict[int, list[tuple[int, int, Resource]]]:
    """For each task that is part of an overload, when and of what."""
    overloads = [load.overloads for load in loads]
    found = defaultdict(list)
    for task, work in enumerate(schedule.works):
        for hold in work.holds:
            for begin, end in work.stretches(schedule.starts[task], hold.begin, hold.end):
                for first, last in overloads[hold.resource]:
                    if first < end and begin < last:
                        found[task].append((max(begin, first), min(end, last), loads[hold.resource].resource))
    return dict(found)

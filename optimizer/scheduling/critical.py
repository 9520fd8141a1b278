"""The tasks that set the finish."""

from collections import defaultdict
from collections.abc import Iterator

from optimizer.scheduling.network import Role
from optimizer.scheduling.schedule import Schedule


def critical_tasks(schedule: Schedule) -> set[int]:
    """Walks back from the finish, along links with no slack and to whoever held a resource that was waited for."""
    releasers = defaultdict(list)
    for task, work in enumerate(schedule.works):
        for hold in work.holds:
            for _, end in work.stretches(schedule.starts[task], hold.begin, hold.end):
                releasers[hold.resource, end].append(task)
    waiting = [node for node, finish in enumerate(schedule.finishes) if finish == schedule.makespan]
    critical = set(waiting)
    while waiting:
        found = set(_drivers(schedule, waiting.pop(), releasers)) - critical
        critical |= found
        waiting += found
    return {
        node
        for node in critical
        if schedule.network.nodes[node].role is Role.TASK and not schedule.network.nodes[node].activity.is_finished
    }


def _drivers(schedule: Schedule, position: int, releasers: dict[tuple[int, int], list[int]]) -> Iterator[int]:
    node, start = schedule.network.nodes[position], schedule.starts[position]
    work = schedule.works[position] if node.role is Role.TASK else node.modes[0]
    for edge in node.edges:
        moment = edge.limit(schedule.starts, schedule.finishes)
        before = min(moment, 0) - work.steps
        if start == (work.earliest_start(before, moment) if edge.to_finish else work.earliest_start(moment, before)):
            yield edge.source
    if work.earliest_start(*node.limits(schedule.starts, schedule.finishes)) == start:
        return
    for hold in work.holds:
        # If the work was resting just before, the resource came free during that rest.
        worked = work.pauses.worked_before(start) + hold.begin
        for step in range(work.pauses.step_of(worked - 1) + 1, work.pauses.step_of(worked) + 1):
            yield from releasers.get((hold.resource, step), ())

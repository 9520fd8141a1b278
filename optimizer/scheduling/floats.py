"""Float that respects resources."""

from optimizer.scheduling.network import Role
from optimizer.scheduling.profile import Profile
from optimizer.scheduling.schedule import Schedule


def floats_of(schedule: Schedule) -> list[int]:
    """The steps by which each task can slip without moving the finish, passing a deadline or overloading anyone.

    From the last to the first, each task slides on until something stops it. Tasks in a row share their float.
    """
    network, profile = schedule.network, Profile(schedule)
    ends = [
        min(schedule.makespan, max(finish, schedule.makespan if node.deadline is None else node.deadline))
        for node, finish in zip(network.nodes, schedule.finishes, strict=True)
    ]
    latest = (list(ends), ends)
    floats = [0] * len(network.nodes)
    for position in reversed(network.in_order_of(schedule.finishes)):
        node, work, start = network.nodes[position], schedule.work_of(position), schedule.starts[position]
        pauses, first = work.pauses, work.pauses.worked_before(start)
        last = min(pauses.worked_before(latest[0][position] + 1) - 1, pauses.worked_before(ends[position]) - work.steps)
        slip = 0 if node.is_pinned else max(0, last - first)
        if slip:
            profile.book(work, start, -1)
            for hold in profile.holds(work):
                if shortage := profile.shortage(work, hold, start, slip):
                    slip = max(0, pauses.worked_before(shortage.begin) - first - hold.end)
            profile.book(work, pauses.step_of(first + slip))
        floats[position] = pauses.step_of(first + slip) - start
        moments = start + floats[position], work.finish(start + floats[position])
        for edge in node.edges:
            if node.role is not Role.FIRST_START or schedule.starts[edge.source] == start:
                limits = latest[edge.from_finish]
                limits[edge.source] = min(limits[edge.source], moments[edge.to_finish] - edge.lag)
    return floats[: len(network.tasks)]

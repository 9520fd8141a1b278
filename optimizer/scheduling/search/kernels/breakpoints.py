"""Free capacity as the steps at which it changes: any plan, at a cost that ignores the fineness of the clock."""

from optimizer.compiled.jit import inline
from optimizer.scheduling.search.kernels.data import FOREVER, Bench, Direction, Integers, Problem
from optimizer.scheduling.search.kernels.pauses import pauses_of, rows_up_to, step_of, stretch, worked_before

STEP, FREE = range(2)
RESOURCE, BEGIN, END, AMOUNT = range(4)


@inline
def clear(problem: Problem, direction: Direction, bench: Bench) -> None:
    for resource in range(len(bench.breakpoint_end)):
        end = bench.breakpoint_from[resource]
        for row in range(direction.capacity_from[resource], direction.capacity_from[resource + 1]):
            bench.breakpoints[end, STEP] = direction.capacities[row, STEP]
            bench.breakpoints[end, FREE] = direction.capacities[row, FREE]
            end += 1
        bench.breakpoint_end[resource] = end


@inline
def find(
    problem: Problem, direction: Direction, bench: Bench, mode: int, origin: int, start_from: int, finish_from: int
) -> tuple[int, int, bool]:
    """The earliest start and finish at which a mode fits. If it never does, those that its links allow."""
    duration = problem.duration[mode]
    pauses = pauses_of(direction, mode)
    allowed = max(worked_before(pauses, start_from), worked_before(pauses, finish_from - 1) - duration + 1)
    holds = direction.holds[direction.hold_from[mode] : direction.hold_from[mode + 1]]
    start, hold, satisfied = allowed, 0, 0
    while satisfied < len(holds) and start < FOREVER:
        later = _first_room(bench, pauses, holds[hold], start)
        satisfied = satisfied + 1 if later == start else 1
        start, hold = later, hold + 1 if hold + 1 < len(holds) else 0
    fits = start < FOREVER
    start = start if fits else allowed
    return step_of(pauses, start), step_of(pauses, start + duration - 1) + 1, fits


@inline
def book(problem: Problem, direction: Direction, bench: Bench, mode: int, origin: int, start: int) -> None:
    pauses = pauses_of(direction, mode)
    worked = worked_before(pauses, start)
    for hold in range(direction.hold_from[mode], direction.hold_from[mode + 1]):
        resource = direction.holds[hold, RESOURCE]
        begin, end = worked + direction.holds[hold, BEGIN], worked + direction.holds[hold, END]
        while begin < end:
            first, last = stretch(pauses, begin, end)
            first_row = _split(bench, resource, first)
            for row in range(first_row, _split(bench, resource, last)):
                bench.breakpoints[row, FREE] -= direction.holds[hold, AMOUNT]
            begin += last - first


@inline
def _first_room(bench: Bench, pauses: Integers, hold: Integers, start: int) -> int:
    """The first start from `start` on, in worked steps, at which one hold fits."""
    profile = bench.breakpoints[bench.breakpoint_from[hold[RESOURCE]] : bench.breakpoint_end[hold[RESOURCE]]]
    begin = start + hold[BEGIN]
    row = rows_up_to(profile, STEP, step_of(pauses, begin)) - 1
    while begin < start + hold[END]:
        first, last = stretch(pauses, begin, start + hold[END])
        begin += last - first
        while row + 1 < len(profile) and profile[row + 1, STEP] <= first:
            row += 1
        while profile[row, FREE] >= hold[AMOUNT] and row + 1 < len(profile) and profile[row + 1, STEP] < last:
            row += 1
        if profile[row, FREE] < hold[AMOUNT]:
            while row < len(profile) and profile[row, FREE] < hold[AMOUNT]:
                row += 1
            if row == len(profile):
                return FOREVER
            begin = worked_before(pauses, profile[row, STEP])
            start = begin - hold[BEGIN]
    return start


@inline
def _split(bench: Bench, resource: int, step: int) -> int:
    """The row of the breakpoint at a step, which is added if need be."""
    rows, end = bench.breakpoints, int(bench.breakpoint_end[resource])
    # Lists run roughly in order of time, so the place is near the end.
    row = end - 1
    while rows[row, STEP] > step:
        row -= 1
    if rows[row, STEP] == step:
        return row
    for later in range(end, row, -1):
        rows[later, STEP], rows[later, FREE] = rows[later - 1, STEP], rows[later - 1, FREE]
    rows[row + 1, STEP] = step
    bench.breakpoint_end[resource] = end + 1
    return row + 1

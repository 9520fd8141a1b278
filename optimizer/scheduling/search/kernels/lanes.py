"""Free capacity as one byte for each resource and step: the fast path for plain plans with short tasks."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from optimizer.compiled.jit import inline
from optimizer.scheduling.search.kernels.data import Bench, Direction, Problem
from optimizer.scheduling.search.kernels.vectors import WIDTH, at_least, subtract

LONGEST_TASK = WIDTH // 2


@inline
def clear(problem: Problem, direction: Direction, bench: Bench) -> None:
    for resource in range(len(problem.lane_capacity)):
        lane, capacity = bench.lanes[resource], problem.lane_capacity[resource]
        for step in range(bench.lanes_used[0]):
            lane[step] = capacity
    bench.lanes_used[0] = 0


@inline
def find(
    problem: Problem, direction: Direction, bench: Bench, mode: int, origin: int, start_from: int, finish_from: int
) -> tuple[int, int, bool]:
    """The earliest start and finish at which a mode fits, and whether it does."""
    duration = problem.duration[mode]
    step = max(start_from, finish_from - duration) - origin
    while duration:
        room = ~np.uint64(0)
        for resource in range(len(problem.lane_capacity)):
            room &= at_least(bench.lanes, resource, step, problem.lane_demand[mode, resource])
        # Keep the bits that begin a run as long as the task. Each round at most doubles the length checked.
        checked = 1
        for _ in range(5):
            shift = min(checked, duration - checked)
            room &= room >> np.uint64(shift)
            checked += shift
        if room:
            step += np.int64(trailing_zeros(room))
            break
        step += WIDTH - duration + 1
    return origin + step, origin + step + duration, True


@inline
def book(problem: Problem, direction: Direction, bench: Bench, mode: int, origin: int, start: int) -> None:
    duration = problem.duration[mode]
    for resource in range(len(problem.lane_capacity)):
        subtract(bench.lanes, resource, start - origin, duration, problem.lane_demand[mode, resource])
    bench.lanes_used[0] = max(bench.lanes_used[0], start - origin + duration)

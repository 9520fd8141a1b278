"""The serial scheme: takes the nodes in the chromosome's order, and starts each as early as it fits."""

from collections.abc import Callable

import numpy as np

from optimizer.scheduling.search.kernels import breakpoints, lanes, modes
from optimizer.scheduling.search.kernels.chance import uniform
from optimizer.scheduling.search.kernels.data import FOREVER, INFEASIBLE, Bench, Direction, Problem
from optimizer.scheduling.search.kernels.jit import inline, kernel

Scheme = Callable[[Problem, Direction, Bench, int, float], tuple[int, int]]


@inline
def _limits(direction: Direction, bench: Bench, node: int, origin: int) -> tuple[int, int]:
    """The earliest start and the earliest finish that a node's release and edges allow."""
    first, middle, last = (
        direction.edge_from[2 * node],
        direction.edge_from[2 * node + 1],
        direction.edge_from[2 * node + 2],
    )
    start, finish = max(origin, direction.release[node]), origin
    if direction.takes_first[node]:
        start = FOREVER
        for edge in range(first, middle):
            start = min(start, bench.events[direction.edge_event[edge]])
        return start, finish
    while first < middle:
        start = max(start, bench.events[direction.edge_event[first]] + direction.edge_lag[first])
        first += 1
    while middle < last:
        finish = max(finish, bench.events[direction.edge_event[middle]] + direction.edge_lag[middle])
        middle += 1
    return start, finish


def _scheme_on(
    clear: Callable[..., None], find: Callable[..., tuple[int, int, bool]], book: Callable[..., None]
) -> Scheme:
    """Compiles the scheme for one way of keeping free capacity."""

    @kernel
    def scheme(problem: Problem, direction: Direction, bench: Bench, origin: int, freedom: float) -> tuple[int, int]:
        clear(problem, direction, bench)
        end, stranded = origin, 0
        for node in bench.order:
            start_from, finish_from = _limits(direction, bench, node, origin)
            start, finish, fits = find(problem, direction, bench, bench.modes[node], origin, start_from, finish_from)
            if freedom and uniform(bench.random) < freedom:
                for other in range(problem.mode_from[node], problem.mode_from[node + 1]):
                    mode = bench.modes[node]
                    if other == mode or modes.overspend_if(problem, bench, mode, other):
                        continue
                    option = find(problem, direction, bench, other, origin, start_from, finish_from)
                    cheaper = modes.price(problem, bench, other) < modes.price(problem, bench, mode)
                    if option[2] and (not fits or option[1] < finish + cheaper):
                        modes.switch(problem, bench, node, other)
                        start, finish, fits = option
            if fits:
                book(problem, direction, bench, bench.modes[node], origin, start)
            else:
                stranded += 1
            bench.events[2 * node], bench.events[2 * node + 1] = start, finish
            end = max(end, finish)
        bench.passes[0] += 1
        return end, stranded

    return scheme


_on_lanes = _scheme_on(lanes.clear, lanes.find, lanes.book)
_on_breakpoints = _scheme_on(breakpoints.clear, breakpoints.find, breakpoints.book)


@kernel
def _build(problem: Problem, direction: Direction, bench: Bench, origin: int, freedom: float) -> tuple[int, int]:
    if problem.fits_lanes:
        return _on_lanes(problem, direction, bench, origin, freedom)
    return _on_breakpoints(problem, direction, bench, origin, freedom)


@kernel
def forward(problem: Problem, bench: Bench, freedom: float) -> tuple[float, int]:
    """Builds a schedule, and returns its cost and makespan.

    With chance `freedom`, a task switches to a mode that finishes sooner, or as soon and for less.
    The cost ranks broken limits first, then the total of steps late, then the makespan.
    """
    makespan, stranded = _build(problem, problem.forward, bench, int(np.int64(0)), freedom)
    modes.tally(problem, bench)
    broken = stranded + modes.overspend(problem, bench)
    if broken:
        return INFEASIBLE * (1 + broken), makespan
    late = 0
    for node in problem.dated:
        late += max(0, bench.events[2 * node + 1] - problem.deadline[node])
    return late * problem.lateness_weight + makespan, makespan


@kernel
def backward(problem: Problem, bench: Bench, makespan: int, freedom: float) -> None:
    """Packs the work against a finish and its deadlines.

    It only suggests an order for the next forward pass, so it may overrun the project's start.
    """
    _build(problem, problem.backward, bench, -makespan, freedom)

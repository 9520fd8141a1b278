"""The published algorithm's lists, and how they become a schedule."""

import math

import numpy as np

from optimizer.compiled.chance import uniform
from optimizer.compiled.jit import entry, inline, signed
from optimizer.portfolio.search.kernels import stock as limits
from optimizer.portfolio.search.kernels.data import Market, Stock
from optimizer.scheduling.search.balancing.data import Books
from optimizer.scheduling.search.kernels import serial
from optimizer.scheduling.search.kernels.data import Bench, Indices, Problem, Reals


@entry
def draw_lists(problem: Problem, market: Market, bench: Bench, weights: Reals, times: Reals) -> None:
    """Sorting by `times` gives lists drawn from the eligible nodes by weight: each rings an exponential clock."""
    for node in market.members:
        eligible = 0.0
        for edge in range(problem.forward.edge_from[2 * node], problem.forward.edge_from[2 * node + 2]):
            eligible = max(eligible, times[problem.forward.edge_event[edge] >> 1])
        times[node] = eligible + 1e-9 - math.log(1 - uniform(bench.random)) / weights[node]


@entry
def repair(problem: Problem, market: Market, times: Reals) -> None:
    """Moves each node that a crossover has put before one of its sources to just after it."""
    for node in market.members:
        for edge in range(problem.forward.edge_from[2 * node], problem.forward.edge_from[2 * node + 2]):
            times[node] = max(times[node], times[problem.forward.edge_event[edge] >> 1] + 1e-6)


@entry
def decode(
    problem: Problem, books: Books, market: Market, stock: Stock, bench: Bench, nodes: Indices, pull: Reals
) -> int:
    """Schedules the nodes, which are in order of priority. Returns how many do not fit in the horizon."""
    waiting, left, placed = bench.spare_order, len(nodes), 0
    for place, node in enumerate(nodes):
        waiting[place] = node
        bench.keys[node] = problem.forward.edge_from[2 * node + 2] - problem.forward.edge_from[2 * node]
    for now in range(market.horizon + 1):
        still = 0
        for node in waiting[:left]:
            start = -1 if bench.keys[node] else _start_by(problem, books, market, stock, bench, node, now)
            if start < 0:
                waiting[still], still = node, still + 1
                continue
            _move(problem, books, market, stock, bench, node, start, 1)
            bench.order[placed], placed = node, placed + 1
            for edge in range(problem.backward.edge_from[2 * node], problem.backward.edge_from[2 * node + 2]):
                bench.keys[problem.backward.edge_event[edge] >> 1] -= 1
        left = still
    if not left:
        _shift_right(problem, books, market, stock, bench, bench.order[:placed], pull)
    return left


@inline
def _start_by(problem: Problem, books: Books, market: Market, stock: Stock, bench: Bench, node: int, now: int) -> int:
    """`now` if it can start then, or else -1."""
    mode = bench.modes[node]
    if market.worth[mode, now] == -np.inf or not limits.fits(problem, books, stock, mode, now):
        return -1
    start_from, finish_from = serial.limits(problem.forward, bench, node, 0, True)
    return now if start_from <= now and finish_from <= market.finish[mode, now] else -1


@inline
def _move(
    problem: Problem, books: Books, market: Market, stock: Stock, bench: Bench, node: int, start: int, sign: int
) -> None:
    limits.book(problem, books, market, stock, bench.spent, int(bench.modes[node]), start, sign)
    bench.events[2 * node], bench.events[2 * node + 1] = start, market.finish[bench.modes[node], start]


@inline
def _shift_right(
    problem: Problem, books: Books, market: Market, stock: Stock, bench: Bench, order: Indices, pull: Reals
) -> None:
    """`pull` becomes each node's cash, with the costs that hang on it in the tree of early starts."""
    events, forward, backward, ends = bench.events, problem.forward, problem.backward, bench.starts
    for node in order:
        pull[node], ends[market.project_of[node]] = market.worth[bench.modes[node], events[2 * node]], 0
    for place in range(len(order) - 1, -1, -1):
        node, parent, latest = order[place], -1, -1
        ends[market.project_of[node]] = max(ends[market.project_of[node]], events[2 * node + 1])
        for edge in range(forward.edge_from[2 * node], forward.edge_from[2 * node + 2]):
            if events[forward.edge_event[edge]] + forward.edge_lag[edge] > latest:
                parent, latest = (
                    signed(forward.edge_event[edge]) >> 1,
                    events[forward.edge_event[edge]] + forward.edge_lag[edge],
                )
        if parent >= 0:
            pull[parent] += min(0.0, pull[node])
    for place in range(len(order) - 1, -1, -1):
        node = order[place]
        if pull[node] > 0:
            continue
        mode, old = bench.modes[node], events[2 * node]
        start, last_finish = ends[market.project_of[node]], ends[market.project_of[node]]
        for side in range(2):
            for edge in range(backward.edge_from[2 * node + side], backward.edge_from[2 * node + side + 1]):
                lag = backward.edge_lag[edge]  # A group's first task has none that binds, yet must stay first.
                limit = events[backward.edge_event[edge] ^ 1] - (lag if lag > -(2**30) else 0)
                start, last_finish = min(start, limit), last_finish if side else min(last_finish, limit)
        _move(problem, books, market, stock, bench, node, old, -1)
        while start > old and not (
            market.worth[mode, start] > -np.inf
            and market.finish[mode, start] <= last_finish
            and limits.fits(problem, books, stock, mode, start)
        ):
            start -= 1
        _move(problem, books, market, stock, bench, node, max(start, old), 1)
